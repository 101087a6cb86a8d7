"""A faulty model whose fault the student must find. The key comes from the solver's own checks."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Self

from pydantic import PlainSerializer, PlainValidator, ValidationInfo, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.errors import ModelError, ProblemError
from reference_solutions.plates.plate import Plate
from reference_solutions.schema.fields import known_names
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.validation import validated_as
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.frame import Beam, Frame
from reference_solutions.structures.truss import Truss

# The faults in the order of the sheet, each with what its place is.
FAULTS = {
    "unconnected-node": "node",
    "unshared-nodes": "element",
    "missing-stiffness": "element",
    "zero-length": "element",
    "inverted-element": "element",
    "mechanism": "node",
}
_KINDS: dict[str, type[Problem]] = {"truss": Truss, "beam": Beam, "frame": Frame, "plate": Plate}
_NOWHERE = -1


def _model(tables: Any, info: ValidationInfo) -> Problem:
    if not isinstance(tables, dict) or str(tables.get("kind")).lower() not in _KINDS:
        raise ValueError(f"expected a table whose `kind` is one of {', '.join(_KINDS)}")
    return validated_as(_KINDS, _KINDS.__getitem__, tables, tuple(known_names(info)))


def _tables(model: Problem) -> dict[str, Any]:
    return model.model_dump(mode="json", exclude_unset=True, exclude_none=True, by_alias=True)


class ModelCheck(Problem):
    model: Annotated[Problem, PlainValidator(_model), PlainSerializer(_tables)]

    @model_validator(mode="after")
    def _is_numeric(self) -> Self:
        if self.symbols or self.model.symbols:
            raise ValueError("symbols: a model to be checked is given in numbers")
        return self

    def shown_model(self) -> Problem:
        """The model in the units and conventions of the problem."""
        return self.model.changed(units=self.model.units or self.units, conventions=self.conventions)

    def fault(self) -> ModelError:
        try:
            self.model.check_model(Arithmetic())
        except ModelError as error:
            if error.code in FAULTS:
                return error
            raise
        raise ProblemError("model: it is sound, so there is no fault to find")

    def check_model(self, numbers: Arithmetic) -> None:
        self.fault()

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return ("fault", "place")

    def place_numbers(self, what: str) -> dict[str, int]:
        """The number that stands for each node or element: its id, or its position where ids are names."""
        ids = [entry.id for entry in getattr(self.model, f"{what}s")]
        numbered = all(name.isdecimal() for name in ids)
        return {name: int(name) if numbered else position for position, name in enumerate(ids, start=1)}

    def faulty_places(self) -> list[str]:
        """Any one of these is a right answer: of a mechanism, every node that moves."""
        fault = self.fault()
        named = [dof_named(dof).node for dof in fault.places] if fault.code == "mechanism" else fault.places
        return list(dict.fromkeys(named))

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, code, faulty = Chain(), self.fault().code, self.faulty_places()
        what = FAULTS[code]
        numbered = self.place_numbers(what)
        places = {
            name: numbered[faulty[0]] if name in faulty else number for name, number in numbered.items()
        }
        words = {
            f"{other} {name}": _NOWHERE for other in ("node", "element") for name in self.place_numbers(other)
        }
        words |= {prefix + name: number for name, number in places.items() for prefix in ("", f"{what} ")}
        if what == "node":
            words |= {f"{c}_{name}": number for name, number in places.items() for c in ("u", "v", "phi")}
        else:
            pairs = ((ends, places[element]) for element, *ends in self.model.element_ends())
            named = {
                joint.join(ends[::way]): number
                for ends, number in pairs
                for way in (1, -1)
                for joint in ("", "-")
            }
            words = {
                prefix + name: number for name, number in named.items() for prefix in ("", "element ")
            } | words
        faults = tuple((name, number) for number, name in enumerate(FAULTS, start=1))
        for name, value, choices in (
            ("fault", dict(faults)[code], faults),
            ("place", places[faulty[0]], tuple(words.items())),
        ):
            layout = Layout(whole=True, words=choices)
            chain.part(name, partial(numbers, value), layout=partial(replace, layout), rounded=False)
        return chain
