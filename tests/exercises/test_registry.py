import subprocess
import sys
from importlib.util import find_spec

import pytest

from exercises.registry import KINDS, families, family_named, topic_of
from tests.helpers import ROOT


def test_the_registry_and_the_topics_agree_on_the_kinds():
    provided = {kind: address for own, address in KINDS.items() for kind in topic_of(own).kinds}
    assert provided == KINDS


def test_every_topic_is_registered():
    folder = ROOT / "exercises" / "topics"
    found = {".".join(path.parent.relative_to(folder).parts) for path in folder.rglob("topic.py")}
    assert found == set(KINDS.values())


@pytest.mark.parametrize("address", sorted(set(KINDS.values())))
def test_a_topic_has_the_address_of_its_mechanics(address):
    assert find_spec(f"reference_solutions.{address}")


@pytest.mark.parametrize("name", families())
def test_a_family_is_found_in_the_topic_of_its_kind(name):
    family = family_named(f" {name.upper()}")
    assert family.name == name
    assert family in topic_of(family.kind).families


def modules_after(code):
    command = [sys.executable, "-c", f"import sys, grader; {code}; print(*sys.modules)"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    return done.stdout.split()


@pytest.mark.parametrize(
    "code",
    [
        "grader.generate('truss')",
        "grader.check('examples/braced-square/problem.toml', {'N': [1, 2, 3, 4, 5, 6]})",
    ],
)
def test_a_truss_loads_no_other_topic_and_no_drawing(code):
    loaded = modules_after(code)
    assert [name for name in loaded if name.endswith(".topic") and "topics" in name] == [
        "exercises.topics.structures.truss.topic"
    ]
    unwanted = ("exercises.drawing", "reference_solutions.plates", "reference_solutions.dynamics")
    assert not [name for name in loaded if name.startswith(unwanted)]
