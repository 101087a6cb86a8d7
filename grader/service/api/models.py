"""What the routes of the API have in common."""

import json
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, JsonValue, model_validator

from exercises.wording import catalogue


def _known(language: str) -> str:
    catalogue(language)
    return language


Language = Annotated[str, AfterValidator(_known)]
ProblemText = Annotated[str, Field(description="The text of a problem file.")]
Answers = Annotated[
    str | dict[str, JsonValue],
    Field(description="The text of a sheet, or numbers, lists and texts by the names of parts."),
]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="after")
    def _is_text(self) -> Self:
        # JSON can spell half a surrogate pair, which no answer could quote.
        try:
            json.dumps(vars(self), ensure_ascii=False).encode()
        except UnicodeEncodeError:
            raise ValueError("holds a character that is not valid Unicode") from None
        return self


class Refused(BaseModel):
    detail: str = Field(description="The cause, for people.")
    code: str = Field(description="The cause, for programs.")
