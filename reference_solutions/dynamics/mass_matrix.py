"""The mass matrices of a structure's elements and of the whole, and its Rayleigh damping."""

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.dynamics.mass_damping import Rayleigh, add_damping
from reference_solutions.dynamics.models import Model, add_free_matrices, copy_steps
from reference_solutions.dynamics.rayleigh import rayleigh_coefficients
from reference_solutions.errors import ModelError, ProblemError
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain

_MOST_ASKED_ELEMENTS = 4


class MassMatrix(Problem):
    """The structure needs no supports, and without `rayleigh` no stiffness. DOFs without mass stay."""

    model: Model
    rayleigh: Rayleigh | None = None

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        elements = [name for name, step in chain.parts.items() if step.stem == "m_glob"]
        wanted = [*(elements if len(elements) <= _MOST_ASKED_ELEMENTS else ()), "M_sys", "rayleigh", "C_sys"]
        return tuple(name for name in wanted if name in chain.parts)

    def check_model(self, numbers: Arithmetic) -> None:
        model = self.model if self.rayleigh else _with_some_stiffness(self.model)
        try:
            _check_without_supports(model, numbers)
        except ProblemError as error:
            error.args = (f"model: {error}",)
            raise
        if self.rayleigh:
            self.rayleigh.check(numbers)

    def awkward(self, numbers: Arithmetic) -> bool:
        return self.model.body.awkward(numbers)

    def warnings(self, numbers: Arithmetic) -> list[str]:
        if not (fit := self.rayleigh):
            return []
        if min(rayleigh_coefficients(fit.circular_frequencies(numbers), fit.shares(numbers))) > -1e-12:
            return []
        return ["rayleigh: a coefficient is negative, so some frequencies are driven and not damped"]

    def chain(self, numbers: Arithmetic) -> Chain:
        whole = Chain()
        dofs = add_free_matrices(whole, self.model, numbers)
        if self.rayleigh:
            add_damping(whole, self.rayleigh, dofs, numbers)
            return whole
        masses = Chain()
        copy_steps(whole, masses, "M_sys")
        return masses


def _with_some_stiffness(model: Model) -> Model:
    """Lets the structure's own checks pass over the stiffnesses that the file leaves out."""
    section = model.body.section
    missing = {key: 1 for key in ("E", "EA", "EI") if getattr(section, key, 0) is None}
    missing |= {"nu": 0} if getattr(section, "nu", 0) is None else {}
    return model.changed(body=model.body.changed(section=section.changed(**missing)))


def _check_without_supports(model: Model, numbers: Arithmetic) -> None:
    try:
        model.body.check_model(numbers)
    except ModelError as error:
        if error.code != "mechanism":
            raise
    model.check_masses(numbers)
