from exercises.topic import Figures, Topic
from exercises.topics.structures.laws import LAWS
from exercises.topics.structures.truss.families import FAMILIES
from exercises.topics.structures.truss.mistakes import mistakes
from exercises.topics.structures.truss.statement import statement
from reference_solutions.structures.truss import Truss
from reference_solutions.structures.truss_element import TrussElement


def _figures() -> Figures[Truss | TrussElement]:
    from exercises.topics.structures.truss.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"truss": Truss, "truss-element": TrussElement},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
