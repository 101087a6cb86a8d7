import pytest

import grader
from exercises.generating.dice import Dice
from exercises.key import checked_key
from exercises.registry import validated_problem
from exercises.screening.fairness import objections
from exercises.topics.structures.truss import families
from exercises.topics.structures.truss.topologies import TOPOLOGIES
from tests.helpers import example, values


@pytest.mark.parametrize(("level", "bars", "dofs"), [(1, 3, 3), (2, 5, 4), (3, 6, 5)])
def test_a_level_is_the_same_work_for_everyone(level, bars, dofs):
    for seed in range(10):
        found = values(grader.generate("truss", seed, level))
        assert (len(found["N"]), len(found["u"])) == (bars, dofs)


@pytest.mark.parametrize(
    ("level", "topology"), [(n, t) for n, each in TOPOLOGIES.items() for t in each], ids=str
)
def test_every_topology_passes_the_screen(monkeypatch, level, topology):
    monkeypatch.setattr(families, "TOPOLOGIES", {level: (topology,)})
    dice = Dice("topology")
    drawn = filter(None, (families.draw_truss(dice, level) for _ in range(60)))
    assert any(not objections(checked_key(validated_problem({"kind": "truss"} | each))) for each in drawn)


def test_the_screen_refuses_bars_at_45_degrees():
    assert (
        "sin-cos-swapped would not show in element 5" in objections(checked_key(example("braced-square")))[0]
    )
