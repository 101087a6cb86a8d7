"""The pens and colours that figures share, so that one thing looks the same in every topic."""

from dataclasses import dataclass

BLACK, WHITE, GREY = "#000", "#fff", "#666"
BLUE, RED, GREEN = "#17468f", "#9c1c1c", "#1d6b3a"
MASS_FILL = "#bbb"


@dataclass(frozen=True)
class Pen:
    """Labels keep off what a pen draws, unless it is `faint`. Higher layers cover lower ones."""

    width: float = 1.1
    colour: str = BLACK
    dashes: str = ""
    layer: int = 1
    faint: bool = False

    def attributes(self, fill: str) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        return f'fill="{fill}" stroke="{self.colour}" stroke-width="{self.width:g}"{dashes}'


PLAIN, THIN, THICK = Pen(), Pen(0.6), Pen(2.2)
GUIDE = Pen(0.6, dashes="4 3")
FAINT_GUIDE = Pen(0.7, GREY, dashes="4 3", layer=0, faint=True)
DOF = Pen(1.0, BLUE)
DEFORMED = Pen(1.2, "#5b7fb8", dashes="6 3", layer=0, faint=True)
