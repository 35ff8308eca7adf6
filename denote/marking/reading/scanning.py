"""Finds the arrows of written work, the lines between each two, and what stands in its margin."""

import re
from collections.abc import Container, Iterable, Iterator
from copy import copy
from itertools import pairwise
from typing import Final, NamedTuple

from denote.core.base.errors import ParseError
from denote.core.inference.judgments import BIG_STEP, STEP, Arrow
from denote.core.reading.signs import ARROW, BAR, Signs
from denote.core.reading.source import Source

# Without brackets, a rule's name needs its prefix and a capital, or it could be a subtraction.
BARE_NAME: Final = r"[A-Z]-[A-Z][a-z][\w\-]*"
_NUMBER: Final = re.compile(r"^[^\S\n]*\d{1,5}[.):](?![\d=])", re.MULTILINE)
_IN_BRACKETS: Final = re.compile(
    r"^[^\S\n]*(?:\((\d{1,5})\)|\[(\d{1,5})\])(?=[^\S\n])", re.MULTILINE
)
_BULLET: Final = re.compile(r"^[^\S\n]*+(?:([-*•])[ \t]|\S)", re.MULTILINE)
WIDE_GAP: Final = re.compile(r"\s{2,}|[\t\n]")
_NOT_PROGRAM: Final = re.compile(
    rf"{_NUMBER.pattern}|{ARROW.pattern}|{BAR.pattern}[^\n]*|\[[^\[\]\n]*\]|::\s*[\w\-]+"
    rf"|[({{](?:by )?\w-\w[\w\-, ]*[)}}]|\b(?:by )?{BARE_NAME},?",
    re.MULTILINE,
)


class Gap(NamedTuple):
    """The text between two arrows. A line runs on for as long as a bracket is open."""

    before: re.Match[str] | None
    lines: list[Source]
    after: re.Match[str] | None


def arrow_of(sign: re.Match[str]) -> Arrow:
    return STEP if sign["step"] else BIG_STEP


def gaps(signs: Signs, source: Source, skipped: Container[int] = ()) -> Iterator[Gap]:
    """The text around the arrows that part two phrases, but for those at the `skipped` offsets."""
    before, start = None, source.start
    lines: list[Source] = []
    for token in signs.top_level(source, rf"{ARROW.pattern}|\n", is_strict=True):
        if token[0] != "\n" and (not signs.may_part(token[0]) or token.start() in skipped):
            continue
        if str(line := source.part(start, token.start())):
            lines.append(line)
        start = token.end()
        if token[0] != "\n":
            yield Gap(before, lines, token)
            before, lines = token, []
    last = source.after(start)
    yield Gap(before, [*lines, last] if str(last) else lines, None)


def blanked(source: Source, spans: Iterable[tuple[int, int]]) -> Source:
    """The text with spaces for some stretches, which come in order. All else keeps its place."""
    kept: list[str] = []
    at = 0
    for start, end in spans:
        kept += source.code[at:start], re.sub(r"\S", " ", source.code[start:end])
        at = end
    masked = copy(source)
    masked.code = "".join(kept) + source.code[at:]
    return masked


def line_numbers(source: Source) -> Iterator[tuple[int, int]]:
    """Where lines start with `1.`, `1)` or `1:`, outside any bracket."""
    depth = at = 0
    for found in _NUMBER.finditer(source.code):
        between = source.code[at : found.start()]
        depth += sum(map(between.count, "(⟨")) - sum(map(between.count, ")⟩"))
        at = found.start() if depth > 0 else found.end()
        if depth <= 0:
            yield found.span()


def bracketed_numbers(source: Source) -> list[tuple[int, int]]:
    """Where lines start with `(1)` or `[1]`. That may be a term too, so they must count up."""
    found = list(_IN_BRACKETS.finditer(source.code))
    numbers = [int(it[1] or it[2]) for it in found]
    counts_up = len(set(numbers)) > 1 and all(b in (a + 1, 1) for a, b in pairwise(numbers))
    return [it.span() for it in found] if counts_up else []


def bullets(source: Source) -> list[tuple[int, int]]:
    """Where lines start with `- `. That may be a minus too, so all but a first line must."""
    lines = list(_BULLET.finditer(source.code))
    later = [it for it in lines[1:] if not source.part(*it.span()).follows_blank_line()]
    return [it.span(1) for it in lines if it[1]] if later and all(it[1] for it in later) else []


def unexplained(text: Source) -> ParseError:
    """The error for what stands beside a phrase, and is neither a part of it nor a rule's name."""
    words = " ".join(str(text)[:200].split())
    shown = words if len(words) <= 40 else f"{words[:37]}..."
    return text.error_here(
        f"it is unclear what `{shown}` is, since it names no rule; "
        "remarks and side conditions are not written, except in a comment after `//`",
        text.start,
    )


def only_programs(source: Source) -> str:
    """The work without its arrows, bars and names of rules, to tell its language by."""
    return _NOT_PROGRAM.sub(" ", source.code)
