"""The ways in which people misread the data of any problem."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Literal

from exercises.mistakes.data import Datum, with_data
from exercises.wording import Text
from exercises.wording.statement import datum as printed
from exercises.wording.statement import in_course_signs
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.schema.problem import Problem

# The ratios of usual units, SI and US customary.
UNIT_RATIOS = tuple(
    ratio**power
    for ratio in (1e2, 1e3, 1e4, 1e6, 1e8, 1e9, 1e12, 12, 12**2, 12**3, 12**4)
    for power in (1, -1)
)
_POSITIVE = {"E", "A", "I", "EA", "EI", "k", "t", "rho", "rhoA", "m", "J", "masses", "springs", "dt"}
_ANGULAR = re.compile(r"(?<![A-Za-z])(sin|cos|tan)(?=\s*\()")
_LENGTHS = {"x", "y", "at", "axis"}
_LOADS = {"Fx", "Fy", "M", "q", "P", "qx", "qy", "bx", "by"}
_SYMBOLS = {"dT": "ΔT", "alpha": "α", "delta": "δ", "nu": "ν", "rho": "ρ", "rhoA": "ρA", "misfit": "ΔL"} | {
    "masses": "m",
    "springs": "k",
    "mass": "c_M",
    "stiffness": "c_K",
    "ratios": "ζ",
    "omega": "ω",
    "start": "x_0",
    "integrand": "f",
    "load": "F",
}

Way = Literal["value", "distance", "units", "copied", "exchanged"]


@dataclass(frozen=True)
class Misreading:
    """One number that the sheet gives as `number`. Each datum in `gains` moves with it, by that multiple.

    The number is a datum's `value`, or a `distance` from the datum `origin`, or the ratio of two `units`. Where
    a datum is `copied` to other rows, or two are `exchanged`, it is 1 for done and 0 for not.
    """

    way: Way
    gains: Mapping[Datum, float]
    number: float
    origin: Datum | None = None

    @property
    def datum(self) -> Datum:
        return next(iter(self.gains))

    @property
    def is_free(self) -> bool:
        """Whether its number may be any."""
        return self.way in ("value", "distance")

    @property
    def is_positive(self) -> bool:
        """Whether nobody would read it as negative."""
        return self.way == "distance" or (self.datum.key in _POSITIVE and len(self.datum.position) < 2)

    def applied(self, problem: Problem, number: float) -> Problem:
        shift = number - self.number
        numbers = {each: float(f"{each.number + gain * shift:.12g}") for each, gain in self.gains.items()}
        return with_data(problem, numbers)

    def explanation(self, problem: Problem, number: float) -> Text:
        """This quotes the sheet's data, and what the student took for them."""
        first = self.datum
        used, given = (_as_printed(first, each, problem) for each in (number, self.number))
        if self.way == "value":
            wording = "message" if number or first.is_coordinate or first.position else "omitted"
            where = _where(list(self.gains))
            return Text(
                f"finding.data-misread.{wording}", name=_name(first), where=where, used=used, given=given
            )
        if self.way == "distance" and self.origin:
            used, given = (printed(first.written(each)) for each in (number, self.number))
            nodes = [self.origin.node, first.node]
            return Text("finding.data-misread.distance", name=first.key, nodes=nodes, used=used, given=given)
        if self.way == "units":
            names = list(dict.fromkeys(map(_name, self.gains)))
            return Text("finding.data-misread.units", names=names, ratio=printed(float(f"{number:.4g}")))
        if self.way == "copied":
            used = _as_printed(first, first.number + self.gains[first], problem)
            return Text("finding.data-misread.copied", name=_name(first), used=used)
        pair = [Text("place.datum", name=_name(each), where=_where([each])) for each in self.gains]
        return Text("finding.data-misread.exchanged", data=pair)


