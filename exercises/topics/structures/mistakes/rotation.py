"""Mistakes in a member's angle and length."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from exercises.mistakes.changes import Change, in_reverse_order
from exercises.mistakes.mistake import Mistake, all_at_once
from reference_solutions.algebra.arrays import Array, Value, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.geometry import Geometry, Member


@dataclass(frozen=True)
class _WrongAngle:
    """Each of `ways` turns the right direction cosines into wrong ones. The first is the usual one."""

    code: str
    ways: tuple[Change, ...]
    must_show: bool = False


def _mirrored(direction: Array) -> Value:
    return direction * [1, -1]


def _along_x(direction: Array) -> Value:
    return direction * 0 + [1, 0]


def _degrees(direction: Array) -> Array:
    return np.degrees(np.arctan2(direction[..., 1] + 0.0, direction[..., 0])).round(9)


def _as_radians(typed: Callable[[Array], Array]) -> Change:
    """`typed` gives the number that goes into the calculator, from the angle between -180° and 180°."""

    def cosines(direction: Array) -> Array:
        angle = typed(_degrees(direction))
        return vector([np.cos(angle), np.sin(angle)])

    return cosines


# People measure angles in several ranges, round them, or convert them twice.
_TYPED_ANGLES: tuple[Callable[[Array], Array], ...] = (
    lambda degrees: degrees,
    lambda degrees: degrees % 360,
    lambda degrees: (degrees + 90) % 180 - 90,
    lambda degrees: degrees.round(1),
    lambda degrees: degrees.round(1) % 360,
    lambda degrees: np.radians(np.radians(degrees)),
)
_WRONG_ANGLES = (
    _WrongAngle("rotation-sign", (_mirrored,), must_show=True),
    _WrongAngle("sin-cos-swapped", (in_reverse_order,), must_show=True),
    _WrongAngle("not-rotated", (_along_x,)),
    _WrongAngle("degrees-as-radians", tuple(map(_as_radians, _TYPED_ANGLES))),
)


def rotation_mistakes(geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    """Each at one member, then at all, and then at all inclined ones."""
    members = geometry.members
    usual: list[Mistake] = []
    for angle in _WRONG_ANGLES:
        for member, ways in zip(members, _distinct_ways(angle, members), strict=True):
            if 0 in ways or member.is_inclined:
                usual += (found := list(_usual_ways(angle, member, chain)))
                yield from found
            yield from (_turned(angle, way, member) for way in ways if way > 0)
    lengths = [each for member in members if member.is_inclined for each in _wrong_lengths(member, chain)]
    yield from lengths
    yield from all_at_once([*usual, *lengths])
    yield from _rarer_ways_throughout(members)
    yield from _in_inclined_members(usual, members)


def _distinct_ways(angle: _WrongAngle, members: list[Member]) -> list[list[int]]:
    """For each member, the ways whose cosines differ from the right ones and from those of earlier ways."""
    right = np.array([[member.dx / member.length, member.dy / member.length] for member in members])
    table = np.stack([right, *(turn(right) for turn in angle.ways)], axis=1).round(6).tolist()
    return [[way for way, wrong in enumerate(row[1:]) if wrong not in row[: way + 1]] for row in table]


@lru_cache(4096)
def _turning(element: str, turn: Change) -> Edit:
    """One edit for all the mistakes that make it, so that a replay applies it to them in one call."""
    return Edit(f"direction_{element}", turn)


def _turned(angle: _WrongAngle, way: int, member: Member) -> Mistake:
    """The wrong angle in every step that uses it."""
    edit, must_show = _turning(member.id, angle.ways[way]), angle.must_show and member.is_inclined
    return Mistake(angle.code, (edit,), elements=(member.id,), way=str(way), must_show=must_show)


def _usual_ways(angle: _WrongAngle, member: Member, chain: Chain) -> Iterator[Mistake]:
    """The wrong angle in every step that uses it, in T alone, and in one use of T alone."""
    T, direction, turn = chain.steps[f"T_{member.id}"], f"direction_{member.id}", angle.ways[0]
    mistake, users = partial(Mistake, elements=(member.id,)), chain.consumers(T.name)
    # A square T with the other sign is its own transpose.
    is_transposed = angle.code == "rotation-sign" and T.wording == "frame_T"

    def wrong_T(_: Array, right: Array) -> Value:
        return T.compute(turn(right))

    yield _turned(angle, 0, member)
    if users and member.loads:
        yield mistake(angle.code, (Edit(direction, turn, seen_by=T.name),), way="T")
    for user in users:
        edits, way = (Edit(T.name, wrong_T, (direction,), seen_by=user.name),), user.stem_in(member.id)
        if is_transposed:
            wording = "matrix" if user.stem == "k_glob" else "vector"
            yield mistake("transformation-reversed", edits, way=way, wording=wording)
        else:
            yield mistake(angle.code, edits, way=way)


def _rarer_ways_throughout(members: list[Member]) -> Iterator[Mistake]:
    """Also in the members where a way coincides with an earlier one."""
    for angle in _WRONG_ANGLES:
        for way, turn in enumerate(angle.ways[1:], start=1):
            each = (Mistake(angle.code, (_turning(m.id, turn),), elements=(m.id,)) for m in members)
            yield from all_at_once(each, label=str(way))


def _in_inclined_members(usual: list[Mistake], members: list[Member]) -> Iterator[Mistake]:
    """People write the matrices of level and upright members down without an angle."""
    inclined = {member.id for member in members if member.is_inclined}
    codes = {angle.code for angle in _WRONG_ANGLES}
    if len(inclined) < len(members):
        found = (each for each in usual if each.code in codes and each.elements[0] in inclined)
        yield from all_at_once(found, label="inclined")


def _projection(axis: int, _: Value, span: Array) -> Value:
    return np.abs(span[..., axis])


def _wrong_lengths(member: Member, chain: Chain) -> Iterator[Mistake]:
    """A projection taken for the length, in all steps or in some."""
    length, direction, span = (f"{step}_{member.id}" for step in ("length", "direction", "span"))
    others = [user for user in chain.consumers(length) if user.name != direction]
    viewers: dict[str, list[str | None]] = {
        "but in the angle": [user.name for user in others],
        "all": [None],
        "angle": [direction],
    }
    if len(others) > 1:
        viewers |= {user.stem_in(member.id): [user.name] for user in others}
    for axis, letter in enumerate("xy"):
        for way, seen_by in viewers.items():
            edits = tuple(Edit(length, partial(_projection, axis), (span,), viewer) for viewer in seen_by)
            yield Mistake("wrong-length", edits, elements=(member.id,), way=f"{letter} {way}")
