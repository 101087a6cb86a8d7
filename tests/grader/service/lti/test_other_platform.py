"""The whole flow against lti1p3platform, an implementation of the platform's side by other people."""

from threading import Event

import pytest
from cryptography.hazmat.primitives import serialization
from fastapi import FastAPI, Request
from fastapi.responses import Response
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request as PlatformRequest
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService

from grader.service import attempts, courses
from grader.service.lti import sending_scores
from grader.service.storage.tables import Assignment
from tests.grader.service.lti.fake_lms import ROLE, rsa_key
from tests.grader.service.lti.visitor import Page, Visitor
from tests.grader.service.serving import served

TOOL = "https://testserver"


class Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, tool_keys):
        key, pem = rsa_key("first"), serialization.Encoding.PEM
        private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
        self._registration = (
            Registration()
            .set_iss("https://lms.example")
            .set_client_id("client")
            .set_deployment_id("1")
            .set_oidc_login_url(f"{TOOL}/lti/login")
            .set_launch_url(f"{TOOL}/lti/launch")
            .set_deeplink_launch_url(f"{TOOL}/lti/launch")
            .set_tool_key_set(tool_keys)
            .set_platform_private_key(private.decode())
            .set_platform_public_key(public.decode())
        )

    def get_registration_by_params(self):
        return self._registration


class Asked(PlatformRequest):
    def build_metadata(self, request):
        return request


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self):
        self._lti_message_hint = "hint"

    def get_redirect(self, url):
        return url


class Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class Grades(AssignmentsGradesService):
    find_lineitems = find_lineitem = create_lineitem = update_lineitem = delete_lineitem = get_results = None

    def update_score(self, line_item_id, score):
        self.platform_config.score = score
        self.platform_config.has_score.set()
        return UpdateScoreStatus.SUCCESS


@pytest.fixture
def platform(site):
    platform, app = Configuration(tool_keys=site.client.get("/lti/keys").json()), FastAPI()
    platform.has_score = Event()
    app.get("/keys")(lambda: platform.get_jwks())

    @app.post("/token")
    async def token(request: Request):
        return platform.get_access_token(dict(await request.form()))

    @app.post("/items/1/scores")
    async def score(request: Request):
        asked = Asked({"method": "POST", "headers": request.headers, "json": await request.json()})
        grades = Grades(asked, platform, f"{platform.address}/items")
        return Response(status_code=grades.handle_resp(grades.handle_update_score, line_item_id="1").code)

    with served(app) as platform.address:
        yield platform


def launched(site, platform, role, custom=None):
    visitor, login = Visitor(site, None), Login(None, platform)
    login.set_lti_message_hint()
    query = visitor.authorization(login.initiate_login(role).partition("?")[2])
    launch = Launch(Asked({"get_data": query}), platform)
    launch.set_user_data(query["login_hint"], [f"{ROLE}membership#{role}"], f"Simulated {role}")
    launch.set_launch_context_claim("course", context_title="Statics")
    if custom is None:
        launch.set_dl(f"{platform.address}/return", extra_data={"unit": 3})
    else:
        launch.set_resource_link_claim("link")
        launch.set_custom_parameters_claim(custom)
        launch.set_ags(f"{platform.address}/items", f"{platform.address}/items/1")
    form = launch.lti_launch()
    return visitor.post(form.pop("launch_url"), data=form)


def test_from_registration_to_score(site, platform):
    admin, csrf = site.signed_in()
    urls = {f"{name}_url": f"{platform.address}/{name}" for name in ("login", "token", "keys")}
    form = {"name": "Other", "issuer": "https://lms.example", "client_id": "client", "deployments": "1"}
    admin.post("/teach/platforms", data=form | urls | {"kind": "other", "csrf": csrf}).raise_for_status()

    choice = Page(launched(site, platform, "Instructor")).hidden | {"choice": "beams", "publish": "on"}
    answer = Page(Visitor(site, None).post("/lti/link", data=choice))
    (item,) = platform.validate_deeplinking_resp(answer.hidden)

    path = launched(site, platform, "Learner", item["custom"]).headers["location"]
    assert "Continuous beams" in site.client.get(path).text
    with site.session() as db:
        assignment = db.get(Assignment, int(item["custom"]["assignment"]))
        (student,) = courses.enrolments_of(db, assignment.course_id)
    answers = site.answers(assignment, student)
    with sending_scores(site.service), site.working(assignment, student) as (db, assignment, work):
        attempts.submit(db, assignment, work, answers, "request", "en")
        assert platform.has_score.wait(30)
    assert {"userId": "Learner", "scoreGiven": 5, "scoreMaximum": 30}.items() <= platform.score.items()
