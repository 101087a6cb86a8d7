from exercises.topic import Figures, Topic
from exercises.topics.structures.frame_element.families import FAMILIES
from exercises.topics.structures.frame_element.mistakes import mistakes
from exercises.topics.structures.frame_element.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.structures.frame_element import FrameElement


def _figures() -> Figures[FrameElement]:
    from exercises.topics.structures.frame_element.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"frame-element": FrameElement},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
