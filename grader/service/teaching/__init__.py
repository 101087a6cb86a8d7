"""The pages of instructors."""

from fastapi import APIRouter

router = APIRouter()
