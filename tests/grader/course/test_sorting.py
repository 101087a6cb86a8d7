"""Many files of one student are not all in memory at once."""

import weakref

import grader
from exercises.key import key_of
from grader.course import sorting
from grader.course.lms.submissions import own_files
from grader.course.student import Student
from tests.helpers import EXAMPLES


class Watched(dict):
    """A plain dict takes no weak reference."""


def test_only_a_few_parsed_files_are_kept(tmp_path, monkeypatch):
    parse, parsed, alive = sorting.sections_under, [], []

    def watched(*arguments):
        sections = {name: Watched(source) for name, source in parse(*arguments).items()}
        parsed.extend(map(weakref.ref, sections.values()))
        alive.append(sum(each() is not None for each in parsed))
        return sections

    monkeypatch.setattr(sorting, "sections_under", watched)
    (tmp_path / "a.json").write_text('{"reactions": [20, -10, -10], "F_sys": [0, 0, 10, -10, 0]}')
    for number in range(20):
        (tmp_path / f"b{number}.json").write_text('{"reactions": [1, 2, 3]}')
    keys = {"p1": key_of(grader.load(EXAMPLES / "braced-square" / "problem.toml"))}
    chosen, _ = sorting.sorted_files(own_files(tmp_path, Student("s1", "Simulated")), keys)
    assert chosen["p1"].sheet.result("hint", "en").parts["reactions"].status == "correct"
    assert max(alive) <= 4
