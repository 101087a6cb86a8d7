"""The administrator registers platforms."""

import html
import json
import re

import pytest

from grader.service.lti.registration import platform_values
from grader.service.storage.tables import Platform

MOODLE = {
    "kind": "moodle",
    "site": "lms.example/moodle/",
    "name": "<Ours>",
    "client_id": " abc ",
    "deployments": "3, 4",
}


@pytest.mark.parametrize(
    ("kind", "address", "issuer", "root"),
    [
        ("canvas", "https://lms.example", "canvas", "sso.canvaslms.com"),
        ("canvas", "school.beta.instructure.com/courses/1", "canvas.beta", "sso.beta.canvaslms.com"),
        ("own-canvas", "https://lms.example/courses/1", "canvas", "lms.example"),
    ],
)
def test_the_endpoints_of_canvas(kind, address, issuer, root):
    values = platform_values(MOODLE | {"kind": kind, "site": address})
    assert values["issuer"] == f"https://{issuer}.instructure.com"
    assert values["login_url"] == f"https://{root}/api/lti/authorize_redirect"


def test_adding_and_editing(each_site):
    admin, csrf = each_site.signed_in()
    form = MOODLE | {"csrf": csrf}
    assert "&lt;Ours&gt;" in admin.post("/teach/platforms", data=form).text
    assert "exists already" in admin.post("/teach/platforms", data=form).text
    shown = dict(re.findall(r'name="(\w+)" value="(.*?)"', admin.get("/teach/platforms/1").text))
    assert (shown["issuer"], shown["client_id"]) == ("https://lms.example/moodle", "abc")
    assert shown["keys_url"] == "https://lms.example/moodle/mod/lti/certs.php"
    admin.post("/teach/platforms/1", data=shown | {"deployments": shown["deployments"] + " 5"})
    for wrong in (
        "http://lms.example/token",
        "javascript:alert(1)",
        "https://",
        "https://a b",
        "https://[",
        "",
    ):
        refused = admin.post("/teach/platforms/1", data=shown | {"token_url": wrong})
        assert (refused.status_code, "Token endpoint: give" in refused.text) == (422, True), wrong
    with each_site.session() as db:
        assert db.get(Platform, 1).deployments == ["3", "4", "5"]


def test_only_an_administrator(site):
    other, csrf = site.signed_in(site.instructor())
    assert other.post("/teach/platforms", data=MOODLE | {"csrf": csrf}).status_code == 404
    assert site.signed_in()[0].post("/teach/platforms", data=MOODLE).status_code == 403


def test_the_json_for_canvas_names_the_public_key_alone(site):
    admin, _ = site.signed_in()
    shown = re.search(r"<textarea.*?>(.*)</textarea>", admin.get("/teach/platforms").text, re.DOTALL)[1]
    (key,) = admin.get(json.loads(html.unescape(shown))["public_jwk_url"]).json()["keys"]
    assert set(key) == {"kty", "alg", "use", "kid", "n", "e"}
