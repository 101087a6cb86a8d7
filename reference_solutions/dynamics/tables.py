"""The tables that describe a vibrating system, its load and its start in a problem file."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainValidator, ValidationInfo, model_validator

from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import FORCE, LENGTH, LINE_LOAD, MASS, NUMBER, TIME, Dimension
from reference_solutions.dynamics.models import Model
from reference_solutions.schema.fields import AS_WRITTEN, Number, Table, checked_number, known_names
from reference_solutions.schema.problem import Problem

MOST_DOFS = 300
MOST_STEPS = 1000


def _in_time(value: object, info: ValidationInfo) -> Written:
    return checked_number(value, known_names(info) | {"t"})


Row = Annotated[tuple[Number, ...], Field(max_length=MOST_DOFS + 1)]
Rows = Annotated[tuple[Row, ...], Field(max_length=MOST_DOFS)]
Load = Annotated[Written, PlainValidator(_in_time), AS_WRITTEN]


class Rayleigh(Table):
    """C = mass·M + stiffness·K, or the factors that give two `modes` their damping `ratios`."""

    mass: Number = 0
    stiffness: Number = 0
    ratios: tuple[Number, Number] | None = None
    modes: tuple[int, int] = (1, 2)

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if bool(self.ratios) == bool(self.model_fields_set & {"mass", "stiffness"}):
            raise ValueError("give either the factors `mass` and `stiffness`, or the damping `ratios`")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"mass": TIME**-1, "stiffness": TIME, "ratios": NUMBER}


class Vibration(Problem):
    """The system is given by `M` and `K`, by `masses` and `springs`, or by a `model`."""

    free_variables: ClassVar[tuple[str, ...]] = ("t",)

    M: Rows = ()
    K: Rows = ()
    masses: Row = ()
    springs: Row = ()
    arrangement: Literal["chain", "building"] = "chain"
    model: Model | None = None
    C: Rows = ()
    rayleigh: Rayleigh | None = None
    load: tuple[Load, ...] = Field((), max_length=MOST_DOFS)
    load_table: tuple[Row, ...] = Field((), max_length=MOST_STEPS + 1)
    u0: Row = ()
    v0: Row = ()
    method: Literal["newmark", "central-difference", "modal"] | None = None
    dt: Number = 0
    steps: int = Field(0, ge=0, le=MOST_STEPS)
    alpha: Number = 0.25
    delta: Number = 0.5
    normalise: Literal["mass", "first", "largest"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            spellings = {"beta": "alpha", "gamma": "delta"}
            renamed = {spellings.get(str(key).lower(), key): value for key, value in data.items()}
            if len(renamed) < len(data):
                raise ValueError(
                    "`beta` is another name for `alpha`, and `gamma` for `delta`: give each once"
                )
            data = renamed
        return super()._known_keys(data)  # type: ignore[operator]

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        _check_keys(self)
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        on_dofs = {"C": MASS / TIME, "load": FORCE, "u0": LENGTH, "v0": LENGTH / TIME}
        return {
            **dict.fromkeys(("M", "masses"), MASS),
            **dict.fromkeys(("K", "springs"), LINE_LOAD),
            **(dict.fromkeys(on_dofs) if self.model else on_dofs),
            **dict.fromkeys(("alpha", "delta"), NUMBER),
            "load_table": None,
            "dt": TIME,
        }

    def variable_dimensions(self) -> dict[str, Dimension]:
        return {"t": TIME}

    @property
    def damped(self) -> bool:
        return bool(self.C or self.rayleigh)


def _check_keys(problem: Vibration) -> None:
    """Raises ValueError unless the keys of the file go together."""
    given, size = problem.model_fields_set, len(problem.masses)
    ways = [bool(problem.M or problem.K), bool(problem.masses or problem.springs), bool(problem.model)]
    if sum(ways) != 1 or bool(problem.M) != bool(problem.K) or bool(size) != bool(problem.springs):
        raise ValueError("give the system in one way: `M` and `K`, or `masses` and `springs`, or a `model`")
    if problem.arrangement == "building" and len(problem.springs) != size:
        raise ValueError(f"springs: a building with {size} floors has {size} storey stiffnesses")
    if len(problem.springs) not in (size, size + 1):
        raise ValueError(f"springs: {size} masses need {size} springs, or one more for a second wall")
    for first, second in (("C", "rayleigh"), ("load", "load_table")):
        if {first, second} <= given:
            raise ValueError(f"give `{first}` or `{second}`, not both")
    if problem.method and not ("dt" in given and problem.steps):
        raise ValueError(f"the method {problem.method} needs `dt`, and `steps` of at least 1")
    if not problem.method and given & {"dt", "steps"}:
        raise ValueError("`dt` and `steps` need a `method`: newmark, central-difference or modal")
    if "t" in problem.symbols:
        raise ValueError("symbols: t is the time, and cannot be declared")
