"""The key with which the service signs, and the keys with which platforms do."""

import math
import time
from contextlib import suppress
from functools import lru_cache
from hashlib import sha256
from threading import Lock
from typing import Any, cast

import httpx
import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from fastapi import APIRouter, Request
from jwt.algorithms import RSAAlgorithm

from grader.service.access import Service, service_of
from grader.service.lti.protocol import KEYS_PATH, web_client
from grader.service.refusals import Refusal

router = APIRouter()

# In seconds.
_SIGNED_FOR = 300
_KEPT_FOR = 3600
_REST = 10
_TIMEOUT = 5


@router.get(KEYS_PATH)
def key_set(request: Request) -> dict[str, list[dict[str, str]]]:
    return {"keys": [_own_key(service_of(request))[1]]}


def signed_by_tool(service: Service, claims: dict[str, Any]) -> str:
    """The first call stores the key, so make it outside a transaction."""
    private, public = _own_key(service)
    issued = int(time.time()) - 5  # The platform's clock may be a little behind.
    times = {"iat": issued, "exp": issued + _SIGNED_FOR}
    return jwt.encode(claims | times, private, "RS256", {"kid": public["kid"]})


@lru_cache(4)
def _own_key(service: Service) -> tuple[rsa.RSAPrivateKey, dict[str, str]]:
    text = service.database.secret("lti", _new_key)
    private = cast(rsa.RSAPrivateKey, serialization.load_pem_private_key(text.encode(), None))
    numbers = RSAAlgorithm.to_jwk(private.public_key(), as_dict=True)
    name = sha256(numbers["n"].encode()).hexdigest()[:32]
    return private, {
        "kty": "RSA",
        "alg": "RS256",
        "use": "sig",
        "kid": name,
        "n": numbers["n"],
        "e": numbers["e"],
    }


def _new_key() -> str:
    form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    return rsa.generate_private_key(65537, 2048).private_bytes(*form).decode()


class PlatformKeys:
    """A platform's key set. It is loaded again when it is old, or lacks the key that is asked for."""

    def __init__(self, url: str) -> None:
        self._url, self._lock = url, Lock()
        self._keys: dict[str | None, Any] = {}
        self._fresh_until = self._resting_until = -math.inf

    def named(self, name: str | None) -> Any:
        """The public key, or None."""
        if self._is_due(name):
            with self._lock:
                if self._is_due(name):
                    self._load(name)
        if not self._keys:
            raise Refusal(502, "lti-keys")
        return self._keys.get(name)

    def _is_due(self, name: str | None) -> bool:
        moment = time.monotonic()
        return moment > self._resting_until and (name not in self._keys or moment > self._fresh_until)

    def _load(self, name: str | None) -> None:
        # While the platform gives no usable answer, the keys from before stay good.
        faults = (httpx.HTTPError, jwt.PyJWTError, ValueError, TypeError, AttributeError)
        with suppress(*faults), web_client(_TIMEOUT) as client:
            found = jwt.PyJWKSet.from_dict(client.get(self._url).raise_for_status().json())
            self._keys = {each.key_id: each.key for each in found.keys if each.key_type == "RSA"}
            self._fresh_until = time.monotonic() + _KEPT_FOR
        # Anybody can name a key that does not exist, and must not make us ask for it over and over.
        if self._is_due(name):
            self._resting_until = time.monotonic() + _REST


@lru_cache(256)
def platform_keys(service: Service, url: str) -> PlatformKeys:
    """Each server keeps its own."""
    return PlatformKeys(url)
