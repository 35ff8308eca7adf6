"""Rewrites some notations into ones that the readers know. All else keeps its place."""

import re
from collections.abc import Callable
from copy import copy
from typing import Final

from denote.core.definition import Definition
from denote.core.reading.phrases import PhraseReader
from denote.core.reading.signs import BAR
from denote.core.reading.source import Source
from denote.core.reading.term_reader import tried
from denote.marking.reading.labels import SQUARE
from denote.marking.reading.scanning import BARE_NAME

_NAMED_ARROW: Final = re.compile(
    r"(?<!\S)[-−–—]{1,2}"
    rf"(?:({BARE_NAME}?)|\[([\w\-, ]{{1,80}})\]|\(({BARE_NAME})\))"
    r"[-−–—]{1,2}>"
)
_CONNECTOR: Final = re.compile(r"(?:^|(?<=\s\s)|(?<=^\s))[|│](?=\s\s|\s?$)", re.MULTILINE)
_QUOTIENT: Final = re.compile(r"(?<=[\[,;])[^\],;/\n]+/[^\],;/\n]+")


def respelled(definition: Definition, source: Source) -> Source:
    """`σ[8/y]` becomes `σ[y↦8]`, and `--E-Op-->` becomes `-->[E-Op]`. A tree loses its `|`s."""
    literals = definition.term_reader.lexer.literals
    changed = copy(source)

    def rewrite(pattern: re.Pattern[str], new: Callable[[re.Match[str]], str]) -> None:
        changed.code = pattern.sub(lambda it: new(it).ljust(len(it[0])), changed.code)

    if definition.has_memory and "/" in source.code and not ("[" in literals and "/" in literals):
        rewrite(SQUARE, lambda it: _update(definition, source.part(*it.span())))
    if "→" not in definition.reader.signs.in_terms:
        rewrite(_NAMED_ARROW, lambda it: f"→[{it[1] or it[2] or it[3]}]")
    if "|" not in literals and BAR.search(source.code):
        rewrite(_CONNECTOR, lambda _: "")
    return changed


def _update(definition: Definition, brackets: Source) -> str:
    def entry(found: re.Match[str]) -> str:
        start, end = brackets.start + found.start(), brackets.start + found.end()
        slash = brackets.code.index("/", start)
        halves = brackets.part(start, slash), brackets.part(slash + 1, end)
        # Books differ on which half is the name, but a name is never a value.
        for value, name in halves, halves[::-1]:
            if _is_entry(definition.reader, name, value):
                return f"{name}↦{value}".ljust(len(found[0]))
        return found[0]

    return _QUOTIENT.sub(entry, str(brackets))


def _is_entry(reader: PhraseReader, name: Source, value: Source) -> bool:
    term = tried(reader.terms.term, value) if reader.is_name(name) else None
    return bool(term is not None and reader.is_storable and reader.is_storable(str(name), term))
