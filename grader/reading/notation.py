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
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u200e\u200f\u00ad", "")
    | dict.fromkeys("⎛⎜⎝⟨", "[")
    | dict.fromkeys("⎞⎟⎠⟩", "]")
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
    "sigma": "σ",
    "theta": "θ",
}
_LATEX = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\\\(?:\[\d[\w.]*\])?", ";"),
        (r"\\[()\[\]]|\\(?:left|right|[bB]igg?[lr]?)\.?|\\(?:displaystyle|hline|rm)\b", ""),
        (r"\\(?:begin|end)\s*\{(?:equation|align|displaymath)\*?\}", ""),
        (r"(?:[\[(]\s*+)?\\begin\s*\{(?:\w{0,6}matrix\*?|array)\}(?:\{[lcr| ]+\})?", "["),
        (r"\\end\s*\{(?:\w{0,6}matrix\*?|array)\}(?:\s*[\])])?", "]"),
        (r"\{,\}", ","),
        (r"(?<=\d)\\,(?=\d{3})", ""),
        (r"\\[,;:! ]|\\q?quad|~", " "),
        (r"\\[cvld]?dots", "... "),
        (r"\\(?:cdot|times)", "*"),
        (r"\\mu\s*", "µ"),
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
_ENTRY_START = r"((?:^|[=:;\[]|, ) *+)"
_MAGNITUDE = r"\d[\d.,]{0,20}+(?: ?[kM]?N)?"
_PUSH, _PULL = "(?i:compression|druck)", "(?i:tension|zug)"
_SIZE_LINE = re.compile(r"\A\s*+(\d{1,3})[×x]\d{1,3}( [A-Za-z]{3}.*)?\n")
_PROGRAMS = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        (r"(?<=\S)[ \t]{0,8}\.\.\.[ \t]*\n", " "),
        (r"\$|^[ :]*+\|[-|: ]*---[-|: ]*+$", ""),
        (r"\A\s*<([^<>]*)>", r"[\1]"),
        (r"""(['"])(\w+)\1(?=:)""", r"\2"),
        (r"(?<=[\d.]) ?[-+] ?0\.?0*+(?:e\+00)?[ij]\b", ""),
        (r"(?<=\d) (?:and|und) (?=[-\d])", ", "),
        (r",\s*(?:dtype\s*=\s*[\w.]+|shape\s*=\s*\([\d, ]*\))", ""),
        (r"\b(?:np|numpy|sp|sympy|math)\.", ""),
        (r"\b(?:float|int)(?:16|32|64)\(([^()]*)\)", r"\1"),
        (r"\b(?:Rational|Fraction)\((-?\d+), *(\d+)\)", r"(\1/\2)"),
        (r"\b(?:array|(?:Immutable|Mutable)?(?:Dense)?[mM]atrix|mat)\(\s*(?=\[)([^\0]*\])\s*\)", r"\1"),
        (r"//.*|^ *(?:Diagonal Matrix|Compressed Column Sparse.*)$|\(sym[^\n()]*+\)", ""),
        (r"\A\s*MatrixForm\[([^\0]*)\]", r"\1"),
        (r"(?<=[\d.])(?:'[\d.]*)?\*\^", "e"),
        (r"\b(Sqrt|Sin|Cos|Tan|Exp)\[([^\[\]]*)\]", r"\1(\2)"),
        (r"(?<=\d)'(?=\d{3}(?!\d))", ""),
        (r"(?<=[\d)]) ?x ?(?=10 ?\^)", "*"),
        (r"\.(?=[*/^])", ""),
        (r"(?<=[\s\]])1/s\b", "s^-1"),
        (r"(?:(?<=sin|cos|tan)|(?<![\w.,]))(\d++(?:[.,]\d*+)?) ?°", r"(\1*pi/180)"),
        (r"\b(sin|cos|tan)\^(?:2|\(2\)) ?(\((?:[^()]|\([^()]*+\)){1,60}+\))", r"\1\2^2"),
        (rf"{_ENTRY_START}[-+]?({_MAGNITUDE}) (?:\((?:C|{_PUSH})\)|{_PUSH}\b)", r"\1-\2"),
        (rf"{_ENTRY_START}\+?({_MAGNITUDE}) (?:\((?:T|{_PULL})\)|{_PULL}\b)", r"\1\2"),
        (r"(?<=\d) ([eE][+-]\d)", r"\1"),
    )
]
_COLUMN_BLOCK = re.compile(r"^ *Columns? +\d+(?: +(?:through|and|to) +\d+)?:? *$", re.MULTILINE)
_FACTOR_BEFORE_BARS = re.compile(r"\s*+([^|\[\n]++)(\|[^|\n]++\|(?: *+\n\|[^|\n]++\|)++)")
_PLAIN = re.compile(r"[-+\d.eE\s\[\];,*]*")


