"""The asked parts as a form or a sheet lists them."""

from dataclasses import dataclass

from exercises.key import Key
from exercises.wording.statement import part_title
from grader.documents.answer_sheet import part_units
from grader.documents.mathematics import Node
from grader.documents.prose import prose


@dataclass(frozen=True)
class Field:
    """`name` is the course's name for the part. One that is no single value `has_grid`."""

    part: str
    name: str
    title: Node
    units: str
    share: float
    has_grid: bool


def fields_of(key: Key, language: str) -> list[Field]:
    return [
        Field(
            part=part,
            name=key.name_of(part),
            title=marked_title(key, part, language),
            units=part_units(key, part),
            share=share,
            has_grid=bool(key.layout(part).axes),
        )
        for part, share in shares_of(key).items()
    ]


def shares_of(key: Key) -> dict[str, float]:
    """Each asked part's share of the problem's points."""
    weights = {part: key.problem.points.get(part, 1) for part in key.ask}
    return {part: weight / sum(weights.values()) for part, weight in weights.items()}


def marked_title(key: Key, part: str, language: str) -> Node:
    """The element's id is no variable, and so stays upright."""
    step = key.chain.steps[part]
    return prose(part_title(step)(language), upright=[step.element or ""])
