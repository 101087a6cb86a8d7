"""Rewrites what programs print and phones type into one plain notation."""

import re
import unicodedata

from grader.reading.answer import Unreadable
from grader.reading.pretty import flattened_drawing

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("×·⋅∙•∗✕", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("’′´`", "'")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff$", "")
    | dict.fromkeys("φϕ", "phi")
    | {"ᵀ": "'", "⊤": "T", "≈": "=", "º": "°", "ℓ": "L", "\r": "\n"}
)
_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = re.compile("[₀-₉]+")
_VULGAR = re.compile(r"(?:(?<![\d.,])(\d{1,9}))?([¼-¾⅐-⅞])")
_GROUP = r"\s*+\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+)\}"
_GREEK = {
    "alpha": "α",
    "nu": "ν",
    "rho": "ρ",
    "omega": "ω",
    "delta": "δ",
    "mu": "µ",
    "sigma": "σ",
    "theta": "θ",
}
_LATEX = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\\\(?:\[\d[\w.]*\])?", ";"),
        (r"\\[()\[\]]|\\(?:left|right|[bB]igg?[lr]?)\.?|\\(?:displaystyle|hline|rm)\b", ""),
        (r"\\(?:begin|end)\s*\{(?:equation|align|displaymath)\*?\}", ""),
        (r"(?:[\[(]\s*)?\\begin\s*\{(?:\w{0,6}matrix\*?|array)\}(?:\{[lcr| ]+\})?", "["),
        (r"\\end\s*\{(?:\w{0,6}matrix\*?|array)\}(?:\s*[\])])?", "]"),
        (r"\{,\}", ","),
        (r"(?<=\d)\\,(?=\d{3})", ""),
        (r"\\[,;:! ]|\\q?quad|~", " "),
        (r"\\(?:cdot|times)", "*"),
        (r"\\approx", "="),
        (r"\^\s*(?:\\circ|\{\\circ\})", "°"),
        (r"\\(?:top|intercal)", "T"),
        (r"\\(?:var)?phi", "phi"),
        (r"\\[dt]?frac\s*(\d)\s*(\d)", r"(\1/\2)"),
        (r"\\([{}])", r"\1"),
    )
]
_NESTED_LATEX = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (rf"\\[dt]?frac{_GROUP}{_GROUP}", r"((\1)/(\2))"),
        (rf"\\sqrt{_GROUP}", r"sqrt(\1)"),
        (rf"\\(?:text\w*|math\w+|operatorname|boldsymbol|mbox|bm|vec|underline|num|si){_GROUP}", r"\1"),
        (rf"\^{_GROUP}", r"^(\1)"),
        (rf"_{_GROUP}", r"_\1"),
        (rf"(\\(?:sin|cos|tan|exp|log)){_GROUP}", r"\1(\2)"),
    )
]
_PROGRAMS = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        (r"(?:\.\.\.|…)[ \t]*\n", " "),
        (r",\s*(?:dtype\s*=\s*[\w.]+|shape\s*=\s*\([\d, ]*\))", ""),
        (r"\b(?:np|numpy|sp|sympy|math)\.", ""),
        (r"\b(?:float|int)(?:16|32|64)\(([^()]*)\)", r"\1"),
        (r"\b(?:Rational|Fraction)\((-?\d+), *(\d+)\)", r"(\1/\2)"),
        (r"\b(?:array|(?:Immutable|Mutable)?(?:Dense)?[mM]atrix|mat)\(\s*(?=\[)([^\0]*\])\s*\)", r"\1"),
        (r"//\s*(?:MatrixForm|N)\b|^ *(?:Diagonal Matrix|\(sym[^\n]*\))$|\(sym[^\n()]*\)", ""),
        (r"^\s*MatrixForm\[([^\0]*)\]", r"\1"),
        (r"(?<=[\d.])(?:'[\d.]*)?\*\^", "e"),
        (r"\b(Sqrt|Sin|Cos|Tan|Exp)\[([^\[\]]*)\]", r"\1(\2)"),
        (r"(?<=\d)'(?=\d{3}(?!\d))", ""),
        (r"(?<=[\d)]) ?x ?(?=10 ?\^)", "*"),
        (r"(?<=[\s\]])\.(?=[*/^])", ""),
        (r"(?<=[\s\]])1/s\b", "s^-1"),
        (r"(?<![\w.,])(\d+(?:[.,]\d*)?) ?°", r"(\1*pi/180)"),
        (r"(?<=\d) ([eE][+-]\d)", r"\1"),
    )
]
_COLUMN_BLOCK = re.compile(r"^ *Columns? +\d+(?: +(?:through|and|to) +\d+)?:? *$", re.MULTILINE)
_PLAIN = re.compile(r"[-+\d.eE\s\[\];,*]*")


def normalised(text: str) -> str:
    """`text` with square brackets for matrices, ^ for powers, and ASCII signs."""
    if "#" in text or "%" in text:
        text = re.sub(r"[#%].*", "", text)
    text = text.replace("\r\n", "\n")
    if (
        text.isascii()
        and _PLAIN.fullmatch(text)
        and "..." not in text
        and ".*" not in text
        and "\r" not in text
    ):
        return text.strip()
    if not text.isascii():
        text = _without_unicode(flattened_drawing(text))
    text = re.sub(r" {9,}", " " * 8, re.sub(r"\n\s+", "\n", text))
    if "\\" in text or "^{" in text or "_{" in text:
        text = _without_latex(text)
    for pattern, replacement in _PROGRAMS:
        text = pattern.sub(replacement, text)
    text = text.replace("{", "[").replace("}", "]").replace("`", "'")
    return _joined_columns(text).strip()


def _without_unicode(text: str) -> str:
    text = re.sub(r"(?<=\d)[\u2009\u202f](?=\d{3}(?!\d))", "", text)
    text = _RAISED.sub(lambda match: f"^({unicodedata.normalize('NFKC', match[0])})", text)
    text = _LOWERED.sub(lambda match: f"_{unicodedata.normalize('NFKC', match[0])}", text)
    text = _VULGAR.sub(
        lambda match: f"({match[1] or 0}+{unicodedata.normalize('NFKC', match[2])})".replace("(0+", "("), text
    )
    text = re.sub(r"(?<=\d)π", "*π", text)
    text = re.sub(r"(?<=[^\W\d])√", "*√", text)
    text = re.sub(r"√ ?(\d+(?:\.\d+)?|[^\W\d_])", r"√(\1)", text).replace("√", "sqrt")
    text = text.replace("π", "(pi)").translate(_SIGNS)
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


def _without_latex(text: str) -> str:
    if "\\begin" in text:
        text = text.replace("\n", " ")
    for pattern, replacement in _LATEX:
        text = pattern.sub(replacement, text)
    if text.count("{") > 2000:
        raise Unreadable("too-long")
    for _ in range(5):
        for pattern, replacement in _NESTED_LATEX:
            text = pattern.sub(replacement, text)
    return re.sub(r"\\([A-Za-z]+)", lambda match: _GREEK.get(match[1], f" {match[1]}"), text)


def _joined_columns(text: str) -> str:
    """Puts the blocks of a wide matrix, as MATLAB and Octave print them, side by side again."""
    head, *blocks = _COLUMN_BLOCK.split(text)
    if not blocks:
        return text
    rows = [[line for line in block.split("\n") if line.strip()] for block in blocks]
    if len({len(block) for block in rows}) > 1:
        raise Unreadable("ragged")
    return head + "\n".join("  ".join(pieces) for pieces in zip(*rows, strict=True))
