"""Turns the result of a check into the records that are kept."""

from exercises.key import Key
from exercises.wording.statement import part_title
from grader.course.assignment import Exercise
from grader.course.causes import GENERAL, is_telling
from grader.course.overrides import Override
from grader.course.records import CHECKER_VERSION, PartRecord, ProblemRecord
from grader.course.rules import GRADING_KEYS, course_stems, stem_of
from grader.results import CheckResult, Finding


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
        checker=CHECKER_VERSION,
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
            places=_places(key, name, result),
        )
        for name, part in result.parts.items()
    }


def _places(key: Key, name: str, result: CheckResult) -> dict[str, list[str]]:
    places: dict[str, list[str]] = {}
    for finding in result.parts[name].findings:
        if finding.rank == 1 and finding.code in GENERAL and is_telling(finding):
            step = stem_of(key, finding.step or _origin(finding, name, result))
            place = finding.datum or key.problem.conventions.name_of(step, None)
            places.setdefault(finding.code, []).append(place)
    return places


def _origin(finding: Finding, name: str, result: CheckResult) -> str:
    """An asked part pays for a mistake in the working, and repeats its finding."""
    for earlier, part in (result.working or {}).items():
        if any(each.rank == 1 and each.code == finding.code for each in part.findings):
            return earlier
    return name
