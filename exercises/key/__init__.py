"""The answer key of a problem, with all that depends on the problem alone."""

from exercises.key.cache import key_of
from exercises.key.checked import checked_key
from exercises.key.key import Key
from exercises.key.replays import Account

__all__ = ["Account", "Key", "checked_key", "key_of"]
