"""The OpenAPI schema as a page."""

from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from grader.service.rendering import page

router = APIRouter()


@router.get("/docs")
def reference(request: Request) -> HTMLResponse:
    schema = request.app.openapi()
    groups: dict[str, list[dict[str, Any]]] = {}
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            groups.setdefault(operation["tags"][0], []).append(operation | {"method": method, "path": path})
    return page(
        "api/reference.html", info=schema["info"], groups=groups, models=schema["components"]["schemas"]
    )
