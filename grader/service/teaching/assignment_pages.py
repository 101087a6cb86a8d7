"""An assignment's terms, and previews of its problems."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from exercises.key import checked_key
from exercises.registry import family_named, validated_problem
from grader.course.variants import can_vary, draw_variant
from grader.documents.contents import Task
from grader.service.access import RowId
from grader.service.attempts import stored_level
from grader.service.courses import exercise_of, is_issued, plan_of
from grader.service.storage.tables import Assignment
from grader.service.teaching.cautions import cautions
from grader.service.teaching.grade_pages import older_attempts, regraded, stale_attempts
from grader.service.teaching.pages import Visit

router = APIRouter(prefix="/teach/assignments/{assignment_id}")

_FEEDBACK = {
    "verdict": "Verdict: right or wrong",
    "hint": "Hint: where and why",
    "full": "Full: also the key",
}
_SOLUTIONS = {
    "never": "Never",
    "after-due": "After the due date",
    "after-attempts": "After the last attempt or the due date",
    "always": "From the start",
}


@router.get("")
def assignment_page(visit: Visit, assignment_id: RowId) -> Response:
    assignment = visit.assignment(assignment_id)
    return visit.show(
        "assignment",
        assignment=assignment,
        plan=plan_of(assignment),
        cautions=list(cautions(visit.db, assignment)),
        stale=stale_attempts(visit.db, assignment),
        older=older_attempts(visit.db, assignment),
        family_named=family_named,
        feedback=_FEEDBACK,
        solutions=_SOLUTIONS,
    )


@router.post("/terms")
def change_terms(visit: Visit, assignment_id: RowId) -> Response:
    assignment, form = visit.assignment(assignment_id), visit.form
    with visit.trying():
        level = stored_level(assignment)
        assignment.due = form.moment("due", "Due", assignment.course.timezone)
        assignment.attempts = form.count("attempts", "Attempts at each problem", 1)
        assignment.feedback = form.choice("feedback", "Feedback", _FEEDBACK)
        assignment.solutions = form.choice("solutions", "Solutions appear", _SOLUTIONS)
        if "published" in form.fields:
            assignment.is_published = form.choice("published", "Published", ("yes", "no")) == "yes"
        if (level, assignment.feedback) == ("hint", "full"):  # The stored results do not hold the key.
            assignment.revision = Assignment.revision + 1
            if is_issued(visit.db, assignment):
                return regraded(visit, assignment, keeps_older=True)
        return visit.saved(f"/teach/assignments/{assignment_id}")
    return assignment_page(visit, assignment_id)


@router.get("/preview/{problem}")
def preview(
    visit: Visit, assignment_id: RowId, problem: str, sample: Annotated[int, Query(ge=1, le=10**6)] = 1
) -> Response:
    assignment = visit.assignment(assignment_id)
    exercise = exercise_of(assignment, problem)
    variant = draw_variant(exercise, "sample", str(sample))
    key = checked_key(validated_problem(exercise.rules.applied(variant.tables, variant.asked)))
    return visit.show(
        "preview",
        assignment=assignment,
        task=Task(key, exercise.id, exercise.points),
        sample=sample,
        can_vary=can_vary(exercise),
        cautions=variant.warnings,
    )
