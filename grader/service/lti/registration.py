"""What the service and a platform must know of each other."""

from typing import Any
from urllib.parse import urlsplit

from grader.errors import GraderError
from grader.service.lti.protocol import KEYS_PATH, LAUNCH_PATH, LOGIN_PATH, SCORE_SCOPE, is_secure

ADDRESSES = {
    "login_url": "Authorization endpoint",
    "token_url": "Token endpoint",
    "keys_url": "Key set",
}
LABELS = {"name": "Name", "issuer": "Issuer", "client_id": "Client id"} | ADDRESSES
_LONGEST = 500


def canvas_configuration(own_url: str) -> dict[str, Any]:
    """The JSON of a developer key."""
    launch = own_url + LAUNCH_PATH
    choosing = {"message_type": "LtiDeepLinkingRequest", "selection_width": 800, "selection_height": 600}
    return {
        "title": "grader",
        "description": "Exercises in structural analysis, checked with a diagnosis",
        "oidc_initiation_url": own_url + LOGIN_PATH,
        "target_link_uri": launch,
        "public_jwk_url": own_url + KEYS_PATH,
        "scopes": [SCORE_SCOPE],
        "extensions": [
            {
                "platform": "canvas.instructure.com",
                "domain": urlsplit(own_url).netloc,
                "privacy_level": "public",
                "settings": {
                    "placements": [
                        {"placement": "assignment_selection", "target_link_uri": launch} | choosing
                    ]
                },
            }
        ],
    }


def _endpoints(kind: str, site: str) -> dict[str, str]:
    site = (site if "://" in site else f"https://{site}").rstrip("/")
    if not is_secure(site) or (url := urlsplit(site)).query or url.fragment:
        raise GraderError("Site address: give the LMS's own address, such as https://lms.example.edu.")
    if kind == "moodle":
        files = {"login_url": "auth", "token_url": "token", "keys_url": "certs"}
        return {"issuer": site} | {name: f"{site}/mod/lti/{file}.php" for name, file in files.items()}
    host = url.hostname or ""
    stage = next((f"{each}." for each in ("beta", "test") if host.endswith(f".{each}.instructure.com")), "")
    is_hosted = kind == "canvas" or host.endswith(".instructure.com")
    root = f"https://sso.{stage}canvaslms.com" if is_hosted else f"{url.scheme}://{url.netloc}"
    return {
        "issuer": f"https://canvas.{stage}instructure.com",
        "login_url": f"{root}/api/lti/authorize_redirect",
        "token_url": f"{root}/login/oauth2/token",
        "keys_url": f"{root}/api/lti/security/jwks",
    }


def platform_values(fields: dict[str, str]) -> dict[str, Any]:
    """The columns of a platform from its form. Endpoints that are left empty follow from the site's address."""
    values = {name: fields.get(name, "").strip() for name in (*LABELS, "token_audience", "deployments")}
    if (kind := fields.get("kind")) in ("canvas", "own-canvas", "moodle") and not all(
        map(values.get, ("issuer", *ADDRESSES))
    ):
        usual = _endpoints(kind, fields.get("site", "").strip())
        values |= {name: values[name] or url for name, url in usual.items()}
    for name, label in LABELS.items():
        if not 0 < len(values[name]) <= _LONGEST:
            raise GraderError(f"{label}: give a value of up to {_LONGEST} characters.")
        if name in ADDRESSES and not is_secure(values[name]):
            raise GraderError(f"{label}: give an address that starts with https://.")
    return {**values, "deployments": list(dict.fromkeys(values["deployments"].replace(",", " ").split()))}
