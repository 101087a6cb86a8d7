"""Reads a choice that is made in words, such as `mechanism` or `node 3`, in any language of the catalogue."""

import re
from functools import cache

import numpy as np

from exercises.wording import catalogue, languages
from grader.reading.answer import Answer, Unreadable, excerpt
from reference_solutions.steps.layout import Layout

_MOST_CHARACTERS = 500


@cache
def _synonyms() -> dict[str, str]:
    """Each way to say a word of a choice, from the catalogues' table `choice`."""
    entries = (item for language in languages() for item in catalogue(language).items())
    listed = [(key.removeprefix("choice."), ways) for key, ways in entries if key.startswith("choice.")]
    return {way.strip().lower(): word for word, ways in listed for way in (*ways.split(","), word)}


def read_choice(given: object, layout: Layout) -> Answer:
    items = given.tolist() if isinstance(given, np.ndarray | np.generic) else given
    listed = items if isinstance(items, list | tuple) else [items]
    plain = (f"{item:g}" if isinstance(item, float) else item for item in listed[:50])
    text = " ".join(
        str(item) for item in plain if isinstance(item, str) or (isinstance(item, int) and abs(item) < 1e18)
    )
    text = re.sub(r"[#%].*", "", text)[:_MOST_CHARACTERS].lower().strip()
    ways = "|".join(map(re.escape, sorted(_synonyms(), key=len, reverse=True)))
    said = re.sub(rf"(?<![\w-])(?:{ways})(?![^\W\d])", lambda match: f"{_synonyms()[match[0]]} ", text)
    words = {word.lower(): value for word, value in layout.words}
    qualifiers = {word.split()[0] for word in words if " " in word}
    qualifier, found = "", set[float]()
    for token in re.findall(r"-?\d+\.\d+|[\w-]+", said):
        if token in qualifiers:
            qualifier = f"{token} "
        elif (value := words.get(qualifier + token, None if qualifier else words.get(token))) is not None:
            found.add(value)
        elif re.fullmatch(r"-?\d+(?:\.\d+)?", token) and token == said.strip("[] "):
            found.add(float(token))
    if len(found) != 1:
        raise Unreadable("choices" if found else "choice", text=excerpt(text))
    return Answer(np.array([[float(found.pop())]]), ())
