"""Recognises the headings and the prefixes that say which problem an answer belongs to."""

import re
from collections.abc import Sequence
from copy import copy
from typing import Literal, NamedTuple

from grader.reading.words import table

_NUMBERED = re.compile(
    rf"(?:{'|'.join(table('file')['problem'])})\.?[ _]?(?:no\.? ?|nr\.? ?|#)?(.+)", re.IGNORECASE
)
_MARKS = "#%/=-*_~ \t"
_TITLED = re.compile(r"(\[[^\]]+\]|.+?)(?: *: +| +[-–—] +|\. +| *(?=\()|(?<=\]) +)([^=]+)")
# What an id of an unknown assignment looks like.
_LIKE_AN_ID = re.compile(r"(?:p|prob|ex)[-_]?\d{1,2}", re.IGNORECASE)
_MOST_TITLE_WORDS = 5
_LATEX = re.compile(r"\\(?:(?:sub)*section|paragraph|textbf|problem|question)\*?\{([^{}]*)\}")
_COUNTED = re.compile(r"[#%*\s]*+(?:\((\d\d?)\)|(\d\d?)(?:\)|\.\)?))\**(?:[ \t]++(?![-+−\[(]*+\.?\d)|$)")
_BEFORE_STATEMENT = re.compile(r"([^=:]{2,30}?)(?:[:.)\]]|(?<=\d) [-–—])\s++(?=[^=]{1,40}=)")
TITLED = 2

# When `1)` and `2)` head problems. Else they count the steps of one.
Numbering = Literal["never", "with repeats", "always"]


class Heading(NamedTuple):
    """`doubt` is 0 for a plain heading, 1 for one in a comment, and TITLED for one with further words.

    `rest` is what follows it on its line.
    """

    id: str
    doubt: int
    rest: str = ""


class Headings:
    """`strangers` collects what looked like a heading, but named none of the problems."""

    def __init__(
        self, ids: Sequence[str], in_order: bool = True, numbering: Numbering = "with repeats"
    ) -> None:
        self.numbering = numbering
        self._ids = {_plain(each): each for each in ids}
        self._numbered = _by_number(ids, in_order)
        self.strangers: dict[str, None] = {}

    def with_strangers(self) -> "Headings":
        """These headings, with each stranger so far as a further problem."""
        wider = copy(self)
        wider._ids = {_plain(each): each for each in self.strangers} | self._ids
        return wider

    def named(self, name: str) -> str | None:
        """The problem that a worksheet, a struct or a key is called after."""
        name = name.strip(" []")
        if found := self._ids.get(_plain(name)):
            return found
        if numbered := _NUMBERED.fullmatch(name):
            label = _plain(numbered[1])
            if found := self._ids.get(label) or self._numbered.get(label.lstrip("0")):
                return found
        if _LIKE_AN_ID.fullmatch(name) or (numbered and numbered[1].strip().isdecimal()):
            self.strangers[name.lower()] = None
        return None

    def heading(self, line: str) -> Heading | None:
        """A line that holds a problem's name and at most a short title, or `Problem 2:` before a statement."""
        line = _LATEX.sub(r"\1", line.strip())
        before = _BEFORE_STATEMENT.match(line) if not line.startswith(("#", "%")) else None
        name = before[1].strip(f"[{_MARKS}") if before else ""
        if before and re.search(r"\w\d|\w \w", name) and (found := self.named(name)):
            return Heading(found, 0, line[before.end() :])
        return self._alone(re.sub(r"(?<=[\]=])  ?[#%] .*", "", line))

    def counted(self, line: str) -> Heading | None:
        """A line that starts with `2)`, `(2)` or `2.` before no number. Its id is empty if no problem has that."""
        if not (match := _COUNTED.match(line)):
            return None
        rest = "" if line.lstrip().startswith(("#", "%")) else line[match.end() :]
        return Heading(self._numbered.get((match[1] or match[2]).lstrip("0"), ""), 0, rest)

    def _alone(self, line: str) -> Heading | None:
        if len(line) > 120 or not (words := line.strip(_MARKS)):
            return None
        name = words.rstrip(":.) ").strip(_MARKS)
        # A lone number or letter is more often an entry, a label or a symbol.
        is_slight = len(bare := name.strip("[] ")) < 2 or not re.search(r"[^\W\d]", bare)
        if is_slight and not (line.startswith("==") or (line.startswith("[") and bare.isalpha())):
            return None
        if not re.search(r"=|[\[(].*[\[(]|[.,;]\d", name) and (found := self.named(name)):
            return Heading(found, int(line[0] in "#%"))
        if re.fullmatch(r"\[[a-z]{4,}[\d-]*\]", line):
            self.strangers[bare] = None
        titled = _TITLED.fullmatch(words)
        if not titled or len(re.sub(r"\(.*\)", "", titled[2]).split()) > _MOST_TITLE_WORDS:
            return None
        is_marked = _NUMBERED.fullmatch(titled[1]) or re.match(r"\[[^\W\d]", titled[1])
        found = self.named(titled[1]) if is_marked else None
        return Heading(found, TITLED) if found else None

    def prefixed(self, name: str) -> tuple[str, str] | None:
        """The problem and the rest of a name such as `p1.K_sys` or `p1_K_sys`."""
        for cut in reversed(list(re.finditer(r"[._/](?=[^\W\d])", name[:80]))):
            prefix = name[: cut.start()]
            # `p_loc_1` is a part, even beside a problem called p.
            if (len(prefix) > 1 or cut[0] != "_") and (found := self.named(prefix)):
                return found, name[cut.end() :]
        return None


def _plain(name: str) -> str:
    """Variables cannot hold a hyphen, so `hw-1` may be spelt `hw_1`."""
    return re.sub(r"[-_ ]", "_", name.strip().casefold())


def _by_number(ids: Sequence[str], in_order: bool) -> dict[str, str]:
    """Ids that differ only in a number, as p2 and p3, go by that number, and others by their place."""
    ends = [match for each in ids if (match := re.fullmatch(r"(.*?)0*(\d+)", each))]
    if len(ends) == len(ids) and len({match[1] for match in ends}) == 1:
        return {match[2]: match[0] for match in ends}
    return {str(place): each for place, each in enumerate(ids, 1)} if in_order else {}
