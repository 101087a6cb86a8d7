"""What a platform says in a launch, and whether it can be believed."""

from typing import Annotated, Any, Literal

import jwt
from pydantic import BaseModel, BeforeValidator, Field, ValidationError, model_validator

from grader.service.access import Service
from grader.service.lti.keys import platform_keys
from grader.service.lti.protocol import DEEP_LINKING, GRADES, LTI, VERSION, is_secure
from grader.service.refusals import Refusal
from grader.service.signing import is_same
from grader.service.storage.tables import Platform

_CLOCK_SLACK = 60
_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_FAULTY_CLAIMS: dict[type, str] = {
    jwt.ExpiredSignatureError: "exp",
    jwt.ImmatureSignatureError: "iat",
    jwt.InvalidAudienceError: "aud",
    jwt.InvalidIssuerError: "iss",
    jwt.InvalidAlgorithmError: "alg",
}

# Some platforms send ids as numbers.
_Text = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]
_Id = Annotated[_Text, Field(min_length=1, max_length=255)]


class _Claims(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: Any) -> Any:
        """PHP writes an empty object as an empty list."""
        return (
            {key: value for key, value in data.items() if value not in (None, [])}
            if isinstance(data, dict)
            else data
        )


class _Named(_Claims):
    id: _Id
    title: _Text = ""
    label: _Text = ""


class _Person(_Claims):
    person_sourcedid: _Text = ""


class _Endpoint(_Claims):
    lineitem: str = ""


class LinkRequest(_Claims):
    deep_link_return_url: str
    accept_types: list[str]
    data: Any = None


class Message(_Claims):
    kind: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(alias=f"{LTI}message_type")
    version: str = Field(alias=f"{LTI}version")
    deployment: _Id = Field(alias=f"{LTI}deployment_id")
    target: str = Field(alias=f"{LTI}target_link_uri")
    nonce: str
    azp: _Id | None = None
    sub: _Id
    name: str = ""
    given_name: str = ""
    family_name: str = ""
    email: str = ""
    roles: list[str] = Field([], alias=f"{LTI}roles")
    context: _Named = Field(alias=f"{LTI}context")
    resource_link: _Named | None = Field(None, alias=f"{LTI}resource_link")
    custom: dict[str, Any] = Field({}, alias=f"{LTI}custom")
    person: _Person = Field(_Person(), alias=f"{LTI}lis")
    grades: _Endpoint = Field(_Endpoint(), alias=f"{GRADES}claim/endpoint")
    link_request: LinkRequest | None = Field(None, alias=f"{DEEP_LINKING}deep_linking_settings")

    @property
    def full_name(self) -> str:
        return (self.name or f"{self.given_name} {self.family_name}").strip()[:200]

    @property
    def identifiers(self) -> list[str]:
        """The student number and the e-mail address. A variable that the platform lacks arrives as `$Name`."""
        given = (each.strip() for each in (self.person.person_sourcedid, self.email))
        return [each for each in given if 0 < len(each) < 256 and not each.startswith("$")]

    @property
    def is_instructor(self) -> bool:
        """In this course. Canvas also sends the roles that a person has elsewhere."""
        return self._has_role("Instructor")

    @property
    def is_learner(self) -> bool:
        return self._has_role("Learner") or "Learner" in self.roles

    def _has_role(self, name: str) -> bool:
        return any(
            role == f"{_MEMBERSHIP}#{name}" or role.startswith(f"{_MEMBERSHIP}/{name}#")
            for role in self.roles
        )


def verified_message(service: Service, platform: Platform, token: str, nonce: str, own_url: str) -> Message:
    claims = _signed_claims(service, platform, token)
    try:
        message = Message.model_validate(claims)
    except ValidationError as error:
        raise _invalid(str(error.errors()[0]["loc"][0]).rpartition("/")[2]) from None
    has_one_audience = claims["aud"] in (platform.client_id, [platform.client_id])
    checks = {
        "nonce": is_same(message.nonce, nonce),
        "azp": message.azp == platform.client_id or (message.azp is None and has_one_audience),
        "version": message.version == VERSION,
        "target_link_uri": f"{message.target}/".lower().startswith(f"{own_url}/".lower()),
    }
    if message.kind == "LtiResourceLinkRequest":
        checks["resource_link"], message.link_request = message.resource_link is not None, None
    else:
        asked = message.link_request
        checks["deep_linking_settings"] = (
            asked is not None
            and is_secure(asked.deep_link_return_url)
            and "ltiResourceLink" in asked.accept_types
        )
    if failed := next((name for name, holds in checks.items() if not holds), None):
        raise _invalid(failed)
    if message.deployment not in platform.deployments:
        raise Refusal(403, "lti-deployment", deployment=message.deployment)
    return message


def _signed_claims(service: Service, platform: Platform, token: str) -> dict[str, Any]:
    try:
        key = platform_keys(service, platform.keys_url).named(jwt.get_unverified_header(token).get("kid"))
        if key is None:
            raise _invalid("kid")
        return jwt.decode(
            token,
            key,
            algorithms=["RS256"],
            audience=platform.client_id,
            issuer=platform.issuer,
            leeway=_CLOCK_SLACK,
            options={"require": ["exp", "iat"], "verify_sub": False},
        )
    except jwt.MissingRequiredClaimError as error:
        raise _invalid(error.claim) from None
    except jwt.PyJWTError as error:
        raise _invalid(_FAULTY_CLAIMS.get(type(error), "id_token")) from None


def _invalid(claim: str) -> Refusal:
    return Refusal(403, "lti-invalid", claim=claim)
