import pytest

import grader
from reference_solutions.methods.model_check import FAULTS
from tests.helpers import EXAMPLES, claims, problem_from, tables_of, values

LOOSE = EXAMPLES / "model-check.toml"


@pytest.mark.parametrize(
    "sheet",
    [
        "fault = 1\nplace = 4",
        "fault = Unconnected node\nplace = node 4",
        "fault: it is not connected\nplace: at Node4",
        "fault = 'unconnected-node'\nplace = [4]",
    ],
)
def test_the_fault_is_named_by_number_or_in_words(sheet):
    assert grader.check_text(LOOSE, sheet).score == 1


def test_a_wrong_choice_is_explained_and_earns_nothing():
    result = grader.check(LOOSE, {"fault": "mechanism", "place": "element 3"})
    assert claims(result.parts["fault"]) == [("symptom-for-cause", None)]
    assert [(part.status, part.credit) for part in result.parts.values()] == [("wrong", 0)] * 2


@pytest.mark.parametrize("text", ["1, 2, 3", "no idea"])
def test_a_list_of_guesses_is_not_read(text):
    assert grader.check(LOOSE, {"fault": text}).parts["fault"].status == "unreadable"


def test_any_node_that_a_mechanism_moves_is_its_place():
    model = {key: value for key, value in tables_of("braced-square").items() if key != "ask"}
    problem = problem_from({"kind": "model-check", "model": model | {"supports": model["supports"][1:]}})
    credits = [
        grader.check(problem, {"place": place}).parts["place"].credit
        for place in (1, "v_3", "nodes 2 and 3", 4)
    ]
    assert credits == [1, 1, 1, 0]
    with pytest.raises(grader.ProblemError, match="it is sound"):
        problem_from({"kind": "model-check", "model": model})


def test_every_fault_is_drawn():
    drawn = {
        values(grader.generate("model-check", seed, level))["fault"] for seed in range(16) for level in (1, 3)
    }
    assert len(drawn) == len(FAULTS)


def test_the_key_of_a_choice_is_given_in_words():
    expected = grader.check(LOOSE, {}, "full", language="de").parts["place"].expected
    assert expected.words == "Knoten 4"
