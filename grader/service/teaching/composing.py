"""The form in which an assignment is put together and changed. Each of its buttons sends all of it."""

from fastapi import APIRouter, Response

from exercises.registry import families
from grader.course.assignment import MOST_PROBLEMS, read_plan
from grader.course.starters import starters
from grader.errors import GraderError, naming
from grader.files.opening import check_size, decoded
from grader.service.access import RowId
from grader.service.courses import change_plan, is_issued, new_assignment, plan_of
from grader.service.refusals import not_found
from grader.service.rendering import LANGUAGES
from grader.service.storage.tables import Assignment, Course
from grader.service.teaching.drafts import Draft
from grader.service.teaching.forms import Form
from grader.service.teaching.grade_pages import regraded
from grader.service.teaching.pages import Visit
from reference_solutions.schema.problem import PartialCredit, Problem

router = APIRouter(prefix="/teach")

_DEFAULTS = {"tolerance": Problem.model_fields["tolerance"].default} | dict(PartialCredit())


def _form_page(
    visit: Visit, course: Course, draft: Draft, assignment: Assignment | None = None, is_locked: bool = False
) -> Response:
    return visit.show(
        "compose",
        course=course,
        assignment=assignment,
        draft=draft,
        is_locked=is_locked,
        typed={},
        families=families().values(),
        languages={code: code for code in LANGUAGES},
        defaults=_DEFAULTS,
    )


def _is_ready(draft: Draft, form: Form) -> bool:
    """Removes and adds problems as the form says, and tells whether it is to be saved."""
    if (removed := form.count("remove", "Remove", 0, MOST_PROBLEMS)) is not None:
        del draft.problems[removed : removed + 1]
    if family := form.text("new-family"):
        draft.add(family=family)
    for upload in form.uploads:
        with naming(upload.name):
            check_size(upload.data)
            draft.add(file=decoded(upload.data))
    return removed is None and "add" not in form.fields


@router.get("/courses/{course_id}/compose")
def new_form(visit: Visit, course_id: RowId, ready: str = "") -> Response:
    course = visit.course(course_id)
    if ready and ready not in starters():
        raise not_found()
    return _form_page(visit, course, Draft.of_plan(read_plan(starters()[ready])) if ready else Draft())


@router.post("/courses/{course_id}/compose")
def create(visit: Visit, course_id: RowId) -> Response:
    course, draft = visit.course(course_id), Draft()
    draft.take(visit.form.fields)
    with visit.trying():
        if _is_ready(draft, visit.form):
            return visit.saved(f"/teach/assignments/{new_assignment(visit.db, course, draft.plan()).id}")
    return _form_page(visit, course, draft)


@router.get("/assignments/{assignment_id}/problems")
def edit_form(visit: Visit, assignment_id: RowId) -> Response:
    assignment = visit.assignment(assignment_id)
    draft = Draft.of_plan(plan_of(assignment))
    return _form_page(visit, assignment.course, draft, assignment, is_issued(visit.db, assignment))


@router.post("/assignments/{assignment_id}/problems")
def change(visit: Visit, assignment_id: RowId) -> Response:
    assignment = visit.assignment(assignment_id)
    before, is_locked = plan_of(assignment), "locked" in visit.form.fields
    draft = Draft.of_plan(before) if is_locked else Draft()  # A browser does not send locked fields.
    draft.take(visit.form.fields)
    with visit.trying():
        if _is_ready(draft, visit.form):
            plan, was_issued = draft.plan(), is_issued(visit.db, assignment)
            for new, old in zip(plan.exercises, before.exercises if is_locked else (), strict=False):
                new.origin = old.origin
            origins = [{each.id: each.origin for each in one.exercises} for one in (before, plan)]
            if was_issued and origins[0] != origins[1]:
                raise GraderError(
                    "A student has opened the assignment meanwhile, so its problems, asked parts and "
                    "conventions are fixed. Undo those edits, or compose a new assignment."
                )
            change_plan(visit.db, assignment, plan)
            if was_issued:
                return regraded(visit, assignment, before)
            return visit.saved(f"/teach/assignments/{assignment_id}")
    return _form_page(visit, assignment.course, draft, assignment, is_locked)
