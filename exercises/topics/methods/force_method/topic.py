from exercises.topic import Figures, Topic
from exercises.topics.methods.force_method.families import FAMILIES
from exercises.topics.methods.force_method.mistakes import mistakes
from exercises.topics.methods.force_method.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.methods.force_method import ForceMethod


def _figures() -> Figures[ForceMethod]:
    from exercises.topics.methods.force_method.figure import figure
    from exercises.topics.methods.plain_figure import plots

    return Figures(figure, plots)


TOPIC = Topic(
    kinds={"force-method": ForceMethod},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
