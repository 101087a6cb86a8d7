"""Chooses the answers to one problem from a file that may hold several."""

from pathlib import Path

from grader.errors import AnswerFileError, naming, refusal
from grader.files import read_bytes
from grader.reading.headings import Headings
from grader.reading.sources import Source, sections_under


def answers_to(problem_file: Path | None, answer_file: Path, problem_id: str | None) -> Source:
    """The problem files in one folder are taken for the problems of one assignment."""
    own = problem_id or (problem_file.stem if problem_file else "")
    others = sorted(path.stem for path in problem_file.parent.glob("*.toml")) if problem_file else []
    headings = Headings([*others, own] if own else [], in_order=False)
    with naming(answer_file):
        sections = sections_under(read_bytes(answer_file, AnswerFileError), answer_file.name, headings)
        if own and own in sections:
            return sections[own]
        if len(headings.strangers) > 1:
            raise refusal("which-problem", found=list(headings.strangers)[:10])
        return sections.get("", "")
