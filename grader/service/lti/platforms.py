"""The administrator's pages of platforms."""

import json

from fastapi import APIRouter, Request
from fastapi.responses import Response
from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.errors import GraderError
from grader.service.access import AsAdministrator, Db, RowId, service_of
from grader.service.lti.login import Fields
from grader.service.lti.protocol import KEYS_PATH, LAUNCH_PATH, LOGIN_PATH
from grader.service.lti.registration import ADDRESSES, LABELS, canvas_configuration, platform_values
from grader.service.refusals import not_found
from grader.service.rendering import see
from grader.service.storage.tables import Instructor, Platform
from grader.service.teaching.pages import screen

router = APIRouter(prefix="/teach/platforms")


@router.get("")
def platforms(request: Request, admin: AsAdministrator, db: Db) -> Response:
    return _list_page(request, admin, db, {})


@router.post("")
def add_platform(request: Request, admin: AsAdministrator, fields: Fields, db: Db) -> Response:
    error = _saved(db, Platform(), fields)
    return _list_page(request, admin, db, fields, error) if error else see(router.prefix)


@router.get("/{platform_id}")
def platform_page(request: Request, admin: AsAdministrator, platform_id: RowId, db: Db) -> Response:
    platform = _platform(db, platform_id)
    fields = {name: getattr(platform, name) for name in (*LABELS, "token_audience")}
    return _form_page(
        request, admin, "lti/platform.html", fields | {"deployments": " ".join(platform.deployments)}
    )


@router.post("/{platform_id}")
def change_platform(
    request: Request, admin: AsAdministrator, platform_id: RowId, fields: Fields, db: Db
) -> Response:
    error = _saved(db, _platform(db, platform_id), fields)
    return _form_page(request, admin, "lti/platform.html", fields, error) if error else see(router.prefix)


def _platform(db: Session, platform_id: int) -> Platform:
    if (platform := db.get(Platform, platform_id)) is None:
        raise not_found()
    return platform


def _saved(db: Session, platform: Platform, fields: dict[str, str]) -> str:
    """What is wrong with the form, if anything."""
    try:
        for name, value in platform_values(fields).items():
            setattr(platform, name, value)
        db.add(platform)
        db.commit()
    except GraderError as error:
        return str(error)
    except IntegrityError:
        db.rollback()
        return "A platform with this issuer and client id exists already."
    return ""


def _list_page(
    request: Request, admin: Instructor, db: Session, fields: dict[str, str], error: str = ""
) -> Response:
    url = service_of(request).url(request)
    return _form_page(
        request,
        admin,
        "lti/platforms.html",
        fields,
        error,
        platforms=db.scalars(select(Platform).order_by(Platform.id)).all(),
        own={"login": url + LOGIN_PATH, "launch": url + LAUNCH_PATH, "key_set": url + KEYS_PATH},
        is_public=url.startswith("https://"),
        canvas=json.dumps(canvas_configuration(url), indent=2),
    )


def _form_page(
    request: Request,
    admin: Instructor,
    template: str,
    fields: dict[str, str],
    error: str = "",
    **values: object,
) -> Response:
    status = 422 if error else 200
    return screen(request, admin, template, status, fields=fields, error=error, addresses=ADDRESSES, **values)
