"""Issues an assignment: every student gets variants, and what was issued before stays as it is."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path

from exercises.registry import validated_problem
from grader.course.assignment import Exercise, Plan, read_plan
from grader.course.issued import Folder, Manifest
from grader.course.lms.roster import read_roster
from grader.course.reissuing import check_weights, refuse_changes, update_rules
from grader.course.spacing import Data, Spacing, placed_data
from grader.course.student import Student
from grader.course.variants import Variant, can_vary, digest_of, draw_variant, draws_for
from grader.course.workers import in_parallel, sweep
from grader.errors import GraderError, naming
from grader.files.problems import toml_text
from grader.files.writing import write_whole

_MOST_NAMED = 8


@dataclass
class Issue:
    """What one run did. `notes` and `warnings` are for the instructor."""

    manifest: Manifest
    added: list[Student]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def issue(assignment: Path, roster_file: Path, folder: Folder) -> Issue:
    plan, roster = read_plan(assignment), read_roster(roster_file)
    before = folder.manifest() if folder.is_issued else Manifest(plan=plan)
    with naming(assignment):
        refuse_changes(before.plan, plan)
        check_weights(plan)
    with naming(roster_file):
        kept, added = enrolled(before.students, roster.students)
    manifest = Manifest(plan=plan, source=folder.way_to(assignment), students=kept + added)
    done = Issue(manifest, added, [*roster.notes])
    if left := len(manifest.students) - len(roster.students):
        done.notes.append(f"Students who are no longer on the roster, and keep their problems: {left}.")
    sweep(folder.path)
    with naming(assignment):
        done.notes += update_rules(folder, before, plan)
        if added:
            _write_variants(folder, done, kept)
    # Until this is saved, a second run draws the same variants again from the same secret.
    folder.save(manifest)
    return done


def enrolled(issued: list[Student], roster: list[Student]) -> tuple[list[Student], list[Student]]:
    """The students who have variants, with their names brought up to date, and those who have none yet."""
    known = {student.id.casefold(): student for student in issued}
    by_alias = {alias.casefold(): student for student in issued for alias in student.aliases}
    listed = {student.id.casefold() for student in roster}
    unpadded = {name.lstrip("0"): student for name, student in known.items() if name not in listed}
    added = []
    for student in roster:
        if (same := known.get(student.id.casefold())) is not None:
            aliases = tuple(dict.fromkeys((*same.aliases, *student.aliases)))
            known[same.id.casefold()] = replace(same, name=student.name or same.name, aliases=aliases)
            continue
        for name in map(str.casefold, (student.id, *student.aliases)):
            earlier = known.get(name) or by_alias.get(name) or unpadded.get(name.lstrip("0"))
            if earlier and earlier.id.casefold() not in listed and _is_same_name(earlier, student):
                raise GraderError(
                    f"{student.name or 'a student'} has the id {student.id} here, but was issued problems as "
                    f"{earlier.id}; use the same ids as before, so that nobody gets a second variant"
                )
        added.append(student)
    return list(known.values()), added


def _is_same_name(first: Student, second: Student) -> bool:
    one, other = (set(each.name.casefold().replace(",", " ").split()) for each in (first, second))
    return one == other or not (one and other)


def _with_data(variant: Variant) -> tuple[Variant, Data]:
    return variant, placed_data(validated_problem(variant.tables))


def _first_draws(plan: Plan, secret: str, student: Student) -> list[tuple[Variant, Data]]:
    return [_with_data(draw_variant(exercise, secret, student.id)) for exercise in plan.exercises]


def _issued_data(folder: Folder, plan: Plan, student: Student) -> list[tuple[str, Data]]:
    """The digest and the data of each of a student's variants."""
    found = []
    for exercise in plan.exercises:
        tables = folder.tables(student, exercise.id)
        with naming(folder.problem(student, exercise.id)):
            found.append((digest_of(tables), placed_data(validated_problem(tables))))
    return found


def _spacings(folder: Folder, manifest: Manifest, kept: list[Student]) -> dict[str, Spacing]:
    spacings = {each.id: Spacing(len(manifest.students)) for each in manifest.plan.exercises}
    for own in in_parallel(partial(_issued_data, folder, manifest.plan), kept, "Reading issued problems"):
        for spacing, (digest, data) in zip(spacings.values(), own, strict=True):
            spacing.add(digest, data)
    return spacings


def _write_variants(folder: Folder, done: Issue, kept: list[Student]) -> None:
    plan, secret = done.manifest.plan, folder.secret()
    spacings = _spacings(folder, done.manifest, kept)
    # The students by problem, and by the distance to the nearest classmate.
    at_distance: dict[tuple[str, int], list[str]] = defaultdict(list)
    remarks: Counter[tuple[str, str]] = Counter()
    drawn = in_parallel(partial(_first_draws, plan, secret), done.added, "Drawing problems")
    for student, firsts in zip(done.added, drawn, strict=True):
        for exercise, first in zip(plan.exercises, firsts, strict=True):
            further = map(_with_data, draws_for(exercise, secret, student.id, start=1))
            variant, distance = spacings[exercise.id].take(chain([first], further))
            at_distance[exercise.id, distance].append(student.id)
            remarks.update((exercise.id, remark) for remark in variant.warnings[:1])
            tables = exercise.rules.applied(variant.tables, variant.asked)
            write_whole(folder.problem(student, exercise.id), toml_text(tables))
    for exercise in plan.exercises:
        if sharing := at_distance[exercise.id, 0]:
            done.warnings.append(_shared(exercise, sharing, len(spacings[exercise.id].digests)))
        elif close := at_distance[exercise.id, 1]:
            done.notes.append(
                f"Problem {exercise.id} has too few variants to keep all apart. "
                f"Students who are a single datum from a classmate: {len(close)}."
            )
    for (name, remark), count in remarks.most_common(_MOST_NAMED):
        done.warnings.append(f"problem {name}, for {count} students: {remark}")


def _shared(exercise: Exercise, students: list[str], variants: int) -> str:
    if not can_vary(exercise):
        return f"problem {exercise.id} has no `parameters`, so every student gets the same one"
    named = ", ".join(students[:_MOST_NAMED]) + ", ..." * (len(students) > _MOST_NAMED)
    return (
        f"problem {exercise.id}: only {variants} different variants were found, so {len(students)} students "
        f"get the same one as a classmate ({named})"
    )
