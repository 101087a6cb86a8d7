"""The wording of problems on steepest descent."""

from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum
from reference_solutions.numerics.steepest_descent import SteepestDescent


def statement(problem: SteepestDescent) -> Statement:
    size = len(problem.b)
    header: list[Words] = [Text("table.descent.column", number=number + 1) for number in range(size)]
    rows = [
        [datum(entry) for entry in (*row, b, start)]
        for row, b, start in zip(problem.A, problem.b, problem.start or (0,) * size, strict=True)
    ]
    notes: list[Words] = [Text("convention.descent")]
    if not problem.ask or not {"error_norms", "residual_norms"}.isdisjoint(problem.ask):
        notes.append(Text("convention.descent_norms", last=problem.steps))
    return Statement(
        Text("kind.steepest-descent.title"),
        Text("kind.steepest-descent.task", last=problem.steps),
        [DataTable(Text("table.descent.title"), [*header, "b", "x_0"], rows)],
        notes,
    )
