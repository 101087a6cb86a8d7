"""Reads a question bank and marks answers as Moodle documents it. It shares no code with the export.

A gap is {weight:TYPE:alternative~alternative}, and an alternative is [= or %n%]answer[#feedback]. A backslash
keeps }, ~ and # from ending anything, and so does & or &amp; before the # of an entity. The first match wins.
"""

import re
from base64 import b64decode
from dataclasses import dataclass
from html import unescape
from xml.etree import ElementTree

import numpy as np

START = re.compile(r"\{(\d*):(NUMERICAL|NM|SHORTANSWER|SA|MULTICHOICE(?:_[VH]?S?)?|MC[VH]?S?):")
NUMBER = r"-?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"


def plain(html):
    """The text that a browser shows."""
    return unescape(re.sub(r"<[^>]*>", "", html)).replace("\u2060", "")


def decoded(text):
    return unescape(text).replace(r"\}", "}").replace(r"\#", "#")


@dataclass
class Alternative:
    fraction: float
    answer: str
    feedback: str

    @classmethod
    def parsed(cls, text):
        sign, percent, rest = re.fullmatch(r"(=|%(-?\d+)%)?(.+)", text, re.DOTALL).groups()
        answer, *feedback = re.split(r"(?<![\\&])(?<!&amp;)#", rest, maxsplit=1)
        fraction = 1 if sign == "=" else int(percent or 0) / 100
        return cls(fraction, decoded(answer), plain(decoded("".join(feedback))))

    @property
    def interval(self):
        value, tolerance = re.fullmatch(f"({NUMBER})(?::({NUMBER}))?", self.answer).groups()
        return float(value) - float(tolerance or 0), float(value) + float(tolerance or 0)


@dataclass
class Gap:
    weight: int
    kind: str
    alternatives: list

    def match(self, response):
        """The first alternative that fits a number, or the text of a choice."""
        for each in self.alternatives:
            if self.kind != "NUMERICAL":
                if plain(each.answer) == response:
                    return each
            elif each.interval[0] <= response <= each.interval[1]:
                return each
        return Alternative(0, "", "")


class Question:
    """`html` has {#1}, {#2}, ... in place of the gaps. `parts` holds the cells after each `name =`."""

    def __init__(self, element):
        self.name = element.findtext("name/text")
        self.html, self.gaps = element.findtext("questiontext/text"), []
        self.solution = element.findtext("generalfeedback/text")
        self.files = {
            field: {file.get("name"): b64decode(file.text) for file in element.findall(f"{field}/file")}
            for field in ("questiontext", "generalfeedback")
        }
        while start := START.search(self.html):
            end = re.compile(r"(?<!\\)\}").search(self.html, start.end())
            texts = re.split(r"(?<!\\)~", self.html[start.end() : end.start()])
            self.gaps.append(Gap(int(start[1] or 1), start[2], list(map(Alternative.parsed, texts))))
            self.html = f"{self.html[: start.start()]}{{#{len(self.gaps)}}}{self.html[end.end() :]}"
        assert self.gaps, "Moodle refuses a question without a gap"
        assert all(any(each.fraction == 1 for each in gap.alternatives) for gap in self.gaps)
        assert re.findall(r"\{#(\d+)\}", self.html) == [str(n + 1) for n in range(len(self.gaps))]
        self.parts = {
            plain(name): [
                self.gaps[int(n) - 1] if n else None for n in re.findall(r"\{#(\d+)\}|>–</td>", body)
            ]
            for name, body in re.findall(r"</h5>\s*<div[^>]*><code>(.*?)</code> =(.*?)</div>", self.html)
        }

    def matches(self, part, answer):
        """The gaps of a part, each with the alternative that its entry of `answer` meets."""
        cells = zip(self.parts[part], np.ravel(answer).tolist(), strict=True)
        return [(gap, gap.match(entry)) for gap, entry in cells if gap]

    def score(self, answers):
        found = (each for part in self.parts if part in answers for each in self.matches(part, answers[part]))
        return sum(gap.weight * met.fraction for gap, met in found) / sum(gap.weight for gap in self.gaps)


def read_bank(path):
    """The questions by the names on the path of their category."""
    bank = {}
    for element in ElementTree.parse(path).getroot():
        if element.get("type") == "category":
            names = re.split(r"(?<!/)/(?!/)", element.findtext("category/text"))
            category = tuple(re.sub(r"<[^>]*>?", "", name).replace("//", "/").strip() for name in names)
            questions = bank.setdefault(category, [])
        else:
            assert element.get("type") == "cloze"
            questions.append(Question(element))
    return bank
