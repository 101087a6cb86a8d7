"""LTI 1.3: launches from an LMS, and scores back to it."""

from fastapi import APIRouter

from grader.service.lti import deep_linking, keys, launch, login, platforms
from grader.service.lti.sender import sending_scores

__all__ = ["router", "sending_scores"]

router = APIRouter()
for _part in (keys, login, launch, deep_linking, platforms):
    router.include_router(_part.router)
