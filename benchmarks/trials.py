"""The trials of the diagnosis benchmark. Each yields, for one problem, which measures it met."""

import random
from collections.abc import Callable, Iterable, Iterator

import numpy as np

import grader
from benchmarks.chain_student import random_slip, worked_sheet
from benchmarks.stray_faults import Misread, Slip, hidden_slip, misread, misread_key
from benchmarks.truss_student import Planted, Tables, possible_mistakes, random_truss, worked_truss
from exercises.key import Key, key_of
from exercises.mistakes.mistake import Mistake
from exercises.registry import family_named
from exercises.screening.fairness import visible
from exercises.screening.families import screened
from grader.checking.marking import marked
from grader.checking.verdict import DESCRIPTIONS, Verdict
from grader.documents.answer_sheet import filled_sheet
from grader.files.problems import toml_text
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array

# A measure, whether the problem met it, and what was tried.
Outcome = tuple[str, bool, str]
Sheet = dict[str, Answer]
Account = tuple[Mistake, ...]


def family_trials(name: str, seed: int) -> Iterator[Outcome]:
    family = family_named(name)
    level = family.levels[seed % len(family.levels)]
    key, dice = key_of(screened(family, seed, level).problem), random.Random(seed)
    eliminates, final = seed % 2 == 1, "u" if "u" in key.ask else key.ask[-1]
    sheet = worked_sheet(key, eliminates=eliminates)
    yield "accepted", all(v.status == "correct" for v in marked(key, sheet).values()), f"level {level}"
    spoiled = [part for part in key.ask if key.value(part).any()]
    passed = [
        part for part in spoiled if marked(key, {part: _tenth_off(key, part, dice)})[part].status != "wrong"
    ]
    yield "refused", not passed, f"level {level} {passed}"
    shown = visible(key, key.mistakes)
    if one := _drawn(shown, dice):
        yield _named("named", (one,), marked(key, worked_sheet(key, (one,), eliminates=eliminates)))
    one = _drawn(visible(key, shown, [final]), dice)
    if (
        one
        and final in (sheet := worked_sheet(key, (one,), eliminates=eliminates))
        and sheet[final].values.any()
    ):
        yield _named("named alone", (one,), marked(key, {final: sheet[final]}))
    if pair := _pair(key, shown, dice):
        yield _named("both named", pair, marked(key, worked_sheet(key, pair, eliminates=eliminates)))
    for alone in (False, True):
        part = dice.choice([each for each in key.ask if not alone or each in key.chain.ancestors(final)])
        if slip := random_slip(key, part, dice):
            sheet = worked_sheet(key, slips=[slip], eliminates=eliminates)
            verdicts = marked(key, {final: sheet[final]} if alone and final in sheet else sheet)
            explanations = (each for v in verdicts.values() for each in enumerate(v.explanations, start=1))
            false = _false_causes((rank, cause.code) for rank, causes in explanations for cause in causes)
            yield "false cause", bool(false), f"level {level}, slip in {part}, alone={alone}: {false}"
    if not key.layout(final).whole:  # Counting and choosing take no arithmetic.
        yield from _stray_trials(key, dice, eliminates)


def _false_causes(ranked: Iterable[tuple[int, str]]) -> set[str]:
    """A slip in one entry and a misread datum can give the same sheet, so a datum counts only as the likeliest."""
    return {code for rank, code in ranked if code != "data-misread" or rank == 1} - DESCRIPTIONS


def _stray_trials(key: Key, dice: random.Random, eliminates: bool) -> Iterator[Outcome]:
    for draws in ([misread], [hidden_slip], [dice.choice((misread, hidden_slip)) for _ in range(2)]):
        if not (found := _showing(key, draws, dice, eliminates)):
            continue
        faults, sheet = found
        verdicts = marked(key, sheet)
        lost = [name for name, verdict in verdicts.items() if verdict.status == "wrong"]
        told = [(name, each) for name in lost for causes in verdicts[name].explanations for each in causes]
        tried = f"{'; '.join(map(str, faults))} told as {[(name, *filter(None, each.claim)) for name, each in told]}"
        if len(faults) == 2:
            yield "two slips", len(lost) <= 2, tried
        else:
            yield "located", any(faults[0].is_located_by(*each) for each in told), tried
            yield "charged once", len(lost) == 1, tried


def _showing(
    key: Key,
    draws: list[Callable[[Key, random.Random], Misread | Slip | None]],
    dice: random.Random,
    eliminates: bool,
) -> tuple[list[Misread | Slip], Sheet] | None:
    """Faults of which each changes the sheet, whether or not the other is made."""

    def sheet(faults: list[Misread | Slip], eliminates: bool = False) -> Sheet:
        model = misread_key(key, [each for each in faults if isinstance(each, Misread)])
        slips = [each.edit for each in faults if isinstance(each, Slip)]
        return worked_sheet(model, slips=slips, eliminates=eliminates) if model else {}

    for _ in range(20):
        faults = [fault for draw in draws if (fault := draw(key, dice))]
        fewer = [[], *([each] for each in faults if len(faults) > 1)]
        if len(faults) == len(draws) and all(_differ(key, sheet(faults), sheet(each)) for each in fewer):
            return faults, sheet(faults, eliminates)
    return None


