"""How a server is started, and the limits that it keeps."""

from pydantic import BaseModel, ConfigDict, Field

DEFAULT_DATABASE = "sqlite:///grader.db"


class Rate(BaseModel):
    """So many requests at once, and after those so many a second."""

    burst: int
    per_second: float


class Settings(BaseModel):
    """`url` is the public address. Without it, each request's own is used."""

    model_config = ConfigDict(frozen=True)

    database: str = Field(DEFAULT_DATABASE, repr=False)
    url: str | None = None
    admin_token: str | None = Field(None, repr=False)
    most_bytes: int = 2_000_000
    most_instructor_bytes: int = 50_000_000
    # A lecture hall shares one address, so the tight limit is the one on each student's link.
    address_rate: Rate = Rate(burst=6000, per_second=300)
    student_rate: Rate = Rate(burst=200, per_second=10)
    head_start: float = 0.05
    sends_scores: bool = True
