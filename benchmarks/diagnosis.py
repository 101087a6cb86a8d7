"""How well simulated students are marked: `python -m benchmarks.diagnosis [FAMILY ...]`."""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor

from benchmarks.trials import Outcome, family_trials, independent_trials
from exercises.registry import families

INDEPENDENT = {"truss, independent student": True, "unscreened truss, independent student": False}
TARGETS = {
    "accepted": 0.99,
    "refused": 1,
    "named": 0.97,
    "named alone": 0.85,
    "both named": 0.85,
    "false cause": 0.02,
    "located": 0.95,
    "charged once": 0.97,
    "two slips": 0.9,
}


def outcomes(row: str, seed: int) -> list[Outcome]:
    trials = independent_trials(INDEPENDENT[row], seed) if row in INDEPENDENT else family_trials(row, seed)
    return [(measure, met, f"seed {seed}: {tried}") for measure, met, tried in trials]


def shares(found: Iterable[Outcome]) -> dict[str, float]:
    by_measure = defaultdict(list)
    for measure, met, _ in found:
        by_measure[measure].append(met)
    return {measure: sum(met) / len(met) for measure, met in by_measure.items()}


def _cells(row: str, measured: dict[str, float]) -> Iterator[str]:
    for measure, target in TARGETS.items():
        if (share := measured.get(measure)) is None:
            yield "–"
            continue
        if INDEPENDENT.get(row) is False and measure == "accepted":
            target = 0.95
        missed = share > target if measure == "false cause" else share < target
        yield f"**{100 * share:.1f}**" if missed else f"{100 * share:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "rows", nargs="*", metavar="FAMILY", help="all if left out; 'independent' for those rows"
    )
    parser.add_argument("--problems", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--jobs", type=int, default=None, help="processes; one for each core if left out")
    parser.add_argument("--failures", action="store_true", help="print every trial that failed")
    options = parser.parse_args()
    wanted = options.rows or ["independent", *families()]
    seeds = range(options.first_seed, options.first_seed + options.problems)
    print(f"| problems | {' | '.join(TARGETS)} |\n|{' --- |' * (1 + len(TARGETS))}")
    with ProcessPoolExecutor(options.jobs) as pool:
        for row in (row for name in wanted for row in (INDEPENDENT if name == "independent" else [name])):
            found = [
                each for batch in pool.map(outcomes, [row] * len(seeds), seeds, chunksize=5) for each in batch
            ]
            for measure, met, tried in sorted(found) if options.failures else ():
                if met == (measure == "false cause"):
                    print(f"    {measure}, {tried}")
            print(f"| {row} | {' | '.join(_cells(row, shares(found)))} |", flush=True)


if __name__ == "__main__":
    main()