def _tenth_off(key: Key, part: str, dice: random.Random) -> Answer:
    values = key.value(part).copy()
    sizes = np.where(np.isfinite(key.allowance(part, banded=False)[0]), np.abs(values[0]), 0)
    values[:, np.argmax(sizes)] *= dice.choice((0.9, 1.1))
    return Answer(values, key.layout(part).shape)


def _drawn(mistakes: list[Mistake], dice: random.Random) -> Mistake | None:
    """Every code is equally likely, however many places and ways it has."""
    if not mistakes:
        return None
    code = dice.choice(sorted({mistake.code for mistake in mistakes}))
    return dice.choice([mistake for mistake in mistakes if mistake.code == code])


def _pair(key: Key, shown: list[Mistake], dice: random.Random) -> Account | None:
    """Two mistakes of different codes, of which neither wipes out the other."""
    for _ in range(10):
        first = _drawn([mistake for mistake in shown if not mistake.repeats], dice)
        second = _drawn(
            [m for m in shown if first and m.edits and m.code != first.code and not m.repeats], dice
        )
        if first and second:
            both = worked_sheet(key, (first, second))
            others = [worked_sheet(key, account) for account in ((), (first,), (second,))]
            if all(_differ(key, both, other) for other in others):
                return first, second
    return None


def _differ(key: Key, first: Sheet, second: Sheet) -> bool:
    for name in first.keys() & second.keys():
        a, b = first[name].values, second[name].values
        allowed = key.allowance(name) if first[name].shape == key.shape(name) else 0.02 * np.abs(a).max()
        if a.shape != b.shape or (np.abs(a - b) > 2 * allowed + 0.04 * np.abs(a)).any():
            return True
    return False


def _told(verdicts: dict[str, Verdict]) -> list[tuple[str, tuple[str, ...], tuple[str, ...]]]:
    return [
        (c.code, c.elements, c.dofs) for v in verdicts.values() for causes in v.explanations for c in causes
    ]


def _named(measure: str, planted: Account, verdicts: dict[str, Verdict]) -> Outcome:
    """A mistake made at many places counts as named if one of them is, since not all need show."""
    told = _told(verdicts)

    def is_named(mistake: Mistake) -> bool:
        places = {*mistake.elements, *mistake.dofs}
        return any(code == mistake.code and (not places or places & {*at, *dofs}) for code, at, dofs in told)

    return measure, all(map(is_named, planted)), f"{[m.identity for m in planted]} told as {told}"


def independent_trials(screened: bool, seed: int) -> Iterator[Outcome]:
    """Trusses worked by the student of `truss_student`, typed as text, and checked through the public API."""
    dice = random.Random(seed)
    problem = grader.generate("truss", seed, 1 + seed % 3) if screened else _unscreened(dice)
    tables, key = problem.model_dump(mode="json", exclude_unset=True), key_of(problem)

    def checked(values: dict[str, Array], only: tuple[str, ...] = key.ask) -> grader.CheckResult:
        return grader.check_text(
            problem, filled_sheet({name: values[name] for name in only if name in values}, key.figures)
        )

    def named(measure: str, number: int, only: tuple[str, ...]) -> Iterator[Outcome]:
        if planted := _planted(key, tables, number, only, dice):
            result = checked(worked_truss(tables, planted, seed % 2 == 1, key.figures), only)
            told = [(f.code, f.element or f.dof) for part in result.parts.values() for f in part.findings]
            yield measure, set(planted) <= set(told), f"{planted} told as {told}"

    right = worked_truss(tables, (), seed % 2 == 1, key.figures)
    yield (
        "accepted",
        checked(right).score == 1,
        str([n for n, p in checked(right).parts.items() if p.credit < 1]),
    )
    yield from named("named", 1, key.ask)
    yield from named("named alone", 1, ("u",))
    yield from named("both named", 2, key.ask)
    if slip := random_slip(key, "u", dice):
        findings = checked({"u": slip.change(right["u"][None])[0]}).parts["u"].findings
        false = _false_causes((finding.rank, finding.code) for finding in findings)
        yield "false cause", bool(false), str(false)
    if screened:
        at = np.argmax(np.abs(u := key.value("u")[0].copy()))
        u[at] *= dice.choice((0.9, 1.1))
        yield "refused", checked({"u": u}).parts["u"].status == "wrong", ""


def _unscreened(dice: random.Random) -> grader.Problem:
    """The first random truss that is no mechanism."""
    while True:
        try:
            return grader.loads(toml_text(random_truss(dice)))
        except grader.ModelError:
            continue


def _planted(
    key: Key, tables: Tables, number: int, only: tuple[str, ...], dice: random.Random
) -> list[Planted]:
    """Mistakes of which each changes the parts `only`, whether or not the other is made."""
    possible = possible_mistakes(tables)

    def sheet(planted: list[Planted]) -> Sheet:
        values = worked_truss(tables, planted)
        return {
            name: Answer(values[name].reshape(1, -1), values[name].shape) for name in only if name in values
        }

    for _ in range(20):
        codes = dice.sample(sorted({code for code, _ in possible}), number)
        planted = [dice.choice([each for each in possible if each[0] == code]) for code in codes]
        fewer = [[], *([each] for each in planted if number > 1)]
        if any(each.values.any() for each in sheet(planted).values()) and all(
            _differ(key, sheet(planted), sheet(each)) for each in fewer
        ):
            return planted
    return []
