from functools import partial

from exercises.mistakes.laws import constant_sum
from exercises.topic import Figures, Topic
from exercises.topics.numerics.quadrature.families import FAMILIES
from exercises.topics.numerics.quadrature.mistakes import mistakes
from exercises.topics.numerics.quadrature.statement import statement
from reference_solutions.numerics.quadrature import Quadrature


def _figures() -> Figures[Quadrature]:
    from exercises.topics.numerics.quadrature.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"quadrature": Quadrature},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws={"rule_weights": partial(constant_sum, "weights")},
)
