"""A strict LMS on loopback, with the rules of Canvas or of Moodle.

with running_lms("moodle") as lms:
    lms.register(site)
    lms.connect(site, assignment)  # As if every student had launched it.
    lms.is_down = True             # It answers 503.
    lms.grades()                   # {"user-001": 7.5}
"""

import json
import secrets
import time
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from html import escape
from urllib.parse import parse_qsl

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from fastapi import FastAPI, HTTPException, Request
from fastapi.responses import HTMLResponse

from grader.service import courses, works
from grader.service.storage.tables import Course, Platform
from tests.grader.service.serving import served

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DL = "https://purl.imsglobal.org/spec/lti-dl/claim/"
AGS = "https://purl.imsglobal.org/spec/lti-ags/"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/"
OIDC = {"scope": "openid", "response_type": "id_token", "response_mode": "form_post", "prompt": "none"}


@cache
def rsa_key(name):
    return rsa.generate_private_key(65537, 2048)


def posting(url, fields):
    """A page that posts a form at once."""
    inputs = "".join(f'<input type="hidden" name="{k}" value="{escape(v)}">' for k, v in fields.items())
    return f'<form method="post" action="{escape(url)}">{inputs}</form><script>document.forms[0].submit()</script>'


@contextmanager
def running_lms(kind="canvas"):
    with served((lms := FakeLms(kind)).app) as address:
        yield lms.at(address)


def demand(condition, status, cause):
    if not condition:
        raise HTTPException(status, cause)


