"""What may change in an assignment after it is issued, and what may not."""

from functools import partial
from pathlib import Path

from exercises.screening.fairness import blunt_settings
from grader.course.assignment import Exercise, Origin, Plan, read_plan
from grader.course.issued import Folder, Manifest
from grader.course.rules import stems_of
from grader.course.student import Student
from grader.course.variants import draw_variant
from grader.course.workers import in_parallel
from grader.errors import GraderError, naming
from grader.files.problems import toml_text
from grader.files.writing import write_whole
from reference_solutions.errors import suggestion

_SAMPLES = 12


def refuse_changes(issued: Plan, plan: Plan) -> None:
    before, after = ({each.id: each.origin for each in one.exercises} for one in (issued, plan))
    reasons = [f"problem {name} was issued, and is now missing" for name in before if name not in after]
    reasons += [
        f"problem {name} is new, and is not on the issued sheets" for name in after if name not in before
    ]
    for name in (name for name in before if name in after):
        reasons += [f"problem {name}: {reason}" for reason in _differences(before[name], after[name])]
    if reasons:
        advice = (
            "only tolerance, figures, points, weights and partial_credit may change once problems are issued"
        )
        raise GraderError("\n".join([*reasons, f"{advice}; undo the edit, or issue into a new folder"]))


def _differences(before: Origin, after: Origin) -> list[str]:
    found = [
        f"`{key}` was {old or 'not set'}, and is now {getattr(after, key) or 'not set'}"
        for key, old in before
        if key != "tables" and old != getattr(after, key)
    ]
    old, new = before.tables or {}, after.tables or {}
    if old and new and (keys := [key for key in old | new if old.get(key) != new.get(key)]):
        found.append(f"its file has changed in {', '.join(f'`{key}`' for key in keys)}")
    return found


def check_weights(plan: Plan) -> None:
    """A weight must name a part that some problem with that weight asks for, and leave each problem some points."""
    asked: dict[str, set[str]] = {}
    for exercise in (each for each in plan.exercises if each.rules.weights):
        weights = exercise.rules.weights
        for sample in range(_SAMPLES):
            stems = draw_variant(exercise, "sample", str(sample)).asked
            if not any(weights.get(part, weights.get(stem, 1)) for part, stem in stems.items()):
                raise GraderError(
                    f"problem {exercise.id}: weights: at least one asked part must be worth something"
                )
            for name in weights:
                asked.setdefault(name, set()).update(stems, stems.values())
            if all(name in asked[name] for name in weights):
                break
    for name, known in asked.items():
        if name not in known:
            raise GraderError(f"weights: no problem asks for '{name[:40]}'{suggestion(name, sorted(known))}")


def update_rules(folder: Folder, issued: Manifest, plan: Plan) -> list[str]:
    """Writes changed grading keys into the issued problem files, so that `check` and `grade` agree."""
    before = {each.id: each.rules.model_dump() for each in issued.plan.exercises}
    unfinished = folder.path / "rules-changing.txt"
    changed = [
        each for each in plan.exercises if unfinished.exists() or each.rules.model_dump() != before[each.id]
    ]
    if not (changed and issued.students):
        return []
    write_whole(unfinished, "A run was stopped while it changed the grading keys. Run it again.\n")
    for _ in in_parallel(partial(_rewrite, folder, changed), issued.students, "Changing the grading keys"):
        pass
    folder.save(issued.model_copy(update={"plan": plan}))
    unfinished.unlink()
    notes = [f"The grading keys of {', '.join(each.id for each in changed)} have changed."]
    samples = {each.id: folder.key(issued.students[0], each.id) for each in changed}
    return notes + [
        f"Problem {name}: {each}." for name, key in samples.items() for each in blunt_settings(key)
    ]


def _rewrite(folder: Folder, exercises: list[Exercise], student: Student) -> None:
    for exercise in exercises:
        stems = stems_of(folder.key(student, exercise.id)) if exercise.rules.weights else {}
        text = toml_text(exercise.rules.applied(folder.tables(student, exercise.id), stems))
        write_whole(path := folder.problem(student, exercise.id), text)
        if (handed_out := folder.handouts(student) / path.name).exists():
            write_whole(handed_out, text)


def _current_plan(issued: Plan, source: Path) -> tuple[Plan, list[str]]:
    """A file that now holds other problems is passed over. One that is faulty is not: it may hold new keys."""
    plan = read_plan(source)
    try:
        refuse_changes(issued, plan)
    except GraderError as error:
        cause = str(error).splitlines()[0]
        return issued, [f"{source.name} and its grading keys are ignored, as it no longer fits: {cause}."]
    if plan.model_dump() != issued.model_dump():
        with naming(source):
            check_weights(plan)
    return plan, []


def with_current_rules(folder: Folder) -> tuple[Manifest, list[str]]:
    """The issued assignment under the grading keys that its file holds today, and what the instructor should know."""
    issued = folder.manifest()
    plan = issued.plan
    notes: list[str] = []
    if (source := (folder.path / issued.source).resolve()).is_file():
        try:
            plan, notes = _current_plan(plan, source)
        except GraderError as error:
            raise GraderError(
                f"{error}\nmend the file, or move it away to keep the grading keys as they are"
            ) from None
    elif issued.source:
        notes.append(f"The grading keys stay as they were, because there is no assignment file at {source}.")
    notes += update_rules(folder, issued, plan)
    manifest = issued.model_copy(update={"plan": plan})
    if plan.model_dump() != issued.plan.model_dump():
        folder.save(manifest)
    return manifest, notes
