"""Sets aside the words around an answer, but keeps what they say about its unit."""

import re
from typing import NamedTuple

from grader.reading.answer import Vocabulary
from grader.reading.cells import units_in
from reference_solutions.algebra.expressions import is_function

# A unit or a factor that stood between the part's name and its equals sign.
_HEADING = re.compile(r"\[([^\[\]=\n]{1,40})\] *=")
_WORD = re.compile(r"(?:\(?\w{1,2}[.)] +|[^\W\d_]{1,2} +|[-*>#(]+ *)?([^\W\d_]{3,}+)(?![\w(])")
_RULE = re.compile(r"[-=*_'~>]{2,}+(?! *[-\d.\[])")
_ASIDE = re.compile(r"(?<=[\w\]]) +\(([^\W\d_]{3,}+[^()]*)\)[.;]?$")
_IN_UNIT = re.compile(
    r"(?:\b(?:all|alle|values|entries|results|are|is) +in|\bunits?:?) +(\S{1,20}?)[.)]*$", re.I
)
_SCALE = re.compile(r"10 ?\^|\d[eE][-+]?\d|1000")


class Remarked(NamedTuple):
    """`heading` is a unit or a factor for the whole. `dropped` is the prose that was set aside."""

    text: str
    heading: str = ""
    dropped: str = ""

    @property
    def may_scale(self) -> bool:
        """Whether the prose looks as if it spoke of a factor."""
        return bool(_SCALE.search(self.dropped))


def without_remarks(text: str, vocabulary: Vocabulary) -> Remarked:
    heading = ""
    if (found := _HEADING.match(text)) and (units_in(found[1], vocabulary) or text[found.end() - 2] == "]"):
        heading, text = found[1], text[found.end() :].strip()
    if not re.search(r"[^-+\d.eE\s\[\];,*]|--|\*\*", text):
        return Remarked(text, heading)
    kept: list[str] = []
    dropped: list[str] = []
    depth, started, closed, ended = 0, False, False, False
    for line in filter(None, map(str.strip, text.split("\n"))):
        outside = started and depth <= 0
        if outside and units_in(line, vocabulary) and not ended:
            heading = line
        elif outside and (_is_prose(line, vocabulary) or (closed and _starts_anew(line, vocabulary))):
            dropped.append(line)
            ended = True
        elif _is_passed_over(line, ended, closed) or (
            not started and "[" in text and _is_caption(line, vocabulary)
        ):
            dropped.append(line)
        else:
            if (aside := _ASIDE.search(line)) and _is_prose(aside[1], vocabulary) and "]" in line:
                dropped.append(aside[1])
                line = line[: aside.start()]
            kept.append(line)
            depth += line.count("[") - line.count("]")
            started |= bool(re.search(r"(?<!\w)\d|\[", line))
            closed = depth <= 0 and "]" in line.rpartition("=")[2]
    if dropped and (said := _IN_UNIT.search(dropped[0])) and units_in(said[1], vocabulary):
        heading = heading or said[1]
    return Remarked("\n".join(kept), heading, "\n".join(dropped))


def _is_passed_over(line: str, ended: bool, closed: bool) -> bool:
    """After prose, only further entries by name still belong to the value."""
    return ended and (closed or not re.match(r"\S+ *[=:]", line))


def _is_caption(line: str, vocabulary: Vocabulary) -> bool:
    return _is_prose(line, vocabulary) and not re.search(r"[\d\[=]", line)


def _starts_anew(line: str, vocabulary: Vocabulary) -> bool:
    """Whether a line after the closing bracket is something else than a factor or another form of the value."""
    if re.match(r"[^=].*=|\(?\w{1,2}[.)]$", line):
        return True
    word = re.match(r"(?![xT]\b)[^\W\d_]+", line)
    return word is not None and _is_word(word[0], vocabulary)


def _is_prose(line: str, vocabulary: Vocabulary) -> bool:
    if not (found := _WORD.match(line)):
        return bool(_RULE.match(line))
    return _is_word(found[1], vocabulary) and not re.match(r"(?i)(?:bar|element|member|stab) \w+ *[:=]", line)


def _is_word(word: str, vocabulary: Vocabulary) -> bool:
    """Whether `word` has no meaning in a value."""
    return not (
        is_function(word)
        or re.match(r"sym|nan$|inf$|ph?i$", word.lower())
        or set(word) <= set("".join(vocabulary.names))
        or units_in(word, vocabulary)
    )
