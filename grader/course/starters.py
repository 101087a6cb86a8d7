"""The ready assignments, one for each topic."""

from pathlib import Path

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
    holding = (text for text in texts.values() if f'family = "{wanted}"' in text)
    if (text := texts.get(wanted) or next(holding, None)) is None:
        raise GraderError(f"there is no ready assignment '{topic[:40]}'{suggestion(topic, texts)}")
    return text.replace('language = "en"', f'language = "{language}"')
