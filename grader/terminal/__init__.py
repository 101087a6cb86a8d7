"""Problems, solutions and results as they appear in a terminal."""

from rich.console import Console


def console() -> Console:
    """A console on which users' text stays text: nothing in it is taken for markup."""
    return Console(markup=False, highlight=False, emoji=False)


def harmless(text: str) -> str:
    """Text without the control characters that would steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)
