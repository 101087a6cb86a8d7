from exercises.topic import Figures, Topic
from exercises.topics.plates.laws import LAWS
from exercises.topics.plates.plate.families import FAMILIES
from exercises.topics.plates.plate.mistakes import mistakes
from exercises.topics.plates.plate.statement import statement
from reference_solutions.plates.plate import Plate
from reference_solutions.plates.plate_element import PlateElement


def _figures() -> Figures[Plate | PlateElement]:
    from exercises.topics.plates.plate.figure import figure

    return Figures(figure)


TOPIC = Topic(
    kinds={"plate": Plate, "plate-element": PlateElement},
    families=FAMILIES,
    statement=statement,
    figures=_figures,
    mistakes=mistakes,
    laws=LAWS,
)