def misreadings(data: list[Datum]) -> Iterator[Misreading]:
    """Each datum alone comes first."""
    yield from (Misreading("value", {datum: 1}, datum.number) for datum in data)
    plain = [datum for datum in data if not (datum.before or datum.is_inherited)]
    yield from _mirrored_entries(plain)
    for along in _grouped(
        (each for each in plain if each.is_coordinate), lambda each: (each.key, each.after)
    ):
        yield from _misread_dimensions(along)
    columns = _grouped((each for each in plain if each.number), lambda each: (each.key, each.after))
    yield from _other_units(plain, columns)
    for column in (each for each in columns if each[0].key in _POSITIVE and len(each[0].position) < 2):
        yield from _copied_down(column)
    yield from _exchanges(plain)


def with_degrees(written: Written) -> Written:
    """A formula as a calculator takes it that is set to degrees."""
    return _ANGULAR.sub(r"\1d", written) if isinstance(written, str) else written


def _grouped(data: Iterable[Datum], by: Callable[[Datum], Hashable]) -> list[list[Datum]]:
    groups: dict[Hashable, list[Datum]] = defaultdict(list)
    for datum in data:
        groups[by(datum)].append(datum)
    return list(groups.values())


def _mirrored_entries(data: list[Datum]) -> Iterator[Misreading]:
    in_matrices = (each for each in data if len(each.position) == 2)
    for pair in _grouped(in_matrices, lambda each: (each.key, frozenset(each.position), each.number)):
        if len(pair) == 2:
            yield Misreading("value", dict.fromkeys(pair, 1), pair[0].number)


def _misread_dimensions(along: list[Datum]) -> Iterator[Misreading]:
    """A figure gives a height for a whole floor, and a span moves all the nodes beyond it."""
    levels = sorted(_grouped(along, lambda each: each.number), key=lambda level: level[0].number)
    for level in (each for each in levels if len(each) > 1):
        yield Misreading("value", dict.fromkeys(level, 1), level[0].number)
    for at, (near, far) in enumerate(pairwise(levels[:-1])):
        beyond = [datum for level in levels[at + 1 :] for datum in level]
        yield Misreading("distance", dict.fromkeys(beyond, 1), far[0].number - near[0].number, near[0])


def _other_units(data: list[Datum], columns: list[list[Datum]]) -> Iterator[Misreading]:
    kinds = [[each for each in data if each.key in keys and each.number] for keys in (_LENGTHS, _LOADS)]
    for group in (*kinds, *(each for each in columns if each[0].key not in _LENGTHS | _LOADS)):
        if len(group) > 1 and not any(each.after for each in group):
            yield Misreading("units", {each: each.number for each in group}, 1)


def _copied_down(column: list[Datum]) -> Iterator[Misreading]:
    """One section for all the members."""
    for number in dict.fromkeys(each.number for each in column):
        gains = {each: number - each.number for each in column if each.number != number}
        if len(gains) > 1:
            yield Misreading("copied", gains, 0)


def _exchanges(data: list[Datum]) -> Iterator[Misreading]:
    """Two values of one row, or neighbours in a column."""
    rows = _grouped(data, lambda each: each.path[:-1])
    pairs = [pair for row in rows for pair in (pairwise(row) if row[0].position else combinations(row, 2))]
    columns = _grouped((each for each in data if not each.position), lambda each: each.key)
    pairs += [pair for column in columns if not column[0].is_coordinate for pair in pairwise(column)]
    for one, other in pairs:
        if one.number != other.number and one.after == other.after:
            yield Misreading(
                "exchanged", {one: other.number - one.number, other: one.number - other.number}, 0
            )


def _name(datum: Datum) -> Text | str:
    if datum.key in ("at", "angle", "load_table"):
        return Text(f"datum.{datum.key}")
    return datum.component or _SYMBOLS.get(datum.key, datum.key)


def _as_printed(datum: Datum, number: float, problem: Problem) -> str:
    return printed(in_course_signs(datum.written(float(f"{number:.6g}")), problem, datum.sense))


def _where(data: list[Datum]) -> Text | str:
    first = data[0]
    if first.node:
        nodes = [each.node for each in data]
        return Text("where.node" if len(nodes) == 1 else "where.nodes", ids=nodes)
    owner = Text("where.element", id=first.element) if first.element and first.path[0] != "probe" else ""
    if len(first.position) == 2:
        return Text("where.cell", row=first.position[0], column=first.position[1])
    return Text("where.entry", owner=owner, number=first.position[0]) if first.position else owner
