"""Instructors and their tokens."""

import secrets
from datetime import timedelta
from hashlib import sha256
from typing import Literal

from sqlalchemy import bindparam, delete, select, update
from sqlalchemy.orm import Session

from grader.errors import GraderError
from grader.service.storage.columns import now
from grader.service.storage.database import found_or_added
from grader.service.storage.tables import Instructor, Token

Kind = Literal["api", "session", "sign-in"]

SESSION = timedelta(hours=12)
SIGN_IN = timedelta(minutes=30)
_FROM_ENVIRONMENT = "GRADER_ADMIN_TOKEN"
_TOKEN = select(Token).filter_by(digest=bindparam("digest"), is_revoked=False)


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()


def administrator(db: Session) -> Instructor:
    """The first instructor, whom the first migration adds."""
    return db.scalars(select(Instructor).filter_by(is_admin=True).order_by(Instructor.id).limit(1)).one()


def adopt_admin_token(db: Session, text: str) -> None:
    """A new value replaces the last one. One that was revoked stays so."""
    digest, owner = _digest(text), administrator(db).id
    earlier = (Token.label == _FROM_ENVIRONMENT, Token.instructor_id == owner, Token.digest != digest)
    db.execute(update(Token).where(*earlier).values(is_revoked=True))
    found_or_added(db, Token, {"digest": digest}, kind="api", label=_FROM_ENVIRONMENT, instructor_id=owner)


def new_token(
    db: Session, instructor: Instructor, kind: Kind, lifetime: timedelta | None, label: str = ""
) -> str:
    """The text is returned this once, and is not stored."""
    text, expires = secrets.token_urlsafe(32), now() + lifetime if lifetime else None
    db.execute(delete(Token).where(Token.expires < now()))
    db.add(Token(digest=_digest(text), kind=kind, label=label, instructor_id=instructor.id, expires=expires))
    return text


def sign_in_path(db: Session, instructor: Instructor, lifetime: timedelta = SIGN_IN) -> str:
    """A link that works once."""
    return f"/sign-in?code={new_token(db, instructor, 'sign-in', lifetime)}"


def valid_token(db: Session, text: str, *kinds: Kind) -> Token | None:
    token = db.scalar(_TOKEN, {"digest": _digest(text)})
    return token if token and token.kind in kinds and not (token.expires and token.expires < now()) else None


def new_session(db: Session, code: str) -> str | None:
    """A session for a sign-in code, which is used up, or for an API token, with which it also ends."""
    if (token := valid_token(db, code, "sign-in", "api")) is None:
        return None
    if token.kind == "sign-in" and not db.scalar(delete(Token).filter_by(id=token.id).returning(Token.id)):
        return None
    return new_token(db, token.instructor, "session", SESSION, label=token.digest)


def revoke(db: Session, token: Token) -> None:
    token.is_revoked = True
    db.execute(update(Token).filter_by(kind="session", label=token.digest).values(is_revoked=True))


def instructor_named(db: Session, name: str) -> Instructor:
    """`name` may also be the number that tells namesakes apart."""
    everyone = db.scalars(select(Instructor).order_by(Instructor.id)).all()
    if len(found := [each for each in everyone if name in (each.name, str(each.id))]) != 1:
        numbers = ", ".join(str(each.id) for each in found)
        advice = (
            f"give one of the numbers {numbers}" if found else "the administrator's page lists their names"
        )
        raise GraderError(f"'{name[:60]}' names no single instructor; {advice}")
    return found[0]
