"""A part as gaps in Moodle's cloze syntax."""

from collections.abc import Iterator

from exercises.key import Key
from exercises.wording import Text
from grader.documents.numbers import printed
from grader.documents.prose import prose
from grader.exports.moodle.escaping import html_text, in_gap
from grader.exports.moodle.mistaken import Band, Replays
from grader.exports.moodle.parts import asked_entries
from grader.exports.moodle.typesetting import grid, typeset
from grader.results.solving import entry_units

_NARROWEST = 6  # characters


def part_gaps(key: Key, name: str, weight: int, replays: Replays, language: str) -> str:
    layout = key.layout(name)
    if layout.words:
        return _choice(key, name, weight, replays, language)
    gaps = _numerical(key, name, weight, replays, language)
    cells = [gaps.get(entry, "–") for entry in range(key.value(name).shape[1])]
    if layout.rows is None:
        return cells[0]
    rows = [typeset(prose(label)) for label in layout.rows.labels]
    if layout.columns is None:
        units = None if key.problem.symbols else entry_units(layout, key.problem.units)
        if isinstance(units, list):
            rows = [
                f"{row} [{html_text(unit)}]" if unit else row for row, unit in zip(rows, units, strict=True)
            ]
        return grid([[cell] for cell in cells], rows)
    width = len(layout.columns)
    columns = [typeset(prose(label)) for label in layout.columns.labels]
    return grid([cells[start : start + width] for start in range(0, len(cells), width)], rows, columns)


def _numerical(key: Key, name: str, weight: int, replays: Replays, language: str) -> dict[int, str]:
    values, allowed = key.value(name)[0], key.allowance(name).max(axis=0)
    rights = {entry: Band(values[entry], allowed[entry]) for entry in asked_entries(key, name)}
    bands = {entry: [right, *replays.bands(entry, right)] for entry, right in rights.items()}
    # Moodle makes a field as wide as its longest answer, which would show where the zeros are.
    filler = "%0%" + "9" * max(
        _NARROWEST, *(len(_written(band)[0]) for each in bands.values() for band in each)
    )
    gaps = {}
    for entry, (right, *wrong) in bands.items():
        answers = ["=" + ":".join(_written(right))]
        answers += ["%0%" + ":".join(_written(band)) + _feedback(band.feedback, language) for band in wrong]
        gaps[entry] = _gap(weight, "NUMERICAL", [*answers, filler])
    return gaps


def _written(band: Band) -> tuple[str, str]:
    """A short value, and a tolerance that makes up for its rounding, so that the whole band stays inside."""
    shortened = (printed(band.value, figures) for figures in range(4, 13))
    value = next((each for each in shortened if abs(float(each) - band.value) <= band.allowed / 50), None)
    value = value or repr(float(band.value))
    return value, printed(1.001 * (band.allowed + abs(float(value) - band.value)), 4)


def _choice(key: Key, name: str, weight: int, replays: Replays, language: str) -> str:
    answers = []
    for words, number in _options(key, name):
        text = in_gap(html_text(words(language)))
        is_right = number == key.value(name).item()
        answers.append(
            f"={text}" if is_right else f"%0%{text}{_feedback(replays.of_choice(number), language)}"
        )
    return _gap(weight, "MULTICHOICE_V" if name == "fault" else "MULTICHOICE", answers)


def _options(key: Key, name: str) -> Iterator[tuple[Text, int]]:
    """Each choice once, without the other ways to type it."""
    for word, number in key.layout(name).words:
        what, _, place = word.partition(" ")
        if name == "fault":
            yield Text(f"fault.{word}.name"), number
        elif place:
            yield Text(f"place.{what}", id=place, ids=place), number


def _feedback(text: Text | None, language: str) -> str:
    return f"#{in_gap(typeset(prose(text(language))))}" if text else ""


def _gap(weight: int, kind: str, answers: list[str]) -> str:
    return f"{{{weight}:{kind}:{'~'.join(answers)}}}"
