"""What `solve` and `check` return. `model_dump(mode="json")` gives the JSON of the command line."""

from typing import ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field, SerializerFunctionWrapHandler, model_serializer

Status = Literal["correct", "follow-through", "wrong", "missing", "unreadable"]
Feedback = Literal["verdict", "hint", "full"]
Numbers = float | list[float] | list[list[float]]
Strings = str | list[str] | list[list[str]]


class Result(BaseModel):
    """Keys that have no value are left out of a dump, but for those in `always`."""

    model_config = ConfigDict(frozen=True, defer_build=True)
    always: ClassVar[tuple[str, ...]] = ()

    @model_serializer(mode="wrap")
    def _without_none(self, dump: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        # A return type here would replace the fields in the JSON schema.
        return {key: value for key, value in dump(self).items() if value is not None or key in self.always}


class PartSolution(Result):
    """One step of the solution. `unit` is one string, or nested like `value` where the entries differ."""

    always: ClassVar[tuple[str, ...]] = ("value",)

    value: Numbers | None
    exact: Strings | None = None
    rows: list[str] | None = None
    columns: list[str] | None = None
    title: str
    name: str | None = None
    unit: Strings | None = None
    undetermined: list[list[int]] | None = None
    words: str | None = None


class Solution(Result):
    """`figures` are the significant figures that the problem asks for."""

    format: Literal[1] = 1
    figures: int = 3
    parts: dict[str, PartSolution]
    symbols: list[str] | None = None
    notes: list[str] | None = None
    warnings: list[str] | None = None


class Finding(Result):
    """A cause of a wrong part. `rank` is 1 for the best explanation, and higher for others that fit as well.

    `datum` is the problem file's key of a misread datum. `step` is the part in which a slip was made, where that
    was not handed in.
    """

    code: str
    message: str
    rank: int = 1
    element: str | None = None
    elements: list[str] | None = None
    dof: str | None = None
    node: str | None = None
    datum: str | None = None
    step: str | None = None
    entries: list[list[int]] | None = None


class PartResult(Result):
    """`reading` shows how a doubtful text was understood, and `expected` the key, at the level `full`."""

    status: Status
    credit: float
    points: float
    name: str | None = None
    findings: list[Finding] = Field(default_factory=list)
    reading: str | None = None
    expected: PartSolution | None = None
    # For display alone: the answer as it was read, and where it is wrong.
    given: PartSolution | None = Field(None, exclude=True, repr=False)
    wrong_entries: list[list[int]] = Field(default_factory=list, exclude=True, repr=False)


class CheckResult(Result):
    """`parts` holds the asked parts, and `working` those handed in beside them, which earn nothing."""

    format: Literal[1] = 1
    score: float
    parts: dict[str, PartResult]
    working: dict[str, PartResult] | None = None
    notes: list[str] | None = None

    @property
    def all_parts(self) -> dict[str, PartResult]:
        """The working, and then the asked parts."""
        return (self.working or {}) | self.parts

    @property
    def likeliest_causes(self) -> list[Finding]:
        """The best explanations of the wrong parts, in the order of the parts."""
        wrong = (part for part in self.all_parts.values() if part.status == "wrong")
        return [finding for part in wrong for finding in part.findings if finding.rank == 1]
