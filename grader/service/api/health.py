"""Tells a load balancer whether this server can work."""

from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel
from sqlalchemy import select

from grader.service.access import Db
from grader.service.api.models import Refused
from grader.service.storage.tables import Instructor

router = APIRouter()


class Health(BaseModel):
    status: Literal["ok"]


@router.get("/health", responses={503: {"model": Refused, "description": "The database does not answer."}})
def health(db: Db) -> Health:
    """Reads from the database."""
    db.scalar(select(Instructor.id).limit(1))
    return Health(status="ok")
