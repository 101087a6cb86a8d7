"""python -m fuzz TARGET --seconds N, on Linux or macOS with the extra `fuzz`."""

import argparse
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

_MOST_BYTES = 200_000


def main() -> None:
    from fuzz.catalogue import TARGETS
    from fuzz.mutating import Mutator
    from fuzz.watching import Watched
    from grader.errors import GraderError

    parser = argparse.ArgumentParser(prog="python -m fuzz")
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--scratch", type=Path, default=Path(tempfile.gettempdir(), "grader-fuzz"))
    options = parser.parse_args()
    target, make_seeds = TARGETS[options.target]
    corpus, findings = (options.scratch / options.target / name for name in ("corpus", "findings"))
    for folder in (corpus, findings):
        folder.mkdir(parents=True, exist_ok=True)
    seeds = list(make_seeds())
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
        with suppress(GraderError):
            target(seed)  # So that no input is charged for the imports.
    flags = {
        "max_total_time": options.seconds,
        "max_len": _MOST_BYTES,
        "mutate_depth": 3,
        "artifact_prefix": f"{findings}/",
        "timeout": 60,  # These two end the run, where a library's compiled code overruns the caps.
        "rss_limit_mb": 2000,
        "print_final_stats": 1,
    }
    atheris.Setup(
        [parser.prog, str(corpus), *(f"-{name}={value}" for name, value in flags.items())],
        Watched(target, findings),
        custom_mutator=Mutator(seeds, lambda data: atheris.Mutate(data, len(data) + 100)),
    )
    atheris.Fuzz()


if __name__ == "__main__":
    # The product imports lazily, so the whole run lies inside.
    with atheris.instrument_imports(include=["grader", "exercises", "reference_solutions"]):
        main()
