from exercises.topic import Figures, Topic
from exercises.topics.plates.laws import LAWS
from exercises.topics.plates.shape_functions.families import FAMILIES
from exercises.topics.plates.shape_functions.mistakes import mistakes
from exercises.topics.plates.shape_functions.statement import statement
from reference_solutions.plates.shape_functions import ShapeFunctions


def _figures() -> Figures[ShapeFunctions]:
    from exercises.topics.plates.shape_functions.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"shape-functions": ShapeFunctions},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
