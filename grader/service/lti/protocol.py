"""The names that LTI gives to things, and the way in which platforms are called."""

from functools import cache
from importlib.metadata import version
from urllib.parse import urlsplit

import httpx

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
GRADES = "https://purl.imsglobal.org/spec/lti-ags/"
SCORE_SCOPE = f"{GRADES}scope/score"
VERSION = "1.3.0"

LOGIN_PATH, LAUNCH_PATH, KEYS_PATH = "/lti/login", "/lti/launch", "/lti/keys"

_LOOPBACK = ("localhost", "127.0.0.1", "::1")

_certificates = cache(httpx.create_ssl_context)


def web_client(seconds: float) -> httpx.Client:
    """It follows no redirect. Canvas refuses requests without a User-Agent."""
    headers = {"User-Agent": f"grader/{version('stiffness-grader')}"}
    return httpx.Client(timeout=seconds, headers=headers, verify=_certificates())


def is_secure(address: str) -> bool:
    """Whether this is a web address to which a secret may be sent."""
    try:
        # Each of the two parsers lets faults pass that the other would raise later.
        url, port = httpx.URL(address), urlsplit(address).port
        is_complete = bool(url.host) and port != 0 and not url.userinfo and " " not in address
    except (httpx.InvalidURL, ValueError):
        return False
    return is_complete and (url.scheme == "https" or (url.scheme == "http" and url.host in _LOOPBACK))
