"""The wording of a model to be checked: its data as usual, and the faults to choose from."""

from exercises.registry import topic_of
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words
from reference_solutions.methods.model_check import FAULTS, ModelCheck


def statement(problem: ModelCheck) -> Statement:
    model = problem.shown_model()
    rows: list[list[Words]] = [
        [str(number), Text(f"fault.{code}.name"), Text(f"fault.{code}.place")]
        for number, code in enumerate(FAULTS, start=1)
    ]
    choices = DataTable(Text("fault.choices"), ["fault", Text("fault.meaning"), "place"], rows)
    tables = [*topic_of(model.kind).statement(model).tables, choices]
    task = Text("kind.model-check.task", model=Text(f"fault.model.{model.kind}"))
    return Statement(Text("kind.model-check.title"), task, tables, [Text("fault.how")], is_calculation=False)


def right_choice(problem: ModelCheck, part: str) -> Words:
    code = problem.fault().code
    if part == "fault":
        return Text(f"fault.{code}.name")
    first = problem.faulty_places()[0]
    return Text("place.node", id=first) if FAULTS[code] == "node" else Text("place.element", ids=first)
