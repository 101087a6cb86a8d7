"""Changes that keep an input's outer form, so that it gets past the parser."""

import io
import re
import tomllib
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from random import Random
from typing import Any
from xml.etree import ElementTree

import tomli_w

_NUMBERS = (
    0,
    -1,
    1,
    2,
    3,
    0.5,
    90,
    180,
    1000,
    10**6,
    2**63 - 1,
    1e-9,
    1e-30,
    1e-300,
    5e-324,
    1e15,
    1e30,
    1e308,
)
_TEXTS = (
    "",
    "L",
    "-L",
    "L-L",
    "1/0",
    "sqrt(-1)",
    "9^9^9",
    "L^99",
    "sqrt(2)",
    "pi",
    "t",
    "1/t",
    "rigid",
    "\0",
    "<{$",
)
_VALUES = (*_NUMBERS, *_TEXTS, -1e30, float("nan"), float("inf"), True, [], [[]], {})
_PHRASES = r"""nan inf 1e999 1j ... exp( sin( log( tan( zeros( eye( diag( mm kN Hz deg dofs EI \frac{ \\ e-
\begin{bmatrix} \end{bmatrix} np.array( null &#x110000; \ud800 _x0000_ ../ sep= .zip"""
_WORDS = (
    *map(str, (*_NUMBERS, *_TEXTS)),
    *"[](){}=;,:^*/'\"\\%#&|_.\n\t −×·²⁻√π°٣½\u2028",
    *_PHRASES.split(),
)
_TOKEN = re.compile(rb"[\d.]+|[A-Za-z_]+|[^\w.]|[\x80-\xff]+")
_MAIN_MEMBERS = {"word/document.xml", "content.xml", "Object 1/content.xml", "xl/worksheets/sheet1.xml"}

Change = Callable[[bytes], bytes]


def zipped(members: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return file.getvalue()


class Mutator:
    """Takes keys, values and words from the `seeds`. `blind` changes bytes with no regard to their form."""

    def __init__(self, seeds: Sequence[bytes], blind: Change) -> None:
        self._seeds, self._blind = seeds, blind
        self._random = Random(0)
        self._words = sorted({word for seed in seeds for word in _TOKEN.findall(seed) if word.isascii()})
        self._pairs = [(key, holder[key]) for seed in seeds for holder, key in _places(_tables(seed))]

    def __call__(self, data: bytes, most: int, seed: int) -> bytes:
        self._random.seed(seed)
        if self._random.random() < 0.3:  # Most of a corpus is refused early.
            data = self._random.choice(self._seeds)
        return self._changed(data)[:most]

    def _changed(self, data: bytes) -> bytes:
        chance = self._random.random()
        if chance < 0.8 and (members := _members(data)):
            return self._zip(members)
        if chance < 0.85 and (tables := _tables(data)):
            return self._toml(tables)
        return self._text(data) if self._random.random() < 0.6 else self._blind(data)

    def _zip(self, members: dict[str, bytes]) -> bytes:
        name = self._random.choice(list(members))
        if self._random.random() < 0.5 and (main := _MAIN_MEMBERS & members.keys()):
            name = self._random.choice(sorted(main))
            members[name] = self._xml(members[name])
        elif self._random.random() < 0.3:
            members[self._changed(name.encode()).decode(errors="replace")[:9000]] = members[name]
        else:
            members[name] = self._changed(members[name])
        return zipped(members)

    def _xml(self, data: bytes) -> bytes:
        """Keeps it well formed, as few changes to its bytes do."""
        pick, chance = self._random.choice, self._random.random()
        try:
            root = ElementTree.fromstring(data)
            element, other = pick(elements := list(root.iter())), pick(elements)
            if chance < 0.2:
                element.text = self._text((element.text or "").encode()).decode(errors="replace")
            elif chance < 0.4 and other.attrib:
                pick((element, other)).set(pick(list(other.attrib)), pick(_WORDS))
            elif chance < 0.6:
                element.tag = other.tag
            elif chance < 0.7:
                del element[-1:]
            else:
                element.extend([deepcopy(other)] * pick((1, 1, 2, 30)))
            return ElementTree.tostring(root)
        except (ElementTree.ParseError, LookupError, ValueError, RecursionError):
            return self._text(data)

    def _toml(self, tables: dict[str, Any]) -> bytes:
        pick, chance = self._random.choice, self._random.random()
        holder, key = pick(list(_places(tables)))
        if type(holder[key]) in (int, float) and self._random.random() < 0.5:
            holder[key] = pick(
                (pick(_NUMBERS), -pick(_NUMBERS), holder[key] * pick((1e-12, -1, 1 + 1e-9, 1e12)))
            )
        elif chance < 0.1:
            del holder[key]
        elif chance < 0.2 and isinstance(holder, list):
            holder += [holder[key]] * pick((1, 1, 2, 50))
        elif chance < 0.35 and isinstance(holder, dict) and self._pairs:
            name, value = pick(self._pairs)
            holder[str(name)] = value
        elif chance < 0.55:
            holder[key] = pick([value for name, value in self._pairs if name == key] or _VALUES)
        elif chance < 0.65 and isinstance(holder[key], str):
            holder[key] = self._text(holder[key].encode()).decode(errors="replace")
        else:
            holder[key] = pick(_VALUES)
        return tomli_w.dumps(tables).encode()

    def _text(self, data: bytes) -> bytes:
        """Replaces a word, adds one, or repeats a few, which brings out patterns that take quadratic time."""
        pick, chance = self._random.choice, self._random.random()
        start, end = pick([found.span() for found in _TOKEN.finditer(data)] or [(0, 0)])
        word = pick((pick(_WORDS).encode(), pick(self._words)))
        if chance < 0.04:
            word = pick((word, data[start : end + pick((0, 1, 3, 20))])) * pick((3, 30, 300, 30_000))
        return data[:start] + word + data[pick((start, end)) :]


def _members(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return {each.filename: archive.open(each).read(10**6) for each in archive.infolist()}
    except Exception:  # No archive, or a damaged one.
        return {}


def _tables(data: bytes) -> dict[str, Any]:
    try:
        tables = tomllib.loads(data.decode()) if len(data) < 10_000 else {}
        tomli_w.dumps(tables)
    except (ValueError, RecursionError):
        return {}
    return tables


def _places(holder: Any) -> Iterator[tuple[Any, Any]]:
    """Every table or list, with each of its keys."""
    if isinstance(holder, dict | list):
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            yield holder, key
            yield from _places(holder[key])
