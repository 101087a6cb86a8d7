"""The families `beam`, `frame` and `sway-frame`."""

from exercises.generating.family import Family
from exercises.topics.structures.frame.beams import draw_beam
from exercises.topics.structures.frame.frames import draw_frame
from exercises.topics.structures.frame.sway_frames import draw_sway_frame

_BENDING = (
    "fixed-end-sign",
    "fixed-end-omitted",
    "fixed-end-formula",
    "fixed-end-not-added-back",
    "moment-sign",
    "element-omitted",
    "load-sign",
)
FAMILIES = (
    Family("beam", "beam", draw_beam, (*_BENDING, "assembly-overwrite")),
    Family("frame", "frame", draw_frame, (*_BENDING, "assembly-overwrite", "rotation-sign", "not-rotated")),
    Family("sway-frame", "frame", draw_sway_frame, (*_BENDING, "not-rotated")),
)
