"""The drawings of a problem for a web page, each with a description for those who cannot see it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import unescape
from typing import NamedTuple

from exercises.key import Key
from exercises.presenting import figure_of, plots_of, statement_of
from exercises.wording import Text, say
from exercises.wording.statement import DataTable, Words

_MOST_ROWS, _MOST_LABELS = 30, 80
# What these tables hold is not drawn.
_NOT_DRAWN = ("fault.choices", "table.rule.reference", "table.fitted_ratios", "table.displacements")
_LABEL = re.compile(r'<g data-(\w+)="([^"]*)">|</g>|<text[^>]*>(.*?)</text>')


class _Group(NamedTuple):
    """The element or the mode that labels belong to, if any."""

    kind: str = "other"
    name: str = ""


@dataclass(frozen=True)
class Picture:
    """`description` is in paragraphs of plain text."""

    svg: str
    caption: str
    description: list[str]


def problem_picture(key: Key, language: str) -> Picture | None:
    """It gives no answer away."""
    if (svg := figure_of(key.problem)) is None:
        return None
    statement = statement_of(key)
    drawn = (table for table in statement.tables if getattr(table.title, "key", "") not in _NOT_DRAWN)
    caption = Text("picture.problem", title=statement.title)(language)
    return Picture(svg, caption, [_in_words(table, language) for table in drawn])


def solution_pictures(key: Key, language: str) -> list[Picture]:
    """The solved figure, if it shows more than the problem's, and the plots."""
    pictures = []
    plain, solved = figure_of(key.problem), figure_of(key.problem, solved=True)
    if solved and solved != plain:
        known = {label for _, label in _labels(plain or "")}
        added = [label for _, label in _labels(solved) if label not in known]
        description = [Text("picture.as_before")(language), *_listed({_Group(): added}, language)]
        pictures.append(Picture(solved, Text("picture.solved")(language), description))
    for caption, svg in plots_of(key.problem):
        groups: dict[_Group, list[str]] = {}
        for group, label in _labels(svg):
            groups.setdefault(group, []).append(label)
        pictures.append(Picture(svg, caption(language), list(_listed(groups, language))))
    return pictures


def _in_words(table: DataTable, language: str) -> str:
    sentences = [_sentence(table.header, cells, language) for cells in table.rows[:_MOST_ROWS]]
    if len(table.rows) > _MOST_ROWS:
        sentences.append(Text("picture.more", count=len(table.rows) - _MOST_ROWS)(language))
    return ". ".join([say(table.title, language), *sentences]) + "."


def _sentence(header: Sequence[Words], cells: Sequence[Words], language: str) -> str:
    """A row as in: Element 2, from node 1 to node 3, EA = 500 kN."""
    by_phrase = {getattr(heading, "key", ""): cell for heading, cell in zip(header, cells, strict=False)}
    facts = []
    for heading, cell in zip(header, cells, strict=False):
        phrase, value = getattr(heading, "key", ""), say(cell, language)
        label, _, unit = say(heading, language).removesuffix("]").partition(" [")
        if phrase == "table.from" and "table.element" in by_phrase:
            facts.append(Text("picture.between", start=cell, end=by_phrase["table.to"])(language))
        elif phrase in ("table.on", "table.holds"):
            facts.append(Text(f"picture.{phrase.removeprefix('table.')}", what=cell)(language))
        elif phrase == "table.load" or not label:
            facts.append(value)
        elif value and not (phrase == "table.to" and "table.element" in by_phrase):
            facts.append(f"{label}{' ' if phrase else ' = '}{value} {unit}".strip())
    return ", ".join(filter(None, facts))


def _labels(svg: str) -> Iterator[tuple[_Group, str]]:
    """The lettering of a drawing."""
    group = _Group()
    for found in _LABEL.finditer(svg):
        if found[3] is None:
            group = _Group(found[1], unescape(found[2])) if found[1] in ("element", "mode") else _Group()
        else:
            yield group, unescape(re.sub(r"<[^>]*>", "", found[3]))


def _listed(groups: dict[_Group, list[str]], language: str) -> Iterator[str]:
    for (kind, name), labels in groups.items():
        if labels:
            listed = "; ".join(labels[:_MOST_LABELS] + ["…"] * (len(labels) > _MOST_LABELS))
            yield Text(f"picture.labels.{kind}", name=name, labels=listed)(language)
