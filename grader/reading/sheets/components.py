"""The components at a node that only their directions name, as in `node 4: 10 kN left, 10 kN down`."""

from dataclasses import replace

from grader.reading.statements.heads import id_of_thing
from grader.reading.statements.statement import Name, Statement
from grader.reading.tokens.phrases import phrase_at
from grader.reading.tokens.token import Tokens, split
from grader.reading.values.target import DIRECTIONS

_COMPONENTS = {"x": "u", "y": "v", "turn": "phi"}


def by_direction(name: Name, statement: Statement) -> list[tuple[str, Statement]]:
    """Each with the label of its DOF; none unless every piece has a direction."""
    if not (node := id_of_thing(name.text)):
        return []
    pieces = split(statement.first_line, {",", ";"})
    components = list(map(_component_in, pieces))
    if not all(components):
        return []
    return [
        (f"{component}_{node}", replace(statement, tokens=piece))
        for component, piece in zip(components, pieces, strict=True)
    ]


def _component_in(piece: Tokens) -> str:
    phrases = filter(None, (phrase_at(piece, at, "direction") for at in range(len(piece))))
    return next((_COMPONENTS.get(DIRECTIONS[phrase.meaning][0], "") for phrase in phrases), "")
