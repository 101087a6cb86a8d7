"""Decides whether a drawn problem is fair to issue."""

from collections.abc import Collection

import numpy as np

from exercises.key import Key
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arithmetic import Arithmetic

# An answer this far off must not pass.
_PLAINLY_WRONG = 0.1
# A mistake must move an entry by this many allowances, or rounding could carry it back inside.
_CLEARLY = 2


def objections(key: Key, exposes: Collection[str] = ()) -> list[str]:
    """Why this problem should not be issued; empty if it is fair.

    Each code in `exposes` must be a mistake that can be made here and that shows.
    """
    if found := too_sensitive(key):
        return found
    candidates = [mistake for mistake in key.mistakes if mistake.must_show or mistake.code in exposes]
    shown = {mistake.claim for mistake in visible(key, candidates)}
    hidden = dict.fromkeys(m.claim for m in candidates if m.must_show and m.claim not in shown)
    found = [
        f"the mistake {code} would not show" + (f" in element {elements[0]}" if elements else "")
        for code, elements, _ in hidden
    ]
    return found + [
        f"the mistake {code} would not show" for code in exposes if code not in {c[0] for c in shown}
    ]


def too_sensitive(key: Key) -> list[str]:
    """Draws are held to the figures of their file, so that one student is not asked for more than another."""
    return _moved_by_rounding(key, key.problem.figures)


def _moved_by_rounding(key: Key, figures: int) -> list[str]:
    return [
        f"rounding alone moves {name} by {min(share, 9.99):.0%} of its largest entry"
        for name, share in key.too_sensitive(figures).items()
    ][:1]


def cautions(key: Key) -> list[str]:
    """What the author should know about a problem that can be issued."""
    return key.problem.warnings(Arithmetic(key.points[0])) + blunt_settings(key)


def blunt_settings(key: Key) -> list[str]:
    """Where the grading keys cannot tell right work from wrong."""
    found = []
    if (tolerance := key.problem.tolerance) >= _PLAINLY_WRONG:
        found.append(f"tolerance = {tolerance:g} gives full marks to answers that are {tolerance:.0%} off")
    for moved in _moved_by_rounding(key, key.figures):
        if key.needed_figures:
            cure = f"set figures = {key.needed_figures}, or leave it out"
        else:
            cure = 'no number of figures is enough, so bring the stiffnesses closer or use EA = "rigid"'
        found.append(f"with {key.figures} figures, {moved}, and right work can be marked wrong; {cure}")
    return found


def visible(key: Key, mistakes: list[Mistake], names: Collection[str] = ()) -> list[Mistake]:
    """Those `mistakes` that clearly spoil one of the parts `names`, by default the asked ones."""
    names = list(names or key.ask)
    shown: set[Mistake] = set()
    if edited := [mistake for mistake in mistakes if mistake.edits]:
        for name, values in key.replay(names, [(mistake,) for mistake in edited], {}).items():
            shown.update(
                mistake for mistake, flag in zip(edited, _differs(key, name, values), strict=True) if flag
            )
    for mistake in mistakes:
        variant = key.variant(mistake) if mistake.model else None
        if variant and any(
            variant.shape(name) != key.shape(name) or _differs(key, name, variant.value(name))
            for name in names
            if name in variant.chain.steps
        ):
            shown.add(mistake)
    return [mistake for mistake in mistakes if mistake in shown]


def _differs(key: Key, name: str, values: np.ndarray) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return (np.abs(values - key.value(name)) > _CLEARLY * key.allowance(name)).any(axis=(-2, -1))  # type: ignore[no-any-return]
