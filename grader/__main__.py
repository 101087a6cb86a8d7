"""The command `grader`, and `python -m grader`."""

import sys
from pathlib import Path

from grader.files.shadowing import shadows


def main() -> None:
    # No command imports users' code, so their folders can wait until ours has been searched.
    if folders := {path.parent.resolve() for path in shadows()}:
        sys.path.sort(key=lambda entry: Path(entry).resolve() in folders)
    from grader import cli

    cli.main()


if __name__ == "__main__":
    main()
