"""From the answers of a sheet to the verdict on each part."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from exercises.key import Key
from grader.checking.comparing import Answers, right_parts
from grader.checking.verdict import Verdict

if TYPE_CHECKING:
    from grader.checking.faults import Kind


def marked(key: Key, answers: Answers, kinds: "Sequence[Kind] | None" = None) -> dict[str, Verdict]:
    """The verdicts, in the order of the calculation. `kinds` are the faults to look for, by default all."""
    answers = {name: answers[name] for name in key.chain.parts if name in answers}
    with np.errstate(all="ignore"):
        right = right_parts(key, answers)
        if len(right) == len(answers):
            return {name: Verdict("correct") for name in answers}
        # A right sheet has no story, so it need not wait for the search to load.
        from grader.checking.story_marking import marked_by_story

        return marked_by_story(key, answers, right, kinds)
