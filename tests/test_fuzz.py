"""The fuzzer's targets keep working, which needs no fuzzer."""

from contextlib import suppress

import pytest

from fuzz.catalogue import TARGETS
from fuzz.mutating import Mutator
from grader import GraderError


@pytest.mark.parametrize("name", TARGETS)
def test_seeds_are_accepted_and_their_mutants_end_well(name):
    target, make_seeds = TARGETS[name]
    seeds = list(make_seeds())
    mutator = Mutator(seeds, lambda data: data[:-1])
    mutants = [mutator(seed, 10_000, number) for number, seed in enumerate(seeds[:8])]
    assert mutants != seeds[:8]
    for seed in seeds:
        target(seed)
    for mutant in mutants:
        with suppress(GraderError):
            target(mutant)
