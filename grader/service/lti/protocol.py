"""The names that LTI gives to things, and the way in which platforms are called."""

from importlib.metadata import version

import httpx

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
GRADES = "https://purl.imsglobal.org/spec/lti-ags/"
SCORE_SCOPE = f"{GRADES}scope/score"
VERSION = "1.3.0"

LOGIN_PATH, LAUNCH_PATH, KEYS_PATH = "/lti/login", "/lti/launch", "/lti/keys"

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def web_client(seconds: float) -> httpx.Client:
    """It follows no redirect. Canvas refuses requests without a User-Agent."""
    return httpx.Client(timeout=seconds, headers={"User-Agent": f"grader/{version('stiffness-grader')}"})


def is_secure(address: str) -> bool:
    """Whether this is a web address to which a secret may be sent."""
    try:
        url = httpx.URL(address)
        is_complete = bool(url.host) and not url.userinfo and " " not in address
    except (httpx.InvalidURL, ValueError):
        return False
    return is_complete and (url.scheme == "https" or (url.scheme == "http" and url.host in _LOOPBACK))
