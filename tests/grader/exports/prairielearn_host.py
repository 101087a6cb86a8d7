"""Stands in for PrairieLearn: its order of hooks, its rules for the data, and the elements that are used.

with Host(course) as host:
    variant = host.variant("homework-3/p1", seed=1)
    variant.submit({"u": "[1; 2]"}).data["score"]
"""

import json
import re
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from html import escape
from pathlib import Path

import chevron
import lxml.html

import grader
from exercises.key import key_of
from grader.files.problems import toml_text
from grader.reading.names.parts import Names
from grader.reading.sheets import text_sheet

MAY_CHANGE = {
    "generate": {"params", "correct_answers"},
    "prepare": {"params", "correct_answers", "answers_names"},
    "render": set(),
    "parse": {"params", "correct_answers", "submitted_answers", "format_errors", "feedback"},
}
MAY_CHANGE["grade"] = MAY_CHANGE["parse"] | {"partial_scores", "score"}
ATTRIBUTES = {
    "pl-question-panel": set(),
    "pl-submission-panel": set(),
    "pl-hide-in-panel": {"question", "submission", "answer"},
    "pl-string-input": {"answers-name", "aria-label", "label", "multiline", "allow-blank", "show-help-text"},
}


class HookError(Exception):
    pass


class Host:
    """The hooks run in one other interpreter, which sees only the course and PrairieLearn's own libraries."""

    def __init__(self, course):
        self.course = Path(course).resolve()

    def __enter__(self):
        worker = Path(__file__).with_name("prairielearn_worker.py")
        command = [sys.executable, "-I", "-S", "-B", worker, sysconfig.get_path("platlib")]
        self.log = tempfile.TemporaryFile()
        self.worker = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log, text=True
        )
        return self

    def __exit__(self, *_):
        self.worker.communicate()
        with self.log:
            self.log.seek(0)
            assert self.log.read() == b"", "PrairieLearn reports any output as an issue"

    def call(self, folder, hook, data, *more):
        """Keys are sorted on the way, as the database does not keep their order."""
        request = [str(folder), str(self.course / "serverFilesCourse"), hook, [data, *more]]
        print(json.dumps(request, sort_keys=True), file=self.worker.stdin, flush=True)
        answer = json.loads(self.worker.stdout.readline())
        if "error" in answer:
            raise HookError(answer["error"])
        assert answer["data"].keys() == data.keys()
        assert {name for name in data if answer["data"][name] != data[name]} <= MAY_CHANGE[hook]
        return answer["returned"] if hook == "render" else answer["data"]

    def variant(self, question, seed):
        folder = self.course / "questions" / question
        data = {"params": {}, "correct_answers": {}, "variant_seed": seed, "options": {}}
        variant = Page(self, folder, self.call(folder, "generate", data))
        assert len(set(variant.fields.values())) == len(variant.tree().findall(".//pl-string-input"))
        variant.data = self.call(folder, "prepare", variant.data | {"answers_names": {}})
        del variant.data["answers_names"]
        return variant


@dataclass
class Page:
    """A variant, with or without a submission."""

    host: Host
    folder: Path
    data: dict

    @property
    def problem_file(self):
        """The text of the variant as a problem file."""
        return toml_text(json.loads(self.data["correct_answers"]["problem"]))

    @property
    def problem(self):
        return grader.loads(self.problem_file)

    @property
    def fields(self):
        """The name of each field in the data, by the name that the student sees."""
        return {
            each.get("aria-label"): each.get("answers-name") for each in self.tree().iter("pl-string-input")
        }

    def tree(self):
        tree = lxml.html.fromstring(
            chevron.render((self.folder / "question.html").read_text("utf-8"), self.data)
        )
        for element in _elements(tree):
            assert set(element.attrib) <= ATTRIBUTES[element.tag]
        return tree

    def submit(self, answers):
        """`answers` is the text of a sheet, or what is typed by the name of each field."""
        if isinstance(answers, str):
            answers = {
                key_of(self.problem).name_of(part): str(value)
                for part, value in text_sheet(answers, Names(key_of(self.problem))).parts.items()
            }
        assert answers.keys() <= self.fields.keys()
        raw = {field: re.sub("\r?\n", "\r\n", answers.get(name, "")) for name, field in self.fields.items()}
        typed = {field: text.strip().replace("\r\n", "\n") for field, text in raw.items()}
        strict = [
            each.get("answers-name") for each in self.tree().xpath("//pl-string-input[not(@allow-blank)]")
        ]
        errors = {field: "The submitted answer was left blank." for field in strict if not typed[field]}
        data = self.data | {"raw_submitted_answers": raw, "submitted_answers": typed, "format_errors": errors}
        data = self.host.call(self.folder, "parse", data | {"feedback": {}, "gradable": True})
        if not data["format_errors"]:
            data = self.host.call(self.folder, "grade", data | {"partial_scores": {}, "score": 0})
        return Page(self.host, self.folder, data)

    def panel(self, panel):
        """The HTML of the panel `question`, `submission` or `answer`."""
        tree = self.tree()
        for element in reversed(_elements(tree)):
            if element.tag == "pl-string-input":
                element.append(lxml.html.fromstring(self._field(element.get("answers-name"))))
            if element.tag in ("pl-string-input", f"pl-{panel}-panel") or (
                element.tag == "pl-hide-in-panel" and element.get(panel) != "true"
            ):
                element.drop_tag()
            else:
                element.drop_tree()
        html = lxml.html.tostring(tree, encoding="unicode")
        return self.host.call(self.folder, "render", self.data | {"panel": panel}, html)

    def _field(self, name):
        typed = escape(self.data.get("raw_submitted_answers", {}).get(name, ""))
        error = self.data.get("format_errors", {}).get(name, "")  # PrairieLearn shows it as HTML.
        return f'<div><textarea class="form-control" name="{name}">{typed}</textarea>{error}</div>'


def _elements(tree):
    return tree.xpath("//*[starts-with(name(), 'pl-')]")
