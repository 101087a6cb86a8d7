"""The targets by name, each with its seeds."""

from collections.abc import Callable, Iterator

from fuzz import seeds, targets

TARGETS: dict[str, tuple[Callable[[bytes], None], Callable[[], Iterator[bytes]]]] = {
    "sheet": (targets.sheet, seeds.sheets),
    "answer-file": (targets.answer_file, seeds.answer_files),
    "problem": (targets.problem, seeds.problems),
    "assignment": (targets.assignment, seeds.assignments),
    "class-list": (targets.class_list, seeds.class_lists),
    "archive": (targets.archive, seeds.archives),
}
