"""What holds for every family at every level."""

import re

import numpy as np
import pytest

import grader
from benchmarks.chain_student import worked_sheet
from exercises.key import key_of
from exercises.presenting import figure_of, plots_of, statement_of
from exercises.registry import families
from exercises.screening.fairness import visible
from exercises.wording import languages, say
from exercises.wording.statement import part_formula
from grader.checking.marking import marked
from grader.checking.scoring import part_result
from grader.documents.answer_sheet import blank_sheet
from tests.helpers import own_key

EVERY = [(family.name, level) for family in families().values() for level in family.levels]
pytestmark = pytest.mark.parametrize(("name", "level"), EVERY)


def test_a_seed_repeats_and_seeds_vary(name, level):
    drawn = [grader.dumps(grader.generate(name, seed, level)) for seed in range(6)]
    assert grader.dumps(grader.generate(name, 0, level)) == drawn[0]
    assert len(set(drawn)) >= 5
    assert grader.dumps(grader.loads(drawn[1])) == drawn[1]


def test_its_own_key_earns_full_marks(name, level):
    for seed in range(3):
        problem = grader.generate(name, seed, level)
        assert {part.status for part in grader.check(problem, own_key(problem)).parts.values()} == {"correct"}


def test_a_blank_sheet_earns_nothing(name, level):
    problem = grader.generate(name, 0, level)
    result = grader.check_text(problem, blank_sheet(key_of(problem), "en"))
    assert {part.status for part in result.parts.values()} == {"missing"}


def test_its_mistakes_are_exposed_and_named(name, level):
    key = key_of(grader.generate(name, 1, level))
    shown = visible(key, key.mistakes)
    assert families()[name].exposes
    for code in families()[name].exposes:
        mistake = next(each for each in shown if each.code == code)
        verdicts = marked(key, worked_sheet(key, (mistake,))).values()
        assert code in {
            cause.code for verdict in verdicts for causes in verdict.explanations for cause in causes
        }


def test_no_hint_holds_a_value_of_the_key(name, level):
    key = key_of(grader.generate(name, 2, level))
    values = np.abs(np.concatenate([key.value(part)[0] for part in key.chain.parts]))
    wordings = {(mistake.code, mistake.wording): mistake for mistake in visible(key, key.mistakes)}
    for mistake in wordings.values():
        sheet = worked_sheet(key, (mistake,))
        for part, verdict in marked(key, sheet).items():
            result = part_result(key, part, verdict, sheet[part], "hint", "en", None)
            assert "expected" not in result.model_dump()
            for finding in result.findings:
                # Ids and the constants of a formula are small whole numbers.
                numbers = map(float, re.findall(r"(?<![\w.])\d+(?:\.\d+)?(?:e-?\d+)?", finding.message))
                for number in (number for number in numbers if number > 30 or not number.is_integer()):
                    assert not np.isclose(values, number, rtol=0.02).any(), finding.message


@pytest.mark.parametrize("language", languages())
def test_all_its_words_exist(name, level, language):
    key = key_of(grader.generate(name, 0, level))
    statement = statement_of(key)
    words = [statement.title, statement.task, *statement.conventions, families()[name].describe(level)]
    words += [
        cell
        for table in statement.tables
        for row in ([table.title], table.header, *table.rows)
        for cell in row
    ]
    words += [mistake.explanation() for mistake in key.mistakes] + list(
        map(part_formula, key.chain.parts.values())
    )
    assert not any(re.search(r"\{\w+\}|None", say(each, language)) for each in words)
    assert all(part.title for part in grader.solve(key.problem, language=language).parts.values())


def test_its_figures_can_be_drawn(name, level):
    problem = grader.generate(name, 0, level)
    assert all(
        svg is None or svg.startswith("<svg") for svg in (figure_of(problem), figure_of(problem, True))
    )
    assert all(caption() and svg.startswith("<svg") for caption, svg in plots_of(problem))
