"""The pages of students: open practice, and their assignments."""

from fastapi import APIRouter

router = APIRouter()
