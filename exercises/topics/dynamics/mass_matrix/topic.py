from exercises.topic import Figures, Topic
from exercises.topics.dynamics.laws import LAWS
from exercises.topics.dynamics.mass_matrix.families import FAMILIES
from exercises.topics.dynamics.mass_matrix.mistakes import mistakes
from exercises.topics.dynamics.mass_matrix.statement import statement
from reference_solutions.dynamics.mass_matrix import MassMatrix


def _figures() -> Figures[MassMatrix]:
    from exercises.topics.dynamics.mass_matrix.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"mass-matrix": MassMatrix},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
