"""Mistakes in a member's angle and length."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial

import numpy as np

from exercises.mistakes.changes import in_reverse_order
from exercises.mistakes.mistake import Mistake, all_at_once
from reference_solutions.algebra.arrays import Array, Value, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.geometry import Geometry, Member

Turn = Callable[[Array], Array]


def consumers(chain: Chain, name: str) -> list[str]:
    """The steps that use the step `name`, but for those that only write a part in another form."""
    return [user for user in chain.users.get(name, ()) if " " not in user]


def _at_angle(radians: Array) -> Array:
    return vector([np.cos(radians), np.sin(radians)])


def _degrees(direction: Array) -> Array:
    return np.degrees(np.arctan2(direction[..., 1] + 0.0, direction[..., 0])).round(9)


# For each code the wrong direction cosines. People measure angles in several ranges, and round them.
_TURNS: dict[str, list[Turn]] = {
    "rotation-sign": [lambda direction: direction * [1, -1]],
    "sin-cos-swapped": [in_reverse_order],
    "not-rotated": [lambda direction: direction * 0 + [1, 0]],
    "degrees-as-radians": [
        lambda direction: _at_angle(_degrees(direction)),
        lambda direction: _at_angle(_degrees(direction) % 360),
        lambda direction: _at_angle((_degrees(direction) + 90) % 180 - 90),
        lambda direction: _at_angle(_degrees(direction).round(1)),
        lambda direction: _at_angle(_degrees(direction).round(1) % 360),
        lambda direction: _at_angle(np.radians(np.radians(_degrees(direction)))),
    ],
}


@lru_cache(4096)
def _turning(element: str, turn: Turn) -> Edit:
    """One edit for all the mistakes that make it, so that a replay applies it to them in one call."""
    return Edit(f"direction_{element}", turn)


def rotation_mistakes(geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    inclined = {member.id for member in geometry.members if member.dx and member.dy}
    directions = np.array(
        [[member.dx / member.length, member.dy / member.length] for member in geometry.members]
    )
    users = {member.id: consumers(chain, f"T_{member.id}") for member in geometry.members}
    singles: list[Mistake] = []
    throughout: list[Mistake] = []
    for code, turns in _TURNS.items():
        wrong = np.array([directions, *(turn(directions) for turn in turns)]).round(6).tolist()
        for at, member in enumerate(geometry.members):
            for number, turn in enumerate(turns):
                is_new = wrong[number + 1][at] not in [earlier[at] for earlier in wrong[: number + 1]]
                if is_new or (number == 0 and member.id in inclined):
                    singles += _ways(
                        code, str(number), turn, member, chain, [] if number else users[member.id]
                    )
        if len(geometry.members) > 1:
            for number, turn in enumerate(turns[1:], start=1):
                # Made throughout, also in the members where this way coincides with an earlier one.
                edits = [Mistake(code, (_turning(m.id, turn),), elements=(m.id,)) for m in geometry.members]
                throughout += all_at_once(edits, str(number))
    for member in geometry.members:
        if member.id in inclined:
            singles += _wrong_lengths(member, chain)
    yield from singles
    first_ways = [mistake for mistake in singles if mistake.way[0] not in "12345"]
    yield from all_at_once(first_ways)
    yield from throughout
    if len(inclined) < len(geometry.members):
        yield from all_at_once(
            (m for m in first_ways if m.elements[0] in inclined and m.code in _TURNS), "inclined"
        )


def _ways(
    code: str, way: str, turn: Turn, member: Member, chain: Chain, users: list[str]
) -> Iterator[Mistake]:
    """The wrong angle in every step that uses it, in T alone, and in one use of T alone."""
    T, direction = chain.steps[f"T_{member.id}"], f"direction_{member.id}"
    mistake = partial(Mistake, code, elements=(member.id,))
    must_show = code in ("rotation-sign", "sin-cos-swapped") and bool(member.dx and member.dy)
    yield mistake((_turning(member.id, turn),), way=way, must_show=must_show)
    if users and member.loads:
        yield mistake((Edit(direction, turn, seen_by=T.name),), way="T")
    for user in users:
        edit = Edit(T.name, lambda _, right: T.compute(turn(right)), (direction,), seen_by=user)
        step = user.removesuffix(f"_{member.id}")
        if code == "rotation-sign" and T.wording == "frame_T":
            # A square T with the other sign is its own transpose.
            wording = "matrix" if step in ("k_glob", "m_glob") else "vector"
            yield Mistake(
                "transformation-reversed", (edit,), elements=(member.id,), way=step, wording=wording
            )
        else:
            yield mistake((edit,), way=step)


def _wrong_lengths(member: Member, chain: Chain) -> Iterator[Mistake]:
    length, direction = f"length_{member.id}", f"direction_{member.id}"
    others = [user for user in consumers(chain, length) if user != direction]
    viewers: dict[str, list[str | None]] = {
        "but in the angle": [*others],
        "all": [None],
        "angle": [direction],
    }
    if len(others) > 1:
        viewers |= {user.removesuffix(f"_{member.id}"): [user] for user in others}
    for axis in (0, 1):

        def projection(_: Value, span: Array, axis: int = axis) -> Value:
            return np.abs(span[..., axis])

        for way, seen_by in viewers.items():
            edits = tuple(Edit(length, projection, (f"span_{member.id}",), viewer) for viewer in seen_by)
            yield Mistake("wrong-length", edits, elements=(member.id,), way=f"{'xy'[axis]} {way}")
