"""Problems, solutions and results as they appear in a terminal."""

from rich.console import Console


def console() -> Console:
    """A console on which users' text stays text: nothing in it is taken for markup."""
    return Console(markup=False, highlight=False, emoji=False)
