"""Posts a score to a platform, and makes sense of the answer."""

import re
import secrets
import time
from typing import Any
from urllib.parse import urlsplit

import httpx

from grader.service.access import Service
from grader.service.lti.deliveries import LONGEST_WAIT, Claim, Outcome
from grader.service.lti.keys import signed_by_tool
from grader.service.lti.protocol import SCORE_SCOPE, is_secure
from grader.service.storage.tables import Platform

_MEDIA_TYPE = "application/vnd.ims.lis.v1.score+json"
_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"
# Canvas's words for a time that is too early or too late, as opposed to a field's name in a quoted request.
_ABOUT_TIME = re.compile(r"(timestamp|submitted_?at)\s", re.IGNORECASE)
_LIKE_A_SECRET = re.compile(r"eyJ[\w.-]+|[\w+=-]{32,}")


class _NoToken(Exception):
    def __init__(self, answer: httpx.Response) -> None:
        self.answer = answer


class GradeService:
    """One platform's service. It keeps its access token for as long as that lasts."""

    def __init__(self, service: Service, client: httpx.Client) -> None:
        self._service, self._client = service, client
        self._token, self._expires = "", 0.0
        self._registration: tuple[str, ...] = ()

    def send(self, claim: Claim) -> Outcome:
        if not is_secure(claim.line_item):
            return Outcome("refused", "The LMS gave no https address for this grade column.")
        try:
            if (answer := self._post(claim)).status_code == 401:
                self._expires = 0
                answer = self._post(claim)
        except httpx.HTTPError as error:
            return Outcome("pending", f"The LMS does not answer ({type(error).__name__}).", is_outage=True)
        except _NoToken as error:
            # Moodle also answers so while it cannot load our keys, and a mended registration needs no resending.
            cause = "" if error.answer.is_success else f" It answered {self._quoted(error.answer)}"
            return Outcome("pending", f"The LMS gives no access token.{cause}", True, _wait(error.answer))
        return self._outcome(answer)

    def _post(self, claim: Claim) -> httpx.Response:
        url = urlsplit(claim.line_item)
        headers = {"Authorization": f"Bearer {self._access(claim.platform)}", "Content-Type": _MEDIA_TYPE}
        scores = url._replace(path=f"{url.path.rstrip('/')}/scores").geturl()
        return self._client.post(scores, json=_score(claim), headers=headers)

    def _access(self, platform: Platform) -> str:
        registration = platform.issuer, platform.client_id, platform.token_url
        if registration == self._registration and time.monotonic() < self._expires:
            return self._token
        claims = {
            "iss": platform.client_id,
            "sub": platform.client_id,
            "aud": platform.token_audience or platform.token_url,
            "jti": secrets.token_urlsafe(24),
        }
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": signed_by_tool(self._service, claims),
            "scope": SCORE_SCOPE,
        }
        answer = self._client.post(platform.token_url, data=form)
        try:
            grant = answer.raise_for_status().json()
            token, lifetime = re.findall(r"\A[!-~]+\Z", grant["access_token"])[0], grant.get("expires_in")
            self._expires = time.monotonic() + 0.9 * float(lifetime or 3600)
        except (httpx.HTTPStatusError, ValueError, LookupError, TypeError):
            raise _NoToken(answer) from None
        self._token, self._registration = str(token), registration
        return self._token

    def _outcome(self, answer: httpx.Response) -> Outcome:
        if answer.is_success:
            return Outcome("sent")
        status, error = answer.status_code, f"The LMS answered {self._quoted(answer)}"
        if status >= 500 or status in (408, 429) or (status == 403 and "rate limit" in answer.text.lower()):
            return Outcome("pending", error, is_outage=True, wait=_wait(answer))
        # The LMS holds a score with a later timestamp. Each try has a new one, so ours gets through in time.
        if status == 409 or (status == 400 and _ABOUT_TIME.search(answer.text)):
            return Outcome("pending", error)
        return Outcome("refused", error)

    def _quoted(self, answer: httpx.Response) -> str:
        """The status and the start of the message, which may repeat what we sent."""
        text = "" if "html" in answer.headers.get("content-type", "") else answer.text
        text = _LIKE_A_SECRET.sub("…", text.replace(self._token, "…") if self._token else text)
        return f"{answer.status_code}: {' '.join(text.split())[:200] or answer.reason_phrase}"


def _wait(answer: httpx.Response) -> float:
    asked = answer.headers.get("retry-after", "")
    return min(float(asked), LONGEST_WAIT) if asked.isdecimal() else 0


def _score(claim: Claim) -> dict[str, Any]:
    delivery = claim.delivery
    score: dict[str, Any] = {
        "userId": claim.user,
        "timestamp": claim.stamp.isoformat(timespec="milliseconds"),
        _CANVAS_SUBMISSION: {"new_submission": delivery.is_new_attempt},
    }
    if delivery.points is None:
        return score | {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    if delivery.submitted:
        score["submission"] = {"submittedAt": delivery.submitted.isoformat(timespec="milliseconds")}
    return score | {
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",
        "scoreGiven": delivery.points,
        "scoreMaximum": delivery.out_of or 1,  # The platform divides by it.
    }
