"""Which findings tell what a student did wrong, and which of those belong to no topic."""

from grader.checking.verdict import DESCRIPTIONS
from grader.results import Finding

# These can happen in any problem, and are in no topic's catalogue of mistakes.
GENERAL = DESCRIPTIONS | {
    "axis-reversed",
    "data-misread",
    "dof-order",
    "entries-exchanged",
    "rounding",
    "sign-flipped",
    "signs-dropped",
    "term-doubled",
    "term-halved",
    "term-omitted",
    "term-sign",
    "transposed",
    "unit-scale",
    "wrong-angle",
    "wrong-inverse",
    "wrong-power",
}


def is_telling(finding: Finding) -> bool:
    """Whether it names a cause, or at least the step that went wrong."""
    is_located = finding.step or finding.element or finding.elements or finding.code == "not-solved"
    return finding.code not in DESCRIPTIONS or bool(is_located)
