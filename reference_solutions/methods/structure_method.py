"""What methods share that reach the displacements of a beam or a frame by a way of their own."""

from collections.abc import Callable, Iterator
from typing import Any, Literal, Self

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.chain import Chain
from reference_solutions.structures import system
from reference_solutions.structures.frame import Beam, Frame, add_member_forces
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.tables import Load


class StructureMethod(Frame):
    """The statement fixes the DOFs, since the method's parts mean nothing on other ones."""

    structure: Literal["beam", "frame"] = "frame"

    @property
    def components(self) -> tuple[str, ...]:  # type: ignore[override]
        return (Beam if self.structure == "beam" else Frame).components

    def plain(self) -> Frame:
        """The same structure as a problem for the plain stiffness method."""
        keys: dict[str, Any] = {name: getattr(self, name) for name in Frame.model_fields}
        keys |= {"kind": self.structure, "ask": None, "points": {}}
        return (Beam if self.structure == "beam" else Frame).model_construct(**keys)

    def check_load(self, load: Load) -> None:
        try:
            self.plain().check_load(load)
        except ValueError as error:
            raise ValueError(str(error).replace("kind =", "structure =")) from None

    def check_model(self, numbers: Arithmetic) -> None:
        try:
            self.plain().check_model(numbers)
        except ValueError as error:
            error.args = (str(error).replace("kind =", "structure ="),)
            raise

    def other_models(self) -> Iterator[Self]:
        return iter(())

    def with_own_dofs(self, names: tuple[str, ...]) -> Self | None:
        return None


def add_closing_steps(
    problem: Frame, chain: Chain, freedom: Freedom, displacements: Callable[..., Array], *needs: str
) -> None:
    """`u` as the method finds it from `needs`, and then the reactions and the forces in the members."""
    system.add_solution(chain, freedom)
    u = chain.steps["u"]
    u.compute, u.needs, u.wording, u.inversion = displacements, needs, f"{problem.kind}_u", None
    add_member_forces(problem, chain, freedom)


def freedom_of(structure: Frame, numbers: Arithmetic) -> Freedom:
    return Freedom(Geometry(structure, numbers))
