from exercises.topic import Figures, Topic
from exercises.topics.methods.slope_deflection.families import FAMILIES
from exercises.topics.methods.slope_deflection.mistakes import mistakes
from exercises.topics.methods.slope_deflection.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.methods.slope_deflection import SlopeDeflection


def _figures() -> Figures[SlopeDeflection]:
    from exercises.topics.methods.plain_figure import figure, plots

    return Figures(figure, plots)


TOPIC = Topic(
    kinds={"slope-deflection": SlopeDeflection},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
