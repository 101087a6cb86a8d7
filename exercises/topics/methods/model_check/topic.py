from exercises.topic import Figures, Topic
from exercises.topics.methods.model_check.families import FAMILIES
from exercises.topics.methods.model_check.mistakes import mistakes
from exercises.topics.methods.model_check.statement import right_choice, statement
from reference_solutions.methods.model_check import ModelCheck


def _figures() -> Figures[ModelCheck]:
    from exercises.topics.methods.model_check.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"model-check": ModelCheck},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    right_choice=right_choice,
)
