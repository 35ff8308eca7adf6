"""Reads programs among which `name = term;` defines an abbreviation."""

import re
from itertools import pairwise
from typing import Final

from denote.core.reading.signs import Signs
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TermReader, tried
from denote.core.reading.tokens import NAME, NAME_PATTERN
from denote.core.syntax.binders import free_identifiers
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node

_DEFINES: Final = re.compile(rf"({NAME_PATTERN})\s*=(?![=>])")


def may_abbreviate(source: Source, terms: TermReader) -> bool:
    """Not where `;` is a part of the notation, as then a text is one program."""
    has_several = "programs" in terms.parser.productions.starts
    return has_several and bool(re.search(rf"(?:^|;)\s*{_DEFINES.pattern}", str(source)))


def with_abbreviations(source: Source, terms: TermReader, signs: Signs) -> list[Node]:
    """Where an abbreviation can be read as a variable it is substituted, so a binder hides it."""
    variables = [cls for cls in terms.constructors if cls._is_variable]
    substituted, spelled, programs = dict[str, Node](), dict[str, Node](), []

    def read(text: Source) -> Node:
        tokens = [
            it.standing_for(spelled[it.text]) if it.kind == NAME and it.text in spelled else it
            for it in terms.lexer.tokens(text)
        ]
        term: Node = terms.term(text, is_program=True, tokens=tokens)
        free = free_identifiers(term) if substituted else ()
        # The latest comes first, so that none reaches into one that was defined before it.
        for name in reversed([it for it in substituted if it in free]):
            term = substitute(term, substituted[name], name)
        return term

    ends = [it.end() for it in signs.top_level(source, ";")]
    for span in pairwise([source.start, *ends, source.end]):
        if not str(text := source.part(*span).rstripped(";")):
            continue
        head = text.match(_DEFINES)
        if not head or tried(read, text) is not None:
            programs.append(read(text))
            continue
        if [it.kind for it in terms.lexer.tokens(text.before(head.end(1)))] != [NAME]:
            raise text.error_here(
                f"`{head[1]}` is a keyword, so it cannot be an abbreviation", text.end
            )
        term = read(text.after(head.end()))
        for known in substituted, spelled:
            known.pop(head[1], None)
        (substituted if any(isinstance(term, it.__mro__[1]) for it in variables) else spelled)[
            head[1]
        ] = term
    return programs
