from exercises.topic import Figures, Topic
from exercises.topics.methods.symmetry.families import FAMILIES
from exercises.topics.methods.symmetry.mistakes import mistakes
from exercises.topics.methods.symmetry.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.methods.symmetry import Symmetry


def _figures() -> Figures[Symmetry]:
    from exercises.topics.methods.plain_figure import plots
    from exercises.topics.methods.symmetry.figure import figure

    return Figures(figure, plots)


TOPIC = Topic(
    kinds={"symmetry": Symmetry},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
