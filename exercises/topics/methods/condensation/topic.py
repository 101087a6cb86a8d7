from exercises.topic import Figures, Topic
from exercises.topics.methods.condensation.families import FAMILIES
from exercises.topics.methods.condensation.mistakes import mistakes
from exercises.topics.methods.condensation.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.methods.condensation import Condensation


def _figures() -> Figures[Condensation]:
    from exercises.topics.methods.plain_figure import figure, plots

    return Figures(figure, plots)


TOPIC = Topic(
    kinds={"condensation": Condensation},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
