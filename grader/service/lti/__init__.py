"""LTI 1.3: launches from an LMS, and scores back to it."""

from contextlib import nullcontext as sending_scores

from fastapi import APIRouter

router = APIRouter()
