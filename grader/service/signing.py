"""Texts that the service hands out and later trusts, because nobody else can have written them."""

import hmac
import time
from base64 import urlsafe_b64encode
from datetime import timedelta


class Signer:
    def __init__(self, secret: str) -> None:
        self._secret = secret.encode()

    def signature(self, purpose: str, text: str) -> str:
        digest = hmac.digest(self._secret, f"{purpose}:{text}".encode(errors="replace"), "sha256")
        return urlsafe_b64encode(digest[:18]).decode()

    def signed(self, purpose: str, text: str, lifetime: timedelta | None = None) -> str:
        """`text` stays readable. Without a lifetime, the result is the same every time."""
        body = f"{text}.{int(time.time() + lifetime.total_seconds()) if lifetime else 0}"
        return f"{body}.{self.signature(purpose, body)}"

    def verified(self, purpose: str, token: str) -> str | None:
        """The text of a token that is genuine, was made for this purpose, and has not expired."""
        body, _, signature = token.rpartition(".")
        if not is_same(signature, self.signature(purpose, body)):
            return None
        text, _, expires = body.rpartition(".")
        return text if expires == "0" or int(expires) > time.time() else None


def is_same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())
