"""Cuts a text into rows and cells. Commas and spaces can mean several things, so there are several cuts."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

from grader.reading.answer import Unreadable
from reference_solutions.algebra.expressions import is_function
from reference_solutions.algebra.expressions.grammar import MOST_NESTING

Rows = tuple[tuple[str, ...], ...]

_INNER_COMMA = re.compile(r"(?<=\d),(?=\d)")
_THOUSANDS = r"(?<![\d.,])[1-9]\d{{0,2}}(?:{0}\d{{3}})+(?!\d)"
_COMMA_GROUPS, _POINT_GROUPS, _SPACE_GROUPS = (
    re.compile(_THOUSANDS.format(sign)) for sign in (",", r"\.", " ")
)
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.]+")
_ONLY_NUMBERS = re.compile(r"(?:[\s,]|[-+]?+[\d.]++(?:[eE][-+]?\d++)?+(?![-+]))*+")
_IS_LIST = re.compile(r"[,;|\n]|[\d.] +[-+]?[\d.]")
_MIXED_NUMBER = re.compile(r"(?<![\w.^/*])(\d++) ([1-9]/\d{1,2})(?![\d.])")
_LAST_BRACKETS = re.compile(r"(?<=[\d\]]) {0,8}\[([^\W\d][^\[\];]{0,20})\]$")
_LAST_POWER = re.compile(r"\n?\* ?(?:10 ?\^ ?\(?[-+]?\d++\)?|1e[-+]?\d++)(?: [^\W\d]\S{0,9})?$")
_FIRST_FACTOR = re.compile(r"[^\n]*\*[ \t]*\n|1\.0+e[-+]\d+ \* ")
_HARD_SEPARATORS = ",\t&|"


@dataclass(frozen=True)
class Tabulation:
    """One way to cut a text. `before` and `after` are what stands outside the brackets."""

    before: str
    rows: Rows
    after: str
    bracketed: bool
    # 0 for an ordinary cut; higher for one to fall back on if no ordinary one has the right shape.
    tier: int
    doubtful: bool


def tabulations(text: str, is_unit: Callable[[str], bool]) -> Iterator[Tabulation]:
    seen = set()
    for tier, spelling in (each for form in _factor_scopes(text) for each in _number_spellings(form)):
        before, lines, after, bracketed = _outer_parts(_with_square_brackets(spelling), is_unit)
        for extra, rows in _cuts(lines, is_unit):
            if (before, rows, after) not in seen:
                seen.add((before, rows, after))
                yield Tabulation(before, rows, after, bracketed, max(tier, extra), spelling is not text)


def _factor_scopes(text: str) -> Iterator[str]:
    """Without brackets, a single power of ten at the end may belong to the last entry or to all."""
    power = _LAST_POWER.search(text) if "[" not in text and text.count("^") < 2 else None
    if not power or "\n" not in power[0]:
        yield text
    if power and not re.search(r"\d[eE]", text[: power.start()]):
        yield f"[{text[: power.start()]}]{power[0].strip()}"


def _number_spellings(text: str) -> Iterator[tuple[int, str]]:
    """The text with its commas as separators, as decimal signs, and as thousands separators."""
    yield 0, text
    if _INNER_COMMA.search(text):
        ungrouped = _POINT_GROUPS.sub(lambda match: match[0].replace(".", ""), text)
        yield 0, _INNER_COMMA.sub(".", text if "." in ungrouped else ungrouped)
        if not _INNER_COMMA.search(plain := _COMMA_GROUPS.sub(lambda match: match[0].replace(",", ""), text)):
            yield 0, plain
    elif re.search(r"\d\.\d{3}\.\d{3}", text):
        yield 1, _POINT_GROUPS.sub(lambda match: match[0].replace(".", ""), text)
    if " 10^" in text:
        yield 1, _INNER_COMMA.sub(".", re.sub(r"(?<=\d) (?=10\^)", "*", text))
    if "/" in text and _MIXED_NUMBER.search(text):
        yield 1, _MIXED_NUMBER.sub(r"(\1+\2)", text)
    if _SPACE_GROUPS.search(text):
        yield 1, _INNER_COMMA.sub(".", _SPACE_GROUPS.sub(lambda match: match[0].replace(" ", ""), text))


def _with_square_brackets(text: str) -> str:
    """Round brackets around a list become square ones."""
    if "(" not in text:
        return text
    letters, opened = list(text), []
    for match in re.finditer("[()]", text):
        if match[0] == "(":
            opened.append(match.start())
            if len(opened) > MOST_NESTING:
                raise Unreadable("too-deep", text="(((")
        elif opened:
            start = opened.pop()
            if (
                _IS_LIST.search(text, start, match.start())
                and not text[start - 1 : start].replace("√", "r").isalpha()
            ):
                letters[start], letters[match.start()] = "[", "]"
    return "".join(letters)


def _outer_parts(text: str, is_unit: Callable[[str], bool]) -> tuple[str, list[str], str, bool]:
    """What stands before the brackets, the lines inside, what follows, and whether there are brackets."""
    unit = ""
    if (labelled := _LAST_BRACKETS.search(text)) and is_unit(
        labelled[1].removeprefix("in ").partition(",")[0] or "0"
    ):
        text, unit = text[: labelled.start()], f" {labelled[1]}"
    if text.count("[") != text.count("]") or text.find("]") < text.find("["):
        raise Unreadable("brackets")
    if "[" not in text:
        end = factor.end() if (factor := _FIRST_FACTOR.match(text)) else 0
        return text[:end], (text[end:] + unit).split("\n"), "", False
    start, end = text.find("["), text.rfind("]")
    inner = text[start + 1 : end]
    if "[" in inner:
        pieces = re.split(r"\[([^\[\]]*)\]", text[start : end + 1])
        between = "".join(pieces[::2])
        if between.count("[") > 2:
            raise Unreadable("too-deep", text="[[[")
        if between.strip("[],; \t\n"):
            raise Unreadable("brackets")
        lines = [piece.replace("\n", " ").replace(";", ",") for piece in pieces[1::2]]
    else:
        lines = inner.split("\n")
    return text[:start], lines, text[end + 1 :] + unit, True


def _cuts(lines: list[str], is_unit: Callable[[str], bool]) -> Iterator[tuple[int, Rows]]:
    layouts = [[row for line in lines for row in line.split(";")]]
    if sum(";" in line.strip(" ;") for line in lines) > 1:
        layouts.append([line.replace(";", ",") for line in lines])  # as a German spreadsheet separates cells
    for rows in layouts:
        if all(_ONLY_NUMBERS.fullmatch(row) for row in rows):
            yield 0, tuple(cells for row in rows if (cells := tuple(row.replace(",", " ").split())))
            continue
        pieces = [_pieces(row) for row in rows]
        for sums, products in product((True, False), (0, 1, 2)):
            cut = (_cells(row, sums, products, is_unit) for row in pieces)
            yield 0, tuple(cells for cells in cut if cells)
        yield 2, tuple(cells for row in pieces if (cells := _cells(row, True, 3, is_unit)))


def _pieces(row: str) -> list[tuple[str, str]]:
    """The row's words, each with the gap before it. Nothing inside round brackets is cut."""
    found: list[tuple[str, str]] = []
    depth = 0
    for gap, word in re.findall(
        rf"([\s{_HARD_SEPARATORS}]*+)([^\s{_HARD_SEPARATORS}]+)", row.rstrip(f" {_HARD_SEPARATORS}")
    ):
        if depth > 0:
            found[-1] = (found[-1][0], found[-1][1] + gap + word)
        else:
            found.append((gap, word))
        depth += word.count("(") - word.count(")")
    return found


def _cells(
    pieces: list[tuple[str, str]], sums: bool, products: int, is_unit: Callable[[str], bool]
) -> tuple[str, ...]:
    """Joins words into cells.

    With `sums`, a sign between spaces joins its neighbours. `products` says which spaces multiply: none (0),
    those after a plain number (1), all single ones before a name (2), or every one (3).
    """
    cells: list[str] = []
    last = ""
    for gap, word in pieces:
        if not cells or gap.strip(" "):
            joins = last[-1:].isdigit() and "," not in gap and is_unit(word)  # a column of units
        elif products == 3 or last[-1] in "+-*/^" or word[0] in "*/^" or is_function(last) or is_unit(word):
            joins = True
        elif word in ("+", "-"):
            joins = sums
        elif (
            len(gap) == 1
            and (word[0].isalpha() or word[0] in "(√")
            and last != "0"
            and word.lower()[:3] != "sym"
        ):
            joins = products == 2 or (products == 1 and bool(_PLAIN_NUMBER.fullmatch(last)))
        else:
            joins = False
        cells[-1:] = [f"{cells[-1]} {word}"] if joins else [*cells[-1:], word]
        last = word
    return tuple(cells)
