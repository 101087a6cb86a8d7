"""Launches in Chromium, in a frame of another site, with third-party cookies blocked."""

from html import escape
from urllib.parse import urlencode

import pytest
from fastapi import Request
from fastapi.responses import HTMLResponse, PlainTextResponse

from tests.grader.service.lti.fake_lms import LTI, posting
from tests.grader.service.lti.visitor import Visitor
from tests.grader.service.serving import served
from tests.grader.service.site import plan_with

# Playwright switches off the partitioned storage that Chromium has by default; the second flag undoes that.
FLAGS = ["--test-third-party-cookie-phaseout", "--disable-features="]
pytestmark = pytest.mark.parametrize("browser", [FLAGS], ids=["strict"], indirect=True, scope="module")

NO_STORAGE = "Object.defineProperty(window, 'sessionStorage', {get() { throw new Error('denied'); }})"
# On a busy machine the platform's answer may come after the page has given up on it.
PATIENCE = "{ const later = setTimeout; setTimeout = (act, ms, ...more) => later(act, 10 * ms, ...more); }"
PLATFORM_STORAGE = """<script>
const kept = {};
addEventListener("message", ({data: {subject, message_id, key, value}, origin, source}) => {
  if (subject === "lti.put_data") kept[origin + key] = value;
  if (!message_id) return;
  source.postMessage({subject: subject + ".response", message_id, key, value: kept[origin + key]}, origin);
});
</script>"""


class Campus:
    """The LMS is at 127.0.0.1 and the tool at localhost, which to a browser are two sites."""

    def __init__(self, site, lms, context):
        self.site, self.lms, self.context, self.drops_cookies = site, lms, context, False
        self.assignment, _ = site.course(plan=plan_with("truss-element"))
        lms.app.get("/page")(lambda html: HTMLResponse(html))
        site.app.get("/lti/cookies")(self._cookies)

    @staticmethod
    def _cookies(request: Request):
        response = PlainTextResponse(f"cookies: {sorted(request.cookies)}")
        response.headers.append("Set-Cookie", "ordinary=1; Secure; SameSite=None")
        response.headers.append("Set-Cookie", "partitioned=1; Secure; SameSite=None; Partitioned")
        return response

    async def __call__(self, scope, receive, send):
        """With `drops_cookies`, as for a browser that takes not even a partitioned cookie in a frame."""

        async def sending(message):
            if self.drops_cookies and (b"sec-fetch-dest", b"iframe") in scope.get("headers", ()):
                message["headers"] = [each for each in message.get("headers", ()) if each[0] != b"set-cookie"]
            await send(message)

        await self.site.app(scope, receive, sending)

    def url(self, html):
        return f"{self.lms.address}/page?{urlencode({'html': html})}"

    def framed(self, url, before=""):
        self.page = self.context.new_page()
        self.page.goto(
            self.url(f'{before}<iframe id="tool" width="800" height="680" src="{escape(url)}"></iframe>')
        )
        return self.page.frame_locator("#tool")

    def launch(self, claims=None, before="", **more):
        login = self.lms.login(claims or self.lms.message(assignment=self.assignment)) | more
        return self.framed(self.url(posting(f"{self.lms.tool}/lti/login", login)), before)


@pytest.fixture
def campus(site, lms, browser):
    with (
        browser.new_context(locale="en") as context,
        served(campus := Campus(site, lms, context)) as tool,
    ):
        lms.register(site, tool.replace("127.0.0.1", "localhost"))
        lms.adopt(site, campus.assignment.course_id)
        context.set_default_timeout(15_000)
        yield campus


def shows(where, heading):
    where.get_by_role("heading", name=heading).first.wait_for()
    return True


def test_a_partitioned_cookie_is_enough(campus):
    campus.context.add_init_script(NO_STORAGE)
    for _ in range(2):
        seen = campus.framed(f"{campus.lms.tool}/lti/cookies").get_by_text("cookies:").inner_text()
    assert seen == "cookies: ['partitioned']"
    resizing = "<script>onmessage = ({data}) => document.title = data.subject + ' ' + data.height</script>"
    assert shows(campus.launch(before=resizing), "Homework 3")
    campus.page.wait_for_function("/^lti.frameResize [0-9]+$/.test(document.title)")


def test_the_frames_own_storage_is_enough(campus):
    campus.drops_cookies = True
    assert shows(campus.launch(), "Homework 3")


@pytest.mark.parametrize("target", ["_parent", "forwarding"])
def test_the_platforms_storage_is_enough(campus, target):
    campus.drops_cookies = True
    campus.context.add_init_script(NO_STORAGE)
    campus.context.add_init_script(PATIENCE)
    sibling = f'<iframe name="forwarding" srcdoc="{escape(PLATFORM_STORAGE)}"></iframe>'
    frame = campus.launch(
        before=PLATFORM_STORAGE if target == "_parent" else sibling, lti_storage_target=target
    )
    assert shows(frame, "Homework 3")


def test_without_any_storage_a_new_tab_is_offered(campus):
    campus.drops_cookies = True
    campus.context.add_init_script(NO_STORAGE)
    frame = campus.launch(lti_storage_target="_parent")
    with campus.context.expect_page() as tab:
        frame.get_by_role("button", name="Open in a new tab").click()
    assert shows(tab.value, "Homework 3")


def test_a_launch_from_another_browser_is_refused(campus):
    lms = campus.lms
    elsewhere = Visitor(campus.site, lms, base_url=lms.tool)
    frame = campus.framed(campus.url(posting(f"{lms.tool}/lti/launch", elsewhere.fields(lms.message()))))
    assert "This browser could not show" in frame.get_by_role("alert").inner_text()


def test_an_instructor_makes_a_link_and_opens_it(campus):
    campus.drops_cookies, lms = True, campus.lms
    frame = campus.launch(lms.deep_linking())
    frame.get_by_label("Assignment").first.select_option("beams")
    frame.get_by_role("button", name="Add the link").click()
    assert shows(frame, "Link added")
    link = {f"{LTI}custom": lms.items[0]["custom"]}
    assert shows(campus.launch(lms.message() | link), "Continuous beams")
    frame = campus.launch(lms.message("teacher-1", "Instructor") | link)
    with campus.context.expect_page() as tab:
        frame.get_by_role("link", name="in a new tab").click()
    tab.value.get_by_role("button", name="Sign in").click()
    tab.value.wait_for_url("**/teach/assignments/2")
    assert shows(tab.value, "Continuous beams")