class FakeLms:
    """`scores` has the last score by (column, user), and `accepted` all of them in order.

    `before_score` is called with each score before it is stored, and may raise an HTTPException.
    """

    def __init__(self, kind):
        self.is_canvas, self.client_id, self.deployment = kind == "canvas", "10000000000042", "7"
        self.key_name, self.is_down, self.before_score = "first", False, lambda score: None
        self.students, self.tokens, self.assertions, self.messages = set(), set(), set(), {}
        self.scores, self.accepted, self.items, self.requests = {}, [], [], []
        self.app = FastAPI()
        self.app.get("/keys")(self._keys)
        self.app.get("/auth")(self._authorize)
        self.app.post("/token")(self._token)
        self.app.post("/return")(self._return)
        self.app.post("/lineitems/{column}/lineitem/scores")(self._score)

    def at(self, address):
        self.address, self.issuer = address, "https://canvas.instructure.com" if self.is_canvas else address
        return self

    def register(self, site, tool="https://testserver"):
        """`tool` is the service's address, which only launches need."""
        self.tool, self.tool_keys = tool, jwt.PyJWKSet.from_dict(site.client.get("/lti/keys").json())
        urls = {"login_url": "/auth", "token_url": "/token", "keys_url": "/keys"}
        self.platform = Platform(
            name="Simulated LMS",
            issuer=self.issuer,
            client_id=self.client_id,
            deployments=[self.deployment],
            **{name: self.address + path for name, path in urls.items()},
        )
        with site.session.begin() as db:
            db.add(self.platform)

    def adopt(self, site, course_id, context="course-1"):
        with site.session.begin() as db:
            course = db.get(Course, course_id)
            course.platform_id, course.context = self.platform.id, context

    def connect(self, site, assignment, column=1):
        """The student with the roster's id 001 becomes the user `user-001`."""
        self.adopt(site, assignment.course_id, f"course-{assignment.course_id}")
        with site.session.begin() as db:
            for enrolment in courses.enrolments_of(db, assignment.course_id):
                enrolment.subject = f"user-{enrolment.student}"
                self.students.add(enrolment.subject)
                works.seat_of(db, assignment, enrolment).line_item = self.line_item(column)

    def line_item(self, column=1):
        return f"{self.address}/lineitems/{column}/lineitem" + ("" if self.is_canvas else "?type_id=7")

    def grades(self, column=1):
        """The points by user. None is a grade that was cleared."""
        return {
            user: score.get("scoreGiven") if score["gradingProgress"] == "FullyGraded" else None
            for (where, user), score in self.scores.copy().items()
            if where == column
        }

    def message(self, user="user-1", role="Learner", assignment=None, context="course-1", column=1):
        """The claims of a launch. Canvas adds the roles that a person has anywhere in the institution."""
        if role == "Learner":
            self.students.add(user)
        elsewhere = [f"{ROLE}institution/person#{name}" for name in ("Instructor", "Administrator")]
        return {
            "iss": self.issuer,
            "aud": self.client_id,
            "sub": user,
            f"{LTI}version": "1.3.0",
            f"{LTI}message_type": "LtiResourceLinkRequest",
            f"{LTI}deployment_id": self.deployment,
            f"{LTI}target_link_uri": f"{self.tool}/lti/launch",
            f"{LTI}roles": [f"{ROLE}membership#{role}", *(elsewhere if self.is_canvas else [])],
            f"{LTI}context": {"id": context, "title": "Statics <II>"},
            f"{LTI}resource_link": {"id": "link-1"},
            f"{LTI}custom": {"assignment": str(assignment.id)} if assignment else {},
            f"{AGS}claim/endpoint": {"scope": [f"{AGS}scope/score"], "lineitem": self.line_item(column)},
        }

    def deep_linking(self, user="teacher-1", role="Instructor", context="course-1"):
        claims = self.message(user, role, context=context)
        del claims[f"{LTI}resource_link"], claims[f"{AGS}claim/endpoint"]
        settings = {
            "deep_link_return_url": f"{self.address}/return?course=1&sesskey=abc",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe", "window"],
            "data": "opaque",
        }
        return claims | {
            f"{LTI}message_type": "LtiDeepLinkingRequest",
            f"{DL}deep_linking_settings": settings,
        }

    def login(self, claims):
        """The parameters that start the launch of these claims. Their hint works once."""
        self.messages[hint := secrets.token_hex(8)] = claims
        return {
            "iss": self.issuer,
            "client_id": self.client_id,
            "login_hint": "who & why",
            "lti_message_hint": hint,
            "target_link_uri": f"{self.tool}/lti/launch",
            "deployment_id" if self.is_canvas else "lti_deployment_id": self.deployment,
        }

    def launch_fields(self, query):
        """What the browser posts to the tool after this request for authorization."""
        expected = OIDC | {"client_id": self.client_id, "login_hint": "who & why"}
        expected["redirect_uri"] = f"{self.tool}/lti/launch"
        demand(expected.items() <= query.items(), 400, "invalid_request")
        demand(query["lti_message_hint"] in self.messages, 400, "launch_no_longer_valid")
        claims = {"nonce": query["nonce"], "iat": int(time.time()), "exp": int(time.time()) + 60}
        claims |= self.messages.pop(query["lti_message_hint"])
        claims = {name: value for name, value in claims.items() if value is not None}
        token = jwt.encode(claims, rsa_key(self.key_name), "RS256", {"kid": self.key_name})
        return {"id_token": token, "state": query["state"]}

    def _admit(self, request):
        self.requests.append(request.url.path.rpartition("/")[2])
        demand(not self.is_down, 503, "down for maintenance")
        demand(request.headers.get("user-agent") or not self.is_canvas, 403, "no User-Agent")

    def _from_tool(self, token, audience, status):
        try:
            key = self.tool_keys[jwt.get_unverified_header(token)["kid"]].key
            required = {"require": ["iat", "exp"]}
            return jwt.decode(token, key, ["RS256"], required, audience=audience, issuer=self.client_id)
        except (jwt.PyJWTError, KeyError):
            raise HTTPException(status, "invalid_client") from None

    def _keys(self, request: Request):
        self._admit(request)
        key = jwt.algorithms.RSAAlgorithm.to_jwk(rsa_key(self.key_name).public_key(), as_dict=True)
        return {"keys": [key | {"kid": self.key_name, "alg": "RS256", "use": "sig"}]}

    def _authorize(self, request: Request):
        return HTMLResponse(
            posting(f"{self.tool}/lti/launch", self.launch_fields(dict(request.query_params)))
        )

    async def _token(self, request: Request):
        self._admit(request)
        form, status = dict(parse_qsl((await request.body()).decode())), 401 if self.is_canvas else 400
        demand(form["grant_type"] == "client_credentials", 400, "unsupported_grant_type")
        kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
        demand(form["client_assertion_type"] == kind, 400, "invalid_request")
        claims = self._from_tool(form["client_assertion"], f"{self.address}/token", status)
        demand(
            claims["sub"] == self.client_id and claims["jti"] not in self.assertions, status, "invalid_client"
        )
        demand(f"{AGS}scope/score" in form["scope"].split(), 400, "invalid_scope")
        self.assertions.add(claims["jti"])
        self.tokens.add(token := secrets.token_hex(16))
        return {
            "access_token": token,
            "token_type": "bearer",
            "expires_in": 3600,
            "scope": f"{AGS}scope/score",
        }

    async def _return(self, request: Request):
        demand(request.url.query == "course=1&sesskey=abc", 400, "the query is lost")
        claims = self._from_tool((await request.form())["JWT"], self.issuer, 400)
        expected = {f"{LTI}message_type": "LtiDeepLinkingResponse", f"{LTI}version": "1.3.0"}
        expected |= {f"{LTI}deployment_id": self.deployment, f"{DL}data": "opaque"}
        demand(
            claims["nonce"] and all(claims[name] == expected[name] for name in expected), 400, "wrong claims"
        )
        self.items += claims[f"{DL}content_items"]
        return HTMLResponse("<h1>Link added</h1>")

    async def _score(self, column: int, request: Request):
        self._admit(request)
        demand(
            request.headers.get("authorization", "").removeprefix("Bearer ") in self.tokens, 401, "bad token"
        )
        demand(request.headers["content-type"] == "application/vnd.ims.lis.v1.score+json", 400, "media type")
        demand(self.is_canvas or request.url.query == "type_id=7", 404, "no such line item")
        self.before_score(score := json.loads(await request.body()))
        demand(score["userId"] in self.students, 422 if self.is_canvas else 400, "User is not a student")
        stamp = datetime.fromisoformat(score["timestamp"])
        demand(stamp.tzinfo and "." in score["timestamp"], 400, "not ISO 8601")
        activities = ("Initialized", "Started", "InProgress", "Submitted", "Completed")
        gradings = ("NotReady", "Failed", "Pending", "PendingManual", "FullyGraded")
        demand(
            score["activityProgress"] in activities and score["gradingProgress"] in gradings, 400, "progress"
        )
        demand("scoreGiven" not in score or score["scoreGiven"] >= 0 < score["scoreMaximum"], 422, "range")
        if self.is_canvas and (submitted := score.get("submission", {}).get("submittedAt")):
            is_past = datetime.fromisoformat(submitted).timestamp() < time.time() + 60
            demand(is_past, 400, "Provided submitted_at timestamp in the future")
        if last := self.scores.get((column, score["userId"])):
            before = datetime.fromisoformat(last["timestamp"])
            if self.is_canvas:
                demand(stamp >= before, 400, "Provided timestamp before last updated timestamp")
            else:
                demand(int(stamp.timestamp()) > int(before.timestamp()), 409, "Refusing an earlier score")
        self.scores[column, score["userId"]] = score
        self.accepted.append(score)
        return {"resultUrl": f"{self.address}/results/1"} if self.is_canvas else None
