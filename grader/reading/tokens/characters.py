"""Puts plain characters in place of those that word processors, phones and calculators make."""

import re
import unicodedata
from functools import lru_cache

from grader.reading.words import meanings

PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"  # Stands in a document's text for what only a person can read.

_TAGGED = re.compile(r"<(su[bp]|[bi])>([^<>\n]{1,200})</\1>")
_STRUCK = re.compile(r"~~(?! )[^~\n]{1,500}(?<! )~~")
_LINE_ENDS = re.compile("\r\n?|[\f\v\x85\u2028\u2029]")
_THIN_GROUP = re.compile(r"(?<=\d)[\u2009\u202f](?=\d{3}(?!\d))")
# Calculators raise the sign of a negative number. It starts an exponent where it touches a base, or follows "× 10".
_RAISED_SIGN = re.compile(r"(?<![\w)\]}])(?<![×x*·]10 )(?<![×x*·] 10 )[⁻¯](?=[0-9.(√])")
_SMALL = re.compile(
    r"(?P<raised>[⁺⁻⁰¹²³⁴-⁹]+)|(?P<lowered>[₀-₉]+)|(?P<whole>(?<![\d.,])\d{1,9})?(?P<vulgar>[¼-¾⅐-⅞])"
)
_OTHER = re.compile(r"[^\0-\x7f]")
_LONGEST_EQUIVALENT = 5


def plain_characters(text: str) -> str:
    if "\r" in text or not text.isascii() or "\f" in text or "\v" in text:
        text = _LINE_ENDS.sub("\n", text)
    if "~~" in text:
        text = _STRUCK.sub("", text)
    if "</" in text:
        text = _TAGGED.sub(
            lambda match: {"sup": raised(match[2]), "sub": f"_{match[2]}"}.get(match[1], match[2]), text
        )
    if text.isascii():
        return text
    text = _RAISED_SIGN.sub("-", _THIN_GROUP.sub("_", text))
    text = _SMALL.sub(_on_the_line, text)
    return _OTHER.sub(lambda match: _plain(match[0]), text)


def raised(text: str) -> str:
    """An exponent, as it is typed."""
    return f"^{text}" if re.fullmatch(r"[-−–]?\d+|[T°]", text) else f"^({text})"


def lowered(text: str) -> str:
    """An index, as it is typed."""
    return "_" + "_".join(re.findall(r"\w+", text))


def _on_the_line(match: re.Match[str]) -> str:
    if match["vulgar"]:
        fraction = _plain(match["vulgar"])
        return f"({match['whole']}+{fraction})" if match["whole"] else f"({fraction})"
    return ("^" if match["raised"] else "_") + "".join(map(_plain, match[0]))


@lru_cache(4096)
def _plain(character: str) -> str:
    known = meanings("character")
    if character in known:
        return known[character]
    if unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f":  # Neither can be seen.
        return ""
    if character.isdecimal():
        return str(int(character))
    equivalent = unicodedata.normalize("NFKC", character)
    if len(equivalent) > _LONGEST_EQUIVALENT:
        return character
    return "".join(known.get(each, each) for each in equivalent)
