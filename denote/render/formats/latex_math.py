"""Lines as LaTeX. Only commands of LaTeX itself are used, and nothing passes unescaped."""

import re
from collections.abc import Callable
from itertools import groupby
from typing import Final
from unicodedata import normalize

from denote.render.formats.latex_signs import script, sign
from denote.render.spans import Line, Span, prose

_IN_TEXT: Final = {
    **{each: f"\\{each}" for each in "&%#$_"},
    **{each: f"${sign(each)}$" for each in "{}<>|\\~^"},
    **{each: f"{{{each}}}" for each in "[]*`"},
    '"': "''", "-": "-{}", "ł": r"\l{}", "Ł": r"\L{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ı": r"\i{}",
    "‐": "-", "‑": "-", "–": "--", "—": "-{}-{}-", "‘": "`", "’": "'", "“": "``", "”": "''",
}  # fmt: skip
_ACCENTS: Final = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
_TOKEN: Final = re.compile(r"::=|-->|->|<-|<=|>=|<>|[^\W\d]+|[0-9]+|.")


def _character(c: str) -> str:
    if c in _IN_TEXT:
        return _IN_TEXT[c]
    if c.isascii() or ("À" <= c <= "ÿ" and c.isalpha() and c not in "ÐÞðþ"):
        return c
    if command := sign(c):
        return f"${command}$"
    base, *marks = list(normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # pdflatex has no font for the rest, and a number at least keeps two names apart.
    return rf"{{\scriptsize\upshape[U+{ord(c):04X}]}}"


def text(words: str) -> str:
    """Any text, for use outside mathematics. The braces keep two dashes from becoming one."""
    escaped = _scripted(words, lambda run: "".join(map(_character, run)), around="$")
    return re.sub(r"-\{\}(?!-)", "-", escaped)


def _script(level: str, run: str) -> str:
    inside = (c if c.isascii() and c.isalnum() else _token(c) for c in normalize("NFKC", run))
    return f"{{}}{level}{{{''.join(inside)}}}"


def _token(token: str) -> str:
    if token == " ":
        return r"\ "
    if command := sign(token):
        # The braces switch off the spacing of TeX, since the term brings its own.
        return command if token in "()[]{}" else f"{{{command}}}"
    return token if token.isascii() and token.isdigit() else rf"\textsf{{{text(token)}}}"


def _notation(words: str) -> str:
    return "".join(map(_token, _TOKEN.findall(words)))


def _name(name: str) -> str:
    parts = re.split("('+)", name)
    return "".join(f"{{}}{p}" if "'" in p else rf"\textit{{{text(p)}}}" for p in parts if p)


def _scripted(words: str, setting: Callable[[str], str], around: str = "") -> str:
    """A text with what is on the line in some setting, and the rest below it or above it."""
    runs = ((level, "".join(run)) for level, run in groupby(words, script))
    return "".join(around + _script(at, run) + around if at else setting(run) for at, run in runs)


def _span(span: Span) -> str:
    match span.kind:
        case "meta" if found := re.fullmatch(r"([A-Za-z]+|[Α-ω])([0-9]*)('*)", span.text):
            stem, index, primes = found.groups()
            stem = rf"\mathit{{{stem}}}" if stem[1:] else stem if stem.isascii() else _token(stem)
            return f"{{{stem}{f'_{{{index}}}' if index else ''}{primes}}}"
        case "meta" | "name":
            return _scripted(span.text, _name)
        case "rule":
            return rf"\textsc{{\small {text(span.text)}}}"
        case "prose":
            return rf"\textrm{{{text(span.text)}}}"
    return _scripted(span.text, _notation)


def math(line: Line) -> str:
    """A line for use inside mathematics, with its redex underlined."""
    parts = []
    for marked, group in groupby(line, lambda span: span.marked):
        part = "".join(map(_span, group))
        parts.append(rf"\underline{{{part}}}" if marked else part)
    return "".join(parts)


def sentence(words: str) -> str:
    return "".join(
        rf"\textsf{{{text(s.text)}}}" if s.kind == "quote" else text(s.text) for s in prose(words)
    )
