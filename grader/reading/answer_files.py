"""Chooses the answers to one problem from a file that may hold several."""

import re
from pathlib import Path

from grader.errors import AnswerFileError, naming, refusal
from grader.files.opening import read_bytes
from grader.reading.headings import Headings
from grader.reading.sources import MOST_DOCUMENT_BYTES, Extract, Source, sections_in, sections_under


def answers_to(
    problem_file: Path | None, answer_file: Path, problem_id: str | None, issued: list[str]
) -> Source:
    """`problem_id` defaults to the stem of the problem file, whose neighbours are the other problems.

    `issued` are the problems of the assignment that it belongs to, in their order.
    """
    own = problem_id or (problem_file.stem if problem_file else "")
    with naming(answer_file):
        data = read_bytes(answer_file, AnswerFileError, MOST_DOCUMENT_BYTES)
        if own in issued:
            sections = sections_in(data, answer_file.name, issued)
            return sections.get(own, sections.get("", ""))
        others = [path.stem for path in problem_file.parent.glob("*.toml")] if problem_file else []
        return _chosen(data, answer_file.name, own, others)


def _chosen(data: bytes, file_name: str, own: str, others: list[str]) -> Source:
    known = Headings(list(filter(None, dict.fromkeys([*others, own]))), in_order=False)
    sections = sections_under(data, file_name, known)
    if not known.strangers and sections.keys() <= {"", own}:
        return sections.get(own, sections.get("", ""))
    # Headings of problems that have no file here still end the section before them.
    found = sections_under(data, file_name, known.with_strangers())
    if own and own in found:
        return found[own]
    if len(found) == 1 and known.strangers:
        return next(iter(found.values()))
    whole = sections_in(data, file_name, [])[""]
    text = whole.text if isinstance(whole, Extract) else whole
    if isinstance(text, str) and _names_nothing_twice(text):
        return whole
    raise refusal("which-problem", found=list(filter(None, found))[:10])


def _names_nothing_twice(text: str) -> bool:
    """Then the headings only number the parts of one problem, or the problems have no part in common."""
    names = re.findall(r"^[ \t]*+([\w.]++)[ \t]*+=", text, re.MULTILINE)
    return len(set(names)) == len(names) and not any(re.match(r"\w+\.|[pP]\d+_", name) for name in names)
