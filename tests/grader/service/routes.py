"""Every route of the service, by whom it is for. A route that is missing here fails test_access.py."""

from fastapi.routing import iter_route_contexts


def served_routes(app):
    routes = iter_route_contexts(app.routes)
    return [
        f"{method} {each.path}" for each in routes for method in each.methods or ["GET"] if method != "HEAD"
    ]


def _under(prefix, get=(), post=()):
    return [f"GET {prefix}{path}" for path in get] + [f"POST {prefix}{path}" for path in post]


PUBLIC = [
    *_under("/", get=["", "health", "docs", "openapi.json", "static", "lti/keys", "practice"]),
    *_under("/practice/problem", get=[""], post=[""]),
    "GET /sign-in",
]

# These take the proof of who is asking in their fields.
ENTRANCES = ["POST /sign-in", *_under("/lti/", get=["login", "launch"], post=["login", "launch", "link"])]

STUDENTS = [
    *_under("/s/{token}", get=["", "/{assignment_id}"]),
    *_under("/s/{token}/{assignment_id}/{problem}", get=["", "/solution"], post=["", "/draft"]),
]

INSTRUCTORS = [
    *_under("/teach", get=["", "/tokens"], post=["/courses", "/sign-out", "/tokens", "/tokens/revoke"]),
    *_under(
        "/teach/courses/{course_id}",
        get=["", "/settings", "/students", "/links.csv", "/compose"],
        post=[
            "/settings",
            "/colleagues",
            "/import",
            "/students",
            "/students/{enrolment_id}/renew",
            "/compose",
        ],
    ),
    *_under(
        "/teach/assignments/{assignment_id}",
        get=["", "/problems", "/preview/{problem}", "/grades", "/grades.csv", "/report"],
        post=["/problems", "/terms", "/regrade", "/export", "/resend"],
    ),
    *_under(
        "/teach/assignments/{assignment_id}/students/{enrolment_id}",
        get=["", "/variant/{problem}"],
        post=["/extension", "/override/{problem}"],
    ),
]

ADMINISTRATORS = [
    *_under("/teach/instructors", get=[""], post=["", "/link"]),
    *_under("/teach/platforms", get=["", "/{platform_id}"], post=["", "/{platform_id}"]),
]

PROGRAMS = [
    *_under("/api/", get=["families", "courses", "tokens"], post=["draw", "solve", "check", "tokens"]),
    "DELETE /api/tokens/{token_id}",
    *_under("/api/courses/{course_id}", get=["/students", "/assignments"]),
    "GET /api/assignments/{assignment_id}/grades",
    *_under(
        "/api/assignments/{assignment_id}/students/{enrolment_id}/problems/{problem}",
        get=["", "/attempts"],
        post=["/attempts"],
    ),
]
