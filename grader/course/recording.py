"""Turns the result of a check into the records that are kept."""

from exercises.key import Key
from exercises.statement import part_title
from grader.course.assignment import Exercise
from grader.course.overrides import Override
from grader.course.records import PartRecord, ProblemRecord
from grader.course.rules import GRADING_KEYS, course_stems
from grader.results import CheckResult


def points_for(score: float, worth: float) -> float:
    return round(score * worth, 2)


def problem_record(
    exercise: Exercise, key: Key, result: CheckResult | None, override: Override | None
) -> ProblemRecord:
    checked = points_for(result.score, exercise.points) if result else 0
    return ProblemRecord(
        points=exercise.points,
        checked=checked,
        earned=override.points if override else checked,
        overridden=override is not None,
        reason=override.reason if override else "",
        rules=key.problem.model_dump(include=set(GRADING_KEYS)),
        parts=part_records(key, result) if result else {},
    )


def part_records(key: Key, result: CheckResult) -> dict[str, PartRecord]:
    """Instructors read these, so the parts go by the course's names."""
    stems = course_stems(key)
    return {
        key.name_of(name): PartRecord(
            stem=stems[name],
            title=part_title(key.chain.steps[name])(),
            status=part.status,
            credit=part.credit,
            weight=part.points,
            codes=[finding.code for finding in part.findings if finding.rank == 1],
        )
        for name, part in result.parts.items()
    }
