"""What the parts of plates must obey."""

from functools import partial

from exercises.mistakes.laws import Law, Laws, constant_sum, row_labels
from exercises.topics.structures import laws as structures
from exercises.topics.structures.laws import picking, rigid_motion
from reference_solutions.steps.chain import Chain, Step


def _row_sums(name: str, chain: Chain, step: Step) -> Law:
    return Law(name, lambda values, _: values, row_labels(step))


def _resultants(chain: Chain, step: Step) -> Law:
    along = picking(row_labels(step), "uv")
    return Law("resultant", lambda forces, _: along * forces, ("ΣFx", "ΣFy"))


LAWS: Laws = {
    "reactions": structures.LAWS["reactions"],
    "plate_F_eq": _resultants,
    "plate_k_glob": partial(rigid_motion, "rigid-force"),
    "plate_B": partial(rigid_motion, "rigid-strain"),
    **dict.fromkeys(("plate_h", "mapping_h"), partial(constant_sum, "unity")),
    "mapping_dh": partial(_row_sums, "slopes"),
}
