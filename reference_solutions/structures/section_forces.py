"""The parts that look inside members: N, V and M at cuts, and their extremes."""

from collections.abc import Sequence
from functools import partial

from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.algebra.dimensions import FORCE, LENGTH, MOMENT, Dimension
from reference_solutions.schema.fields import Id, Number, Table
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures import extremes
from reference_solutions.structures.force_lines import ForceLines, all_members, forces_at
from reference_solutions.structures.freedom import Freedom

# No senses: these signs belong to the member, and a course's conventions leave them alone.
_FORCES = Axis(("N", "V", "M"), (FORCE, FORCE, MOMENT))
_BOUNDS = Axis.alike(("min", "max"))
_PLACES = Layout(_BOUNDS, dimension=LENGTH)


class Cut(Table):
    """A section through an element, `at` from its first node."""

    id: Id
    element: Id
    at: Number

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"at": LENGTH}


def add_section_forces(chain: Chain, freedom: Freedom, cuts: Sequence[Cut], searched: Sequence[str]) -> None:
    """Adds `forces_<cut>` for each cut, and `extremes_<element>` for the elements in `searched`."""
    geometry, wanted = freedom.geometry, {*searched, *(cut.element for cut in cuts)}
    lines = {m.id: ForceLines(chain, geometry, m) for m in all_members(geometry) if m.id in wanted}
    for cut in cuts:
        _add_cut(chain, freedom, lines[cut.element], cut)
    for element in searched:
        _add_extremes(chain, freedom, lines[element])


def cases(chain: Chain, cuts: Sequence[Cut], searched: Sequence[str]) -> dict[str, object]:
    """What a chain in floats has decided for each cut and element: which loads count, which candidates win."""
    found: dict[str, object] = {f"cuts: cut {cut.id}": chain.steps[f"forces_{cut.id}"].needs for cut in cuts}
    values = chain.evaluate([f"candidates_{e}#" for e in searched])
    for e in searched:
        pieces = [chain.steps[piece].needs for piece in chain.steps[f"candidates_{e}#"].needs]
        found[f"extremes: element {e}"] = pieces, extremes.winners(values[f"candidates_{e}#"])
    return found


def _add_candidates(chain: Chain, lines: ForceLines) -> str:
    """Adds the table of x, N, V and M at every place where one of them may be extreme."""
    e = lines.member.id

    def of_piece(start: Value, end: Value, *shares: Array) -> Array:
        return extremes.candidates(lines.numbers, sum(shares[1:], shares[0]), start, end)

    tables = [
        chain.step(f"candidates_{e}#{number}", of_piece, piece.start, piece.end, *piece.shares)
        for number, piece in enumerate(lines.pieces())
    ]
    return chain.step(f"candidates_{e}#", extremes.joined, *tables)


def _rows(freedom: Freedom) -> list[int]:
    return [0, 1, 2] if "u" in freedom.geometry.structure.components else [1, 2]


def _add_cut(chain: Chain, freedom: Freedom, lines: ForceLines, cut: Cut) -> None:
    rows, x = _rows(freedom), lines.numbers(cut.at)

    def forces(x: Value, *shares: Array) -> Array:
        return forces_at(sum(shares[1:], shares[0]), x).take(rows, axis=-1)

    def layout() -> Layout:
        return Layout(_FORCES.pick(rows), undetermined=(0,) * (cut.element in freedom.undetermined_members))

    needs = chain.given(f"cut_{cut.id}#", x), *lines.shares_at(x)
    chain.part("forces", forces, *needs, element=cut.id, wording="section_forces", layout=layout)


def _add_extremes(chain: Chain, freedom: Freedom, lines: ForceLines) -> None:
    e, numbers, rows = lines.member.id, lines.numbers, _rows(freedom)
    table = _add_candidates(chain, lines)

    def values(table: Array) -> Array:
        return extremes.extreme_values(numbers, table).take(rows, axis=-2)

    def layout() -> Layout:
        return Layout(_FORCES.pick(rows), _BOUNDS, undetermined=(0, 1) * (e in freedom.undetermined_members))

    chain.part("extremes", values, table, element=e, layout=layout)
    chain.part("x_M", partial(extremes.extreme_places, numbers), table, element=e, layout=lambda: _PLACES)
