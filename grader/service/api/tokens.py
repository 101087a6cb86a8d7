"""The API tokens of the token's owner."""

from datetime import datetime, timedelta

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import select

from grader.service import accounts
from grader.service.access import AsApiUser, Db, RowId
from grader.service.api.models import Body
from grader.service.refusals import not_found
from grader.service.storage import tables

router = APIRouter(prefix="/tokens")


class TokenWish(Body):
    label: str = Field(min_length=1, max_length=100, description="What the token is for.")
    days: int | None = Field(None, ge=1, le=3650, description="How long it lasts; until revoked if left out.")


class Token(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    label: str
    created: datetime
    expires: datetime | None


class NewToken(Token):
    token: str = Field(description="Shown this once.")


@router.get("")
def list_tokens(db: Db, user: AsApiUser) -> list[Token]:
    """Those that are not revoked, without their text."""
    query = select(tables.Token).filter_by(instructor_id=user.id, kind="api", is_revoked=False)
    return [Token.model_validate(token) for token in db.scalars(query.order_by(tables.Token.id))]


@router.post("", status_code=201)
def create_token(body: TokenWish, db: Db, user: AsApiUser) -> NewToken:
    """A further token with the same rights."""
    text = accounts.new_token(db, user, "api", timedelta(days=body.days) if body.days else None, body.label)
    token = Token.model_validate(accounts.valid_token(db, text, "api"))
    db.commit()
    return NewToken(**dict(token), token=text)


@router.delete("/{token_id}", status_code=204)
def revoke_token(token_id: RowId, db: Db, user: AsApiUser) -> None:
    """Ends a token at once, and any browser session that was opened with it."""
    token = db.scalar(select(tables.Token).filter_by(id=token_id, instructor_id=user.id, kind="api"))
    if token is None:
        raise not_found()
    accounts.revoke(db, token)
    db.commit()
