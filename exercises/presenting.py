"""The words and drawings of any problem, as its topic gives them."""

from exercises.key import Key
from exercises.registry import topic_of
from exercises.wording import Text
from exercises.wording.statement import Statement, Words
from reference_solutions.schema.problem import Problem


def statement_of(key: Key) -> Statement:
    problem = key.problem
    statement = key.topic.statement(problem)
    statement.title, statement.task = problem.title or statement.title, problem.text or statement.task
    statement.tables = [table for table in statement.tables if table.rows]
    if not statement.is_calculation:
        return statement
    if problem.units:
        statement.conventions.append(
            Text("convention.units", force=problem.units.force, length=problem.units.length)
        )
    if problem.symbols:
        statement.conventions.append(Text("convention.symbols", names=problem.symbols))
    if key.figures:
        wording = "decimals" if key.points[0] else "figures"
        statement.conventions.append(Text(f"convention.{wording}", figures=key.figures))
    return statement


def figure_of(problem: Problem, solved: bool = False) -> str | None:
    """An SVG drawing, where one helps. Unless `solved`, it gives no answer away."""
    return topic_of(problem.kind).figures().figure(problem, solved)


def plots_of(problem: Problem) -> list[tuple[Text, str]]:
    """Further drawings of the solution with their captions, such as the diagrams of section forces."""
    plots = topic_of(problem.kind).figures().plots
    return plots(problem) if plots else []


def right_choice(key: Key, part: str) -> Words | None:
    """The key of a part that is a choice, in words."""
    in_words = key.topic.right_choice
    return in_words(key.problem, part) if in_words and key.layout(part).words else None
