"""Every language has all the phrases of English, translated, and its choices are understood."""

import re
from string import Formatter

import pytest

from exercises.wording import DEFAULT_LANGUAGE, catalogue, languages
from grader.reading.choices import read_choice
from reference_solutions.steps.layout import Layout

ENGLISH = catalogue(DEFAULT_LANGUAGE)
translations = pytest.mark.parametrize("language", sorted(set(languages()) - {DEFAULT_LANGUAGE}))


def placeholders(phrase):
    return {name for _, name, _, _ in Formatter().parse(phrase) if name is not None}


def is_prose(phrase):
    """Whether two words follow each other, which they do in no formula."""
    return re.search(r"\b[A-Za-z]{2,} [a-z]{3,}\b", re.sub(r"\{\w+\}", "", phrase)) is not None


def test_german_is_shipped():
    assert "de" in languages()


@translations
def test_no_phrase_is_missing(language):
    assert sorted(ENGLISH.keys() - catalogue(language).keys()) == []


@translations
def test_no_phrase_is_surplus(language):
    assert sorted(catalogue(language).keys() - ENGLISH.keys()) == []


@translations
def test_phrases_keep_their_placeholders(language):
    shared = ((key, phrase) for key, phrase in catalogue(language).items() if key in ENGLISH)
    assert [key for key, phrase in shared if placeholders(phrase) != placeholders(ENGLISH[key])] == []


@translations
def test_no_prose_is_left_in_english(language):
    kept = (key for key, phrase in catalogue(language).items() if phrase == ENGLISH.get(key))
    assert [key for key in kept if is_prose(ENGLISH[key])] == []


@pytest.mark.parametrize("language", languages())
def test_a_fault_is_understood_as_the_sheet_names_it_and_by_each_synonym(language):
    phrases = catalogue(language)
    faults = [match[1] for key in ENGLISH if (match := re.fullmatch(r"fault\.(.+)\.name", key))]
    layout = Layout((), words=tuple((fault, number) for number, fault in enumerate(faults)))
    assert len(faults) > 1
    for number, fault in enumerate(faults):
        name = phrases[f"fault.{fault}.name"]
        for way in (name, name.partition(":")[0], *phrases[f"choice.{fault}"].split(",")):
            assert read_choice(way, layout).values.item() == number, way


@pytest.mark.parametrize(
    ("way", "number"), [("Knoten 3", 0), ("knoten3", 0), ("Stab 3", 1), ("Element 3", 1)]
)
def test_a_place_is_understood_in_german(way, number):
    layout = Layout((), words=(("node 3", 0), ("element 3", 1)))
    assert read_choice(way, layout).values.item() == number
