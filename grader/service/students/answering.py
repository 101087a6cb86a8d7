"""What practice and assignments both do with a form that was sent."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from exercises.wording import Text
from grader.errors import AnswerFileError
from grader.reading.answer import excerpt
from grader.service.refusals import Refusal
from grader.service.students.form import Form, Posted
from grader.service.students.uploads import load_file


@contextmanager
def kept_on_refusal(form: Form) -> Iterator[None]:
    """A refusal becomes an error on the form, so that the student gets back all that was typed."""
    try:
        yield
    except (AnswerFileError, Refusal) as error:
        cause = error.text(form.language)
        form.errors[""] = cause[:1].upper() + cause[1:]


def take(form: Form, posted: Posted, problem: str = "", problems: Sequence[str] = ()) -> None:
    """Fills the form, and then lays the uploaded file over it."""
    form.fill(posted)
    if posted.file:
        try:
            load_file(form, *posted.file, problem, problems)
        except AnswerFileError as error:
            cause = Text("web.file_refused", name=excerpt(posted.file[0]), cause=error.text)
            form.errors[""] = cause(form.language)
