"""Every speed target, beside its yardstick, in one run: `python -m benchmarks.speed`."""

import argparse
import os
import platform
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.class_speed import class_rows
from benchmarks.sheet_speed import process_rows, sheet_rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000, help="the class; 0 leaves its rows out")
    parser.add_argument(
        "--tenfold", action="store_true", help="compare with ten times the class, not with a tenth"
    )
    options = parser.parse_args()
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | measured | target |\n| --- | --- | --- |")
    with TemporaryDirectory() as name:
        # Processes run as they do once installed: from compiled modules.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str((folder := Path(name)) / "compiled")
        for rows in (sheet_rows(), process_rows(), class_rows(folder, options.students, options.tenfold)):
            for row in rows:
                measured = row.measured if row.is_met else f"**{row.measured}**"
                print(f"| {row.work} | {measured} | {row.target} |", flush=True)


if __name__ == "__main__":
    main()
