"""Users' text as it may be shown."""


def harmless(text: str) -> str:
    """Text without the control characters that would steer a terminal or turn a line around."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def one_line(text: str) -> str:
    return " ".join(harmless(text).split())
