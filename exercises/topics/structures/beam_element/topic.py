from exercises.topic import Figures, Topic
from exercises.topics.structures.beam_element.families import FAMILIES
from exercises.topics.structures.beam_element.mistakes import mistakes
from exercises.topics.structures.beam_element.statement import statement
from exercises.topics.structures.laws import LAWS
from reference_solutions.structures.beam_element import BeamElement


def _figures() -> Figures[BeamElement]:
    from exercises.topics.structures.beam_element.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"beam-element": BeamElement},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
