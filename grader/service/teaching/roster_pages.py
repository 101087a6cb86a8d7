"""The students of a course, and their personal links."""

from fastapi import APIRouter, Response

from grader.course.issuing import enrolled
from grader.course.lms.roster import Roster, roster_in
from grader.errors import GraderError, naming
from grader.service.access import RowId, enrolment_in, service_of
from grader.service.courses import as_student, enrol, enrolments_of
from grader.service.storage.tables import Enrolment
from grader.service.teaching.forms import Form
from grader.service.teaching.pages import Visit, csv_download

router = APIRouter(prefix="/teach/courses/{course_id}")


def _links(visit: Visit, course_id: int) -> list[tuple[Enrolment, str]]:
    service, url = service_of(visit.request), visit.url
    return [(each, url + service.student_path(each)) for each in enrolments_of(visit.db, course_id)]


@router.get("/students")
def roster_page(visit: Visit, course_id: RowId) -> Response:
    return visit.show("roster", course=visit.course(course_id), links=_links(visit, course_id))


@router.get("/links.csv")
def links_file(visit: Visit, course_id: RowId) -> Response:
    rows = [(each.student, each.name, link) for each, link in _links(visit, visit.course(course_id).id)]
    return csv_download("links.csv", [("id", "name", "link"), *rows])


@router.post("/students")
def add_roster(visit: Visit, course_id: RowId) -> Response:
    course = visit.course(course_id)
    with visit.trying():
        roster = _roster(visit.form)
        _, added = enrolled(
            [as_student(each) for each in enrolments_of(visit.db, course.id)], roster.students
        )
        enrol(visit.db, course, roster.students)
        visit.db.commit()
        visit.notes += [f"Students on the roster: {len(roster.students)}. New: {len(added)}.", *roster.notes]
    return roster_page(visit, course_id)


def _roster(form: Form) -> Roster:
    if bool(form.uploads) == bool(form.text("roster")):
        raise GraderError("Roster: either choose a file or paste a list")
    with naming(form.uploads[0].name if form.uploads else "The pasted list"):
        return roster_in(form.uploads[0].data if form.uploads else form.fields["roster"].encode())


@router.post("/students/{enrolment_id}/renew")
def renew_link(visit: Visit, course_id: RowId, enrolment_id: RowId) -> Response:
    enrolment = enrolment_in(visit.db, visit.course(course_id).id, enrolment_id)
    enrolment.link_version = Enrolment.link_version + 1
    return visit.saved(f"/teach/courses/{course_id}/students")
