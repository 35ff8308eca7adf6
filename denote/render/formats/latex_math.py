"""Lines as LaTeX. Only commands of LaTeX itself are used, and nothing passes unescaped."""

import re
import unicodedata
from itertools import groupby
from typing import Final

from denote.render.spans import Line, Span

_SYMBOLS: Final = {
    "-->": r"\longrightarrow", "->": r"\to", "<-": r"\leftarrow", "⇓": r"\Downarrow",
    "<=": r"\leq", ">=": r"\geq", "<>": r"\neq", "~": r"\sim", "\\": r"\backslash", "^": r"\wedge",
    "⟦": r"[\![", "⟧": r"]\!]", "⊥": r"\bot", "…": r"\ldots", "⋮": r"\vdots", "→": r"\to",
    "↦": r"\mapsto", "⊢": r"\vdash", "∧": r"\wedge", "∨": r"\vee", "¬": r"\neg", "×": r"\times",
    "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "·": r"\cdot", "∘": r"\circ", "⟨": r"\langle",
    "⟩": r"\rangle", "∈": r"\in", "'": "{}'",
    **{each: each for each in "()[]+-*/=<>,;:.!?|@"},
    **{each: f"\\{each}" for each in "{}&%#$"},
}  # fmt: skip
_IN_TEXT: Final = {
    **{each: f"\\{each}" for each in "&%#$_"},
    **{each: f"${_SYMBOLS[each]}$" for each in "{}<>|\\~^"},
    **{each: f"{{{each}}}" for each in "[]*`"},
    '"': "''", "-": "-{}", "ł": r"\l{}", "Ł": r"\L{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ı": r"\i{}",
    "‐": "-", "‑": "-", "–": "--",
}  # fmt: skip
_ACCENTS: Final = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
# Unicode's names are LaTeX's, but for these. The other capitals look Latin and have no command.
_RESPELLED: Final = {"λ": "lambda", "Λ": "Lambda", "ς": "varsigma"}
_GREEK: Final = {
    c: "\\" + _RESPELLED.get(c, word.title() if c.isupper() else word.lower())
    for c in "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
    for word in unicodedata.name(c).split()[-1:]
}
_RAISED: Final = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN: Final = re.compile(rf"-->|->|<-|<=|>=|<>|[{_RAISED}]+|[^\W\d{_RAISED}]+|[0-9]+|.")


def _character(c: str) -> str:
    if c in _IN_TEXT:
        return _IN_TEXT[c]
    if c.isascii() or ("À" <= c <= "ÿ" and c.isalpha() and c not in "ÐÞðþ"):
        return c
    if c in _GREEK or c in _SYMBOLS:
        return f"${_SYMBOLS.get(c) or _GREEK[c]}$"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # pdflatex has no font for the rest, and a number at least keeps two names apart.
    return rf"{{\scriptsize\upshape[U+{ord(c):04X}]}}"


def text(words: str) -> str:
    """Any text, for use outside mathematics. The braces keep two dashes from becoming one."""
    return re.sub(r"-\{\}(?!-)", "-", "".join(map(_character, words)))


def _token(token: str) -> str:
    if token == " ":
        return r"\ "
    if token in _SYMBOLS:
        # The braces switch off the spacing of TeX, since the term brings its own.
        symbol = _SYMBOLS[token]
        return symbol if token in "()[]{}" else f"{{{symbol}}}"
    if token[0] in _RAISED:
        return f"{{}}^{{{unicodedata.normalize('NFKC', token)}}}"
    if token in _GREEK:
        return f"{{{_GREEK[token]}}}"
    return token if token.isascii() and token.isdigit() else rf"\textsf{{{text(token)}}}"


def _name(name: str) -> str:
    parts = re.split("('+)", name)
    return "".join(f"{{}}{p}" if "'" in p else rf"\textit{{{text(p)}}}" for p in parts if p)


def _span(span: Span) -> str:
    match span.kind:
        case "name":
            return _name(span.text)
        case "meta" if found := re.fullmatch(r"([A-Za-z]+)([0-9]*)('*)", span.text):
            stem, index, primes = found.groups()
            stem = stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
            return f"{{{stem}{f'_{{{index}}}' if index else ''}{primes}}}"
        case "rule":
            return rf"\textsc{{\small {text(span.text)}}}"
        case "prose":
            return rf"\textrm{{{text(span.text)}}}"
    return "".join(map(_token, _TOKEN.findall(span.text)))


def math(line: Line) -> str:
    """A line for use inside mathematics, with its redex underlined."""
    parts = []
    for marked, group in groupby(line, lambda span: span.marked):
        part = "".join(map(_span, group))
        parts.append(rf"\underline{{{part}}}" if marked else part)
    return "".join(parts)


def sentence(line: Line) -> str:
    return "".join(
        rf"\textsf{{{text(s.text)}}}" if s.kind == "quote" else text(s.text) for s in line
    )
