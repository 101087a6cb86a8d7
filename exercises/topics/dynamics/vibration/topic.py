from exercises.topic import Figures, Topic
from exercises.topics.dynamics.laws import LAWS
from exercises.topics.dynamics.vibration.families import FAMILIES
from exercises.topics.dynamics.vibration.mistakes import mistakes
from exercises.topics.dynamics.vibration.statement import statement
from reference_solutions.dynamics.vibration import Dynamics


def _figures() -> Figures[Dynamics]:
    from exercises.topics.dynamics.vibration.figure import figure, plots

    return Figures(figure, plots)


TOPIC = Topic(
    kinds={"dynamics": Dynamics},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
