"""Draws many seeds of every family at every level, and counts the distinct problems: `python -m benchmarks.variety`."""

import argparse
from functools import partial

from exercises.registry import families
from exercises.screening.families import screened
from grader.course.variants import digest_of
from grader.course.workers import in_parallel
from grader.errors import GraderError
from grader.files.problems import problem_tables


def _digest(family: str, level: int, seed: int) -> str | None:
    try:
        return digest_of(problem_tables(screened(families()[family], seed, level).problem))
    except GraderError:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help="all if left out")
    parser.add_argument("--seeds", type=int, default=1000)
    options = parser.parse_args()
    print("| family | distinct, by level | failed |\n| --- | --- | --- |")
    for name in options.families or families():
        drawn = [
            list(in_parallel(partial(_digest, name, level), range(options.seeds), name))
            for level in families()[name].levels
        ]
        distinct = ", ".join(str(len(set(digests) - {None})) for digests in drawn)
        print(f"| {name} | {distinct} | {sum(digests.count(None) for digests in drawn)} |", flush=True)


if __name__ == "__main__":
    main()
