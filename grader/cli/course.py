"""The commands of an instructor's week."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from exercises.wording import DEFAULT_LANGUAGE, catalogue
from grader.cli.options import FeedbackLevel, IssuedFolder, Language, Level
from grader.documents.plain_text import harmless
from grader.errors import GraderError
from grader.files.writing import write_whole

Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write to.")]
NoPdf = Annotated[bool, typer.Option("--no-pdf", help="Write no PDFs, which is much quicker.")]
_MOST_LISTED = 10


@contextmanager
def _resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        _say("Interrupted. No file is half-written; run the same command again to finish.", is_warning=True)
        raise


def init(
    topic: Annotated[
        str | None, typer.Argument(help="A ready assignment; they are listed if left out.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path(
        "assignment.toml"
    ),
    language: Language = DEFAULT_LANGUAGE,
) -> None:
    """Start an assignment from a ready one."""
    from grader.course.assignment import read_plan
    from grader.course.starters import SAMPLE_ROSTER, starter, starters

    if topic is None:
        for name, path in starters().items():
            print(
                f"{name:20}{', '.join(dict.fromkeys(e.origin.family or '' for e in read_plan(path).exercises))}"
            )
        return
    catalogue(language)
    if output.exists():
        raise GraderError(f"{output}: exists already; choose another name with -o")
    write_whole(output, starter(topic, language))
    if not (roster := output.with_name("roster.csv")).exists():
        write_whole(roster, SAMPLE_ROSTER)
        print(f"Wrote a sample roster to {roster}.")
    print(f"Wrote {output}. Edit it, and then: grader assign {output} --roster {roster} -o issued")


@_resumable()
def assign(
    assignment: Annotated[Path, typer.Argument(metavar="ASSIGNMENT", help="An assignment file.")],
    roster: Annotated[
        Path, typer.Option(metavar="FILE", help="The students: id and name, or an LMS's export.")
    ],
    output: Output,
    no_pdf: NoPdf = False,
    no_solutions: Annotated[bool, typer.Option("--no-solutions", help="Write no worked solutions.")] = False,
    self_check: Annotated[
        bool,
        typer.Option("--self-check", help="Hand out the problem files too, which students can then solve."),
    ] = False,
) -> None:
    """Give every student a variant, with sheets and worked solutions."""
    from grader.course.handouts import ALL_SHEETS, Wanted, write_handouts
    from grader.course.issued import Folder
    from grader.course.issuing import issue

    done = issue(assignment, roster, folder := Folder(output))
    for warning in done.warnings:
        _say(f"Warning: {warning}", is_warning=True)
    wanted = Wanted(not no_pdf, not (no_pdf or no_solutions), self_check)
    write_handouts(folder, done.manifest, wanted)
    for note in done.notes:
        _say(note)
    _say(f"Students with problems: {len(done.manifest.students)}, {len(done.added)} of them new.")
    _say(f"Give each student their own folder in {output / 'handouts'}, and keep the rest to yourself.")
    if wanted.sheets:
        _say(f"To print: {output / ALL_SHEETS}")
    if wanted.solutions:
        _say(f"Worked solutions: {output / 'solutions'}")


@_resumable()
def grade(
    issued: IssuedFolder,
    submissions: Annotated[
        Path, typer.Argument(metavar="SUBMISSIONS", help="A folder, or the zip from an LMS.")
    ],
    output: Output,
    gradebook: Annotated[
        Path | None, typer.Option(metavar="EXPORT", help="A Canvas, Moodle or Blackboard export to fill in.")
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The export's column for the grades.")
    ] = None,
    feedback: FeedbackLevel = Level.hint,
    no_pdf: NoPdf = False,
) -> None:
    """Grade a class, with feedback for each student and a report."""
    from grader.course.grading import grade as grade_class
    from grader.course.issued import Folder
    from grader.course.lms.submissions import UNOWNED

    done = grade_class(
        Folder(issued),
        submissions,
        output,
        export=gradebook,
        column=column,
        feedback=feedback.value,
        with_pdf=not no_pdf,
    )
    for note in done.notes:
        _say(note)
    totals = [total for total in done.totals.values() if total is not None]
    mean = f", with a mean of {sum(totals) / len(totals):.1f} out of {done.out_of:g} points" if totals else ""
    _say(f"Graded {len(totals)} of {len(done.totals)} students{mean}.")
    blank = [student for student, total in done.totals.items() if total is None]
    _list("Handed in nothing", [student for student in blank if student in done.absent])
    _list(
        "Left blank, since you have to read their work",
        [student for student in blank if student not in done.absent],
    )
    ungraded = sorted(done.files, key=lambda each: not each.cause.startswith(UNOWNED))
    _list("Files not graded", [f"{each.file}: {each.cause}" for each in ungraded if each.cause])
    _list(
        "Answers that fit a classmate's variant, for you to judge",
        [f"{each.student} {each.problem}: {', '.join(each.others[:3])}" for each in done.resemblances],
    )
    _list(
        "Grades that moved",
        [f"{e.student} {e.problem}: {_points(e.before)} → {_points(e.after)}; {e.why}" for e in done.changes],
    )
    if reasons := Counter(each.reason for each in done.reviews):
        counts = ", ".join(f"{count} {reason}" for reason, count in reasons.most_common())
        _say(f"Rows that need a look: {reasons.total()} ({counts}), in {output / 'review.csv'}")
    _say(
        f"Grades: {output / 'grades.csv'}\nReport: {output / 'report.html'}\nFeedback: {output / 'feedback'}"
    )
    if done.upload:
        _say(f"To upload: {done.upload}")


def _points(points: float | None) -> str:
    return "blank" if points is None else f"{points:g}"


def _list(title: str, lines: Sequence[str]) -> None:
    if lines:
        more = ["... and more in the report"] * (len(lines) > _MOST_LISTED)
        _say("\n  ".join([f"{title} ({len(lines)}):", *lines[:_MOST_LISTED], *more]))


def _say(text: str, is_warning: bool = False) -> None:
    print(harmless(text), file=sys.stderr if is_warning else sys.stdout)
