"""The wording of problems on quadrature."""

from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.numerics.quadrature import HIGHEST_ORDER, Quadrature, Rule, reference_rule


def statement(problem: Quadrature) -> Statement:
    region = "rectangle" if problem.y else "interval"
    order = Text(f"table.rule.{problem.rule}")
    limits = DataTable(
        Text("table.rule.limits"),
        [Text("table.rule.variable"), Text("table.from"), Text("table.to"), order],
        [[name, *map(datum, ends), str(problem.orders[name])] for name, ends in problem.limits.items()],
    )
    function = "f(x, y)" if problem.y else "f(x)"
    integrand = DataTable(Text("table.rule.integrand"), [function], [[datum(problem.integrand)]])
    notes: list[Words] = [Text(f"convention.rule_{region}"), Text("convention.rule_weights")]
    if "least_order" in (problem.ask or ()):
        notes.append(Text(f"convention.least_order_{region}", counted=Text(f"word.rule_{problem.rule}")))
    return Statement(
        Text("kind.quadrature.title"),
        Text(f"kind.quadrature.{problem.rule}"),
        [integrand, limits, _rules(problem.rule, order)],
        notes,
    )


def _rules(rule: Rule, heading: Text) -> DataTable:
    """Every order of the rule, as a formula sheet has it."""
    rows = []
    for order in range(1, HIGHEST_ORDER[rule] + 1):
        points, weights = (values[len(values) // 2 :] for values in reference_rule(rule, order, Arithmetic()))
        for index, (point, weight) in enumerate(zip(points, weights, strict=True)):
            rows.append(["" if index else str(order), f"±{point:.6g}" if point else "0", f"{weight:.6g}"])
    return DataTable(Text("table.rule.reference"), [heading, "ξ", "w"], rows)
