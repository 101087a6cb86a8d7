from exercises.topic import Figures, Topic
from exercises.topics.numerics.steepest_descent.families import FAMILIES
from exercises.topics.numerics.steepest_descent.mistakes import mistakes
from exercises.topics.numerics.steepest_descent.statement import statement
from reference_solutions.numerics.steepest_descent import SteepestDescent


def _figures() -> Figures[SteepestDescent]:
    from exercises.topics.numerics.steepest_descent.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"steepest-descent": SteepestDescent},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
)
