"""An instructor's courses, with their settings and colleagues."""

from fastapi import APIRouter, Response
from sqlalchemy import select

from grader.course.starters import starters
from grader.errors import naming
from grader.service.access import RowId, own_courses
from grader.service.accounts import instructor_named
from grader.service.courses import enrolments_of, new_course
from grader.service.storage.database import found_or_added
from grader.service.storage.tables import Assignment, Instructor, Teaching
from grader.service.teaching.forms import zones
from grader.service.teaching.importing import import_issued
from grader.service.teaching.pages import Visit

router = APIRouter(prefix="/teach")


@router.get("")
def courses_page(visit: Visit) -> Response:
    return visit.show("courses", courses=own_courses(visit.db, visit.instructor), zones=zones())


@router.post("/courses")
def create_course(visit: Visit) -> Response:
    with visit.trying():
        title, zone = visit.form.line("title", "Title"), visit.form.zone("timezone", "Time zone")
        return visit.saved(f"/teach/courses/{new_course(visit.db, visit.instructor, title, zone).id}")
    return courses_page(visit)


@router.get("/courses/{course_id}")
def course_page(visit: Visit, course_id: RowId) -> Response:
    course, db = visit.course(course_id), visit.db
    return visit.show(
        "course",
        course=course,
        assignments=db.scalars(
            select(Assignment).filter_by(course_id=course.id).order_by(Assignment.id)
        ).all(),
        students=len(enrolments_of(db, course.id)),
        starters=list(starters()),
    )


@router.get("/courses/{course_id}/settings")
def settings_page(visit: Visit, course_id: RowId) -> Response:
    course = visit.course(course_id)
    teaching = select(Instructor).join(Teaching).filter_by(course_id=course.id).order_by(Instructor.id)
    return visit.show("settings", course=course, colleagues=visit.db.scalars(teaching).all(), zones=zones())


@router.post("/courses/{course_id}/settings")
def change_settings(visit: Visit, course_id: RowId) -> Response:
    course, form = visit.course(course_id), visit.form
    with visit.trying():
        course.title, course.timezone = form.line("title", "Title"), form.zone("timezone", "Time zone")
        course.blocks_practice = form.choice("practice", "Open practice", ("on", "off")) == "off"
        return visit.saved(f"/teach/courses/{course_id}/settings")
    return settings_page(visit, course_id)


@router.post("/courses/{course_id}/colleagues")
def add_colleague(visit: Visit, course_id: RowId) -> Response:
    course = visit.course(course_id)
    with visit.trying():
        colleague = instructor_named(visit.db, visit.form.line("colleague", "Colleague"))
        found_or_added(visit.db, Teaching, {"instructor_id": colleague.id, "course_id": course.id})
        return visit.saved(f"/teach/courses/{course_id}/settings")
    return settings_page(visit, course_id)


@router.post("/courses/{course_id}/import")
def import_assignment(visit: Visit, course_id: RowId) -> Response:
    course = visit.course(course_id)
    with visit.trying():
        upload = visit.form.upload("Zip of the issued folder")
        with naming(upload.name):
            assignment = import_issued(visit.db, course, upload.data)
        return visit.saved(f"/teach/assignments/{assignment.id}")
    return course_page(visit, course_id)
