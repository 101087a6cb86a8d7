"""The JSON API."""

from fastapi import APIRouter

from grader.service.api import classes, health, problems, reference, submissions, tokens
from grader.service.api.models import Refused

router = APIRouter()
router.include_router(health.router, tags=["Health"])
for title, part in (
    ("Problems", problems),
    ("Courses", classes),
    ("Submissions", submissions),
    ("Tokens", tokens),
):
    router.include_router(
        part.router,
        prefix="/api",
        tags=[title],
        responses={"4XX": {"model": Refused, "description": "The request was refused."}},
    )
router.include_router(reference.router, include_in_schema=False)
