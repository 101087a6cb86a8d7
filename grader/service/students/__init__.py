"""The pages of students: open practice, and their assignments."""

from fastapi import APIRouter

from grader.service.students import assigned_problem, assignments, open_practice

router = APIRouter()
for _pages in (open_practice, assignments, assigned_problem):
    router.include_router(_pages.router)
