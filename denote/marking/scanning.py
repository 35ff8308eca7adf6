"""Finds the arrows of written work, and the lines between each two."""

import re
from collections.abc import Iterator
from copy import copy
from typing import Final, NamedTuple

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP, Arrow
from denote.core.reading.rule_files import ARROW
from denote.core.reading.source import Source
from denote.core.syntax.patterns import Meta

_CLOSERS: Final = {"(": ")", "⟨": "⟩", "[": "]", "{": "}"}
_BAR: Final = re.compile(r"^[^\S\n]*([-—─]{3,})(?![->—─])", re.MULTILINE)
# Without brackets, a rule's name needs its prefix and a capital, or it could be a subtraction.
BARE_NAME: Final = r"[A-Z]-[A-Z][a-z][\w\-]*"
_NOT_PROGRAM: Final = re.compile(
    rf"{ARROW.pattern}|\[[^\[\]\n]*\]|\((?:by )?\w-\w[\w\-, ]*\)|\b(?:by )?{BARE_NAME},?"
)


class Sign(NamedTuple):
    """An arrow that joins two phrases."""

    arrow: Arrow
    start: int


class Gap(NamedTuple):
    """The text between two arrows. A line runs on for as long as a bracket is open."""

    before: Sign | None
    lines: list[Source]
    after: Sign | None


def gaps(definition: Definition, source: Source) -> Iterator[Gap]:
    """The text before, between and after the arrows that are no part of a term or a memory."""
    if bar := _BAR.search(source.code, source.start, source.end):
        message = "write a derivation without bars: its conclusion first, its premises indented"
        raise source.error(bar.start(1), message)
    # Where terms have an arrow, as in `nat -> nat`, only the other spellings are steps.
    texts = ["".join(slot.text + " " for slot in cls._template.slots) for cls in definition.terms]
    in_terms = {found[0] for text in texts for found in ARROW.finditer(text)} - {STEP, BIG_STEP}
    # A notation such as `[0, 1)` leaves no way to pair its brackets.
    odd = {pair for text in texts for pair in _CLOSERS.items() if len({*map(text.count, pair)}) > 1}
    brackets = "".join(opener + closer for opener, closer in _CLOSERS.items() - odd)
    binders = "|".join(_binders(definition, in_terms))
    tokens = re.compile(
        rf"(?P<binder>(?:{binders})\s*[^\s.|=⇓→⟶\-–—−()\[\]{{}}⟨⟩]+\s*\|?)"
        rf"|(?P<arrow>{ARROW.pattern})|[{re.escape(brackets)}\n]"
    )
    before, start, bound = None, source.start, -1
    lines: list[Source] = []
    opened: list[int] = []
    for token in tokens.finditer(source.code, source.start, source.end):
        if token["binder"]:
            bound = token.end()
        elif token[0] in _CLOSERS:
            opened.append(token.start())
        elif token[0] in _CLOSERS.values():
            _close(source, opened, token.start())
        elif token[0] in in_terms or (token["step"] and token.start() == bound):
            continue
        elif not opened:
            if str(line := source.part(start, token.start())):
                lines.append(line)
            start = token.end()
            if token["arrow"]:
                sign = Sign(STEP if token["step"] else BIG_STEP, token.start())
                yield Gap(before, lines, sign)
                before, lines = sign, []
    if opened:
        raise source.error(opened[-1], f"this `{source.code[opened[-1]]}` is never closed")
    last = source.part(start, source.end)
    yield Gap(before, [*lines, last] if str(last) else lines, None)


def _close(source: Source, opened: list[int], at: int) -> None:
    found = source.code[at]
    if not opened:
        raise source.error(at, f"this `{found}` closes nothing")
    wanted = _CLOSERS[source.code[opened.pop()]]
    if found != wanted and {found, wanted} != {")", "⟩"}:
        raise source.error(at, f"expected `{wanted}`, but found `{found}`")


def _binders(definition: Definition, in_terms: set[str]) -> Iterator[str]:
    """A pattern for each keyword that a name and an arrow follow in a term, as in `fun x ->`."""
    yield "λ"
    for cls in definition.terms:
        pieces = (
            cls._make(*(Meta(field.name, field.sort) for field in cls._fields))._layout().pieces
        )
        for keyword, arrow in zip(pieces, pieces[2:], strict=False):
            word, sign = (it.strip() if isinstance(it, str) else "" for it in (keyword, arrow))
            if word.isalpha() and ARROW.match(sign) and sign not in in_terms:
                yield rf"(?<![\w'])(?i:{word})\b"


def only_programs(source: Source) -> Source:
    """The work with spaces for its arrows and rule names, to tell its language by."""
    masked = copy(source)
    masked.code = _NOT_PROGRAM.sub(lambda found: " " * len(found[0]), source.code)
    return masked
