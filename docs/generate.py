"""Writes the pages that come from the code: `python -m docs.generate`. A test fails while they are stale."""

from pathlib import Path

from exercises.generating.family import Family
from exercises.key import key_of
from exercises.presenting import figure_of, plots_of
from exercises.registry import families
from exercises.screening.families import screened
from exercises.wording import DEFAULT_LANGUAGE, catalogue
from grader.documents.contents import Heading, Task
from grader.documents.pdf import sheet_png

DOCS = Path(__file__).parent
_NOTICE = "<!-- Written by `python -m docs.generate`. Change the code or the catalogue, not this page. -->\n"


def _family_section(family: Family, files: dict[str, str]) -> str:
    problems = {level: screened(family, 1, level).problem for level in family.levels}
    shown = problems[family.levels[len(family.levels) // 2]]
    drawn = (figure_of(problem) for problem in (shown, *problems.values()))
    picture = next(filter(None, drawn), None) or plots_of(shown)[0][1]
    files[f"pictures/{family.name}.svg"] = picture
    lines = [f"## `{family.name}`", "", f"{family.title()}. Kind: `{family.kind}`.", ""]
    lines += [f'<img src="pictures/{family.name}.svg" alt="A problem of this family" height="220">', ""]
    lines += ["| level | work | asked, for seed 1 |", "| --- | --- | --- |"]
    for level, problem in problems.items():
        lines.append(
            f"| {level} | {family.describe(level)()} | {', '.join(f'`{name}`' for name in key_of(problem).ask)} |"
        )
    return "\n".join(lines) + "\n"


def generated() -> dict[str, str]:
    """The text of each generated file, by its path in this folder."""
    files: dict[str, str] = {}
    sections = [_family_section(family, files) for family in families().values()]
    opening = "# Families\n\nDraw a problem with `grader new FAMILY --level L --seed N`.\n"
    files["families.md"] = "\n".join([_NOTICE, opening, *sections])
    titles = {
        key.split(".")[1]: title
        for key, title in catalogue(DEFAULT_LANGUAGE).items()
        if key.startswith("finding.") and key.endswith(".title")
    }
    rows = "".join(f"| `{code}` | {title} |\n" for code, title in sorted(titles.items()))
    files["findings.md"] = f"{_NOTICE}\n# Finding codes\n\n| code | meaning |\n| --- | --- |\n{rows}"
    return files


def sheet_picture() -> bytes:
    """The README's problem sheet. Its bytes change with Typst's version, so no test compares them."""
    heading = Heading(DEFAULT_LANGUAGE, "Homework 3: frames", "Simulated student", "004217")
    return sheet_png(heading, [Task(screened(families()["frame"], 1, 1), "p1", 18)])


if __name__ == "__main__":
    for name, text in generated().items():
        (DOCS / name).parent.mkdir(exist_ok=True)
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
    (DOCS / "pictures/sheet.png").write_bytes(sheet_picture())
