from exercises.topic import Figures, Topic
from exercises.topics.structures.frame.families import FAMILIES
from exercises.topics.structures.frame.mistakes import mistakes
from exercises.topics.structures.frame.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.structures.frame import Beam, Frame


def _figures() -> Figures[Frame]:
    from exercises.topics.structures.frame.figure import figure, plots

    return Figures(figure, plots)


TOPIC = Topic(
    kinds={"beam": Beam, "frame": Frame},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
