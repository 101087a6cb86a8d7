"""A blank text file for all of a student's answers."""

from collections.abc import Sequence

from exercises.wording import Text
from grader.documents.answer_sheet import blank_parts, problem_title
from grader.documents.contents import Heading, Task


def blank_sheets(heading: Heading, tasks: Sequence[Task]) -> str:
    """One text for all of a student's problems, each under its id."""
    language = heading.language
    advice = [*Text("report.template")(language).splitlines(), Text("file.sections_help")(language)]
    lines = [f"# {line}" for line in heading_lines(heading) + advice]
    for task in tasks:
        title = problem_title(task.key, language)
        lines += ["", "", f"{heading_line(task.id)}  # {title}" if task.id else f"# {title}"]
        lines += blank_parts(task.key, language)
    return "\n".join(lines) + "\n"


def heading_lines(heading: Heading) -> list[str]:
    """The assignment and the student on one line, so that a title such as `Problem 2` heads nothing."""
    words = " · ".join(filter(None, (heading.title, heading.student_name, heading.student_id))).split()
    return [" ".join(words)] if words else []


def heading_line(problem_id: str) -> str:
    """A number in brackets would be read as a value."""
    return f"[{problem_id}]" if any(map(str.isalpha, problem_id)) else f"== {problem_id} =="