def normalised(text: str) -> str:
    """`text` with square brackets for matrices, ^ for powers, and ASCII signs."""
    if "#" in text or "%" in text:
        text = re.sub(r"[#%].*", "", text)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii() and _PLAIN.fullmatch(text) and not re.search(r"\.\.\.|\.\*|- -|\[ +\]", text):
        return text.strip()
    if (size := _SIZE_LINE.match(text)) and (
        size[2] or text[size.end() :].strip().count("\n") + 1 == int(size[1])
    ):
        text = text[size.end() :]
    text = flattened_drawing(text)
    if not text.isascii():
        text = _without_unicode(text)
    if re.search(r"^ *+- +- ", text, re.MULTILINE):  # Dashes fill the empty half of a symmetric matrix.
        text = re.sub(r"(?m)^ *+(?:- +)+", "", text)
    if re.search(r'"-?\d', text):  # A spreadsheet quotes the cells that hold a comma.
        text = re.sub(r'"([^"\n]*)"|,', lambda match: match[1] or "\t", text)
    text = re.sub(r" {9,}", " " * 8, re.sub(r"\n\s+", "\n", text))
    if text.count("{") > 2000 or len(re.findall(r"(?:rray|atrix|mat)\(", text)) > 100:
        raise Unreadable("too-long")
    if "\\" in text or "^{" in text or "_{" in text:
        text = _without_latex(text)
    text = _joined_columns(text)
    if barred := _FACTOR_BEFORE_BARS.match(text):
        text = f"{barred[1]}[{barred[2].replace('|', '')}]{text[barred.end() :]}"
    for pattern, replacement in _PROGRAMS:
        text = pattern.sub(replacement, text)
    if re.search(r"\.\.\.(?! *[^\W\d]{3})|[⋮⋯⋱]", text):
        raise Unreadable("elided")
    text = text.replace("{", "[").replace("}", "]").replace("`", "'")
    return text.strip()


def _without_unicode(text: str) -> str:
    text = re.sub(r"(?<=\d)[\u2009\u202f](?=\d{3}(?!\d))", "", text)
    text = _RAISED.sub(lambda match: f"^({unicodedata.normalize('NFKC', match[0])})", text)
    text = _LOWERED.sub(lambda match: f"_{unicodedata.normalize('NFKC', match[0])}", text)
    text = _VULGAR.sub(
        lambda match: f"({match[1] or 0}+{unicodedata.normalize('NFKC', match[2])})".replace("(0+", "("), text
    )
    text = re.sub(r"(?<=\d)π", "*π", text)
    text = text.replace("√ ", "√")
    text = text.replace("π", "(pi)").translate(_SIGNS)
    if len(plain := unicodedata.normalize("NFKC", text)) > 3 * len(text):
        raise Unreadable("too-long")
    return plain.translate(_SIGNS)


def _without_latex(text: str) -> str:
    if (end := text.rfind("\\end")) > 0:
        text = text[:end].replace("\n", " ") + text[end:]
    for pattern, replacement in _LATEX:
        text = pattern.sub(replacement, text)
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
