"""The ready assignments, one for each topic."""

from pathlib import Path

from exercises.wording import Text
from grader.errors import GraderError
from reference_solutions.errors import suggestion

_READY = Path(__file__).parent / "ready"
SAMPLE_ROSTER = "id,name\n001,Sample Student 1\n002,Sample Student 2\n003,Sample Student 3\n"


def starters() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_READY.glob("*.toml"))}


def starter(topic: str, language: str) -> str:
    """The text of a ready assignment. `topic` may also be a family that it holds."""
    texts = {name: path.read_text(encoding="utf-8") for name, path in starters().items()}
    wanted = topic.strip().lower()
    holding = (name for name, text in texts.items() if f'family = "{wanted}"' in text)
    if (name := wanted if wanted in texts else next(holding, None)) is None:
        raise GraderError(f"there is no ready assignment '{topic[:40]}'{suggestion(topic, texts)}")
    title = Text(f"ready.{name}")
    return texts[name].replace(title(), title(language), 1).replace('"en"', f'"{language}"')
