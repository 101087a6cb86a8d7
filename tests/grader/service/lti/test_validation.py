"""Only a fresh launch, from a registered platform, in the browser that began it, gets in."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import jwt
import pytest
from sqlalchemy import select, update

from grader.service.lti import launch
from grader.service.storage.columns import now
from grader.service.storage.tables import Course, Login
from tests.grader.service.lti.fake_lms import DL, LTI, rsa_key, running_lms
from tests.grader.service.lti.visitor import Page, Visitor

FAULTS = [
    ("exp", {"exp": 1_000_000_000}),
    ("exp", {"exp": None}),
    ("iat", {"iat": 4_000_000_000}),
    ("aud", {"aud": "another-tool"}),
    ("aud", {"aud": None}),
    ("azp", {"aud": ["10000000000042", "another-tool"]}),
    ("azp", {"azp": "another-tool"}),
    ("iss", {"iss": "https://canvas.instructure"}),
    ("nonce", {"nonce": "of-another-login"}),
    ("nonce", {"nonce": None}),
    ("sub", {"sub": None}),
    ("version", {f"{LTI}version": "1.1"}),
    ("message_type", {f"{LTI}message_type": "LtiSubmissionReviewRequest"}),
    ("resource_link", {f"{LTI}resource_link": None}),
    ("context", {f"{LTI}context": {"id": ["a list"]}}),
    ("target_link_uri", {f"{LTI}target_link_uri": "https://testserver.example/lti/launch"}),
    ("deep_linking_settings", {f"{LTI}message_type": "LtiDeepLinkingRequest"}),
]


def assert_refused(site, response, words, status=403):
    assert (response.status_code, words in response.text) == (status, True), response.text[-400:]
    with site.session() as db:
        assert db.scalar(select(Course)) is None


def test_faulty_claims(site, lms, visitor):
    for claim, change in FAULTS:
        assert_refused(site, visitor.launch(lms.message() | change), f"“{claim}”")
    assert_refused(site, visitor.launch(lms.message() | {f"{LTI}deployment_id": "8"}), "deployment id 8")
    asking = lms.deep_linking()
    asking[f"{DL}deep_linking_settings"]["deep_link_return_url"] = "javascript:alert(1)"
    assert_refused(site, visitor.launch(asking), "“deep_linking_settings”")


def test_what_real_platforms_send_is_accepted(lms, visitor):
    for change in (
        {"aud": [lms.client_id]},
        {"aud": [lms.client_id, "another"], "azp": lms.client_id},
        {"iat": int(time.time()) + 30},
        {"sub": 17, f"{LTI}deployment_id": 7, f"{LTI}context": {"id": 3, "title": None}},
        {f"{LTI}custom": [], f"{LTI}lis": {"person_sourcedid": None}, f"{LTI}roles": ["Learner"]},
    ):
        assert visitor.launch(lms.message() | change).status_code == 303, change


def test_wrong_signatures(site, lms, visitor):
    fields = visitor.fields(lms.message())
    claims = jwt.decode(fields["id_token"], options={"verify_signature": False})
    for claim, token in (
        ("id_token", jwt.encode(claims, rsa_key("other"), "RS256", {"kid": "first"})),
        ("alg", jwt.encode(claims, None, "none", {"kid": "first"})),
        (
            "alg",
            jwt.encode(
                claims, str(rsa_key("first").public_key().public_numbers().n), "HS256", {"kid": "first"}
            ),
        ),
        ("alg", jwt.encode(claims, rsa_key("first"), "RS512", {"kid": "first"})),
        ("id_token", "no.tökén"),
        *[("kid", jwt.encode(claims, rsa_key("other"), "RS256", {"kid": f"other-{n}"})) for n in range(3)],
    ):
        assert_refused(site, visitor.post("/lti/launch", data=fields | {"id_token": token}), f"“{claim}”")
    assert lms.requests == ["keys", "keys"]
    assert visitor.post("/lti/launch", data=fields).status_code == 303


def test_keys_are_kept_until_the_platform_changes_them(lms, visitor):
    for lms.key_name in ("first", "first", "other", "other"):
        assert visitor.launch(lms.message()).status_code == 303
    assert lms.requests == ["keys", "keys"]


def test_keys_that_cannot_be_loaded(site, lms, visitor):
    lms.is_down = True
    assert_refused(site, visitor.launch(lms.message()), "could not be loaded", 502)


def test_a_launch_works_once_even_at_the_same_moment(each_site, lms, monkeypatch):
    lms.register(each_site)
    visitor, together, use_up = Visitor(each_site, lms), Barrier(4), launch.use_up
    fields = visitor.fields(lms.message())
    monkeypatch.setattr(launch, "use_up", lambda *given: (together.wait(20), use_up(*given)))
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda _: visitor.post("/lti/launch", data=fields).status_code, range(4))
    assert sorted(answers) == [303, 403, 403, 403]
    assert "used already" in visitor.post("/lti/launch", data=fields).text
    other_state = visitor.fields(lms.message())["state"]
    assert "“nonce”" in visitor.post("/lti/launch", data=fields | {"state": other_state}).text


def test_an_old_login(site, lms, visitor):
    fields = visitor.fields(lms.message())
    with site.session.begin() as db:
        db.execute(update(Login).values(expires=now() - timedelta(seconds=1)))
    assert_refused(site, visitor.post("/lti/launch", data=fields), "expired")


def test_another_browser(site, lms, visitor):
    fields, other = visitor.fields(lms.message()), Visitor(site, lms)
    (proof,) = visitor.cookies.values()
    other.fields(lms.message())
    asking = other.post("/lti/launch", data=fields)
    assert proof not in asking.text
    for wrong in ("", *other.cookies.values()):
        assert_refused(
            site, other.post("/lti/launch", data=Page(asking).hidden | {"proof": wrong}), "This browser"
        )
    for headers in ({"Sec-Fetch-Site": "cross-site"}, {"Origin": "null"}):
        planted = other.post("/lti/launch", data=fields | {"proof": proof}, headers=headers)
        assert_refused(site, planted, "another site")
    assert visitor.post("/lti/launch", data=fields).status_code == 303
    assert not visitor.cookies


def test_logins(site, lms, visitor):
    with running_lms() as second:
        second.client_id, second.deployment = "second", "9"
        second.register(site)
    login = second.login({})
    assert visitor.authorization(login)["client_id"] == "second"
    del login["client_id"]
    assert Page(visitor.post("/lti/login", data=login)).links[0].startswith(f"{second.address}/auth?")
    del login["deployment_id"]
    assert visitor.authorization(login | {"lti_deployment_id": "7"})["client_id"] == lms.client_id
    assert_refused(site, visitor.get("/lti/login", params=login), "not registered", 400)
    assert_refused(site, visitor.get("/lti/login", params=login | {"iss": "<b>\0"}), "issuer &lt;b&gt;", 400)
    assert_refused(site, visitor.get("/lti/login"), "from your course", 400)


@pytest.mark.parametrize(("language", "words"), [("en", "did not sign you in"), ("de", "nicht angemeldet")])
def test_the_platform_declines(site, lms, visitor, language, words):
    fields = {"state": visitor.fields(lms.message())["state"], "error": "login_required"}
    response = visitor.post("/lti/launch", data=fields, headers={"Accept-Language": language})
    assert_refused(site, response, f"{words} (login_required)")
