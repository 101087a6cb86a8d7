"""The pages of instructors."""

from fastapi import APIRouter

from grader.service.teaching import (
    assignment_pages,
    composing,
    course_pages,
    grade_pages,
    people,
    roster_pages,
    signing_in,
    student_pages,
)

router = APIRouter()
for _pages in (
    signing_in,
    people,
    course_pages,
    roster_pages,
    composing,
    assignment_pages,
    grade_pages,
    student_pages,
):
    router.include_router(_pages.router)
