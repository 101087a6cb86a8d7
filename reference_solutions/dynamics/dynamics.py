"""Free and forced vibration: M·a + C·v + K·u = F(t)."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainValidator, ValidationInfo, model_validator

from reference_solutions.arithmetic import Arithmetic, Written
from reference_solutions.chain import Chain
from reference_solutions.dimensions import FORCE, LENGTH, LINE_LOAD, MASS, NUMBER, TIME, Dimension
from reference_solutions.dynamics import checks
from reference_solutions.dynamics.integration import add_central_difference, add_newmark, add_start
from reference_solutions.dynamics.models import Model
from reference_solutions.dynamics.modes import add_modes
from reference_solutions.dynamics.superposition import add_modal_terms, add_superposition
from reference_solutions.dynamics.systems import MOST_DOFS, System, add_damping, add_system
from reference_solutions.fields import AS_WRITTEN, Number, Table, checked_number, known_names
from reference_solutions.problem import Problem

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


class Dynamics(Problem):
    """The system is given by `M` and `K`, by `masses` and `springs`, or by a `model`."""

    free_variables: ClassVar[tuple[str, ...]] = ("t",)
    partly_exact: ClassVar[bool] = True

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
        checks.check_keys(self)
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

    def system(self, numbers: Arithmetic) -> System:
        return add_system(Chain(), self, numbers)

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        if self.method == "newmark":
            return "acc_0", "K_eff", "u_steps"
        if self.method == "central-difference":
            return "dt_crit", "acc_0", "u_prev", "M_eff", "u_steps"
        return ("omega", "modes", "u_steps") if self.method else ("omega", "modes")

    def check_model(self, numbers: Arithmetic) -> None:
        checks.check_model(self, numbers)

    def warnings(self, numbers: Arithmetic) -> list[str]:
        return checks.instabilities(self, numbers)

    def chain(self, numbers: Arithmetic) -> Chain:
        chain = Chain()
        system = add_system(chain, self, numbers)
        add_modes(chain, system, self.normalise, numbers)
        add_damping(chain, self, system, numbers)
        add_modal_terms(chain, self, system, numbers)
        add_start(chain, self, system, numbers)
        methods = {
            "newmark": add_newmark,
            "central-difference": add_central_difference,
            "modal": add_superposition,
        }
        if self.method:
            methods[self.method](chain, self, system, numbers)
        return chain
