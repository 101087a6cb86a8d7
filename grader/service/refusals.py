"""Why a request is turned down, in words that its sender can read."""

from exercises.wording import Text


class Refusal(Exception):
    def __init__(self, status: int, cause: str, /, **details: object) -> None:
        super().__init__(cause)
        self.status = status
        self.cause = cause
        self.text = Text(f"refusal.{cause}", **details)


def not_found() -> Refusal:
    """Also for what belongs to somebody else, so that nobody learns what exists."""
    return Refusal(404, "not-found")
