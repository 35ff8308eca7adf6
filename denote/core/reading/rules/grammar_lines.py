"""Checks that a grammar line in a rule file, such as `nv ::= 0 | succ nv`, says nothing new."""

import re
from typing import Any, Final

from denote.core.inference.overlap import covers
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.source import Source
from denote.core.syntax.patterns import Meta, general_form
from denote.core.syntax.terms import Node

_HEAD: Final = re.compile(r"([^\W\d][\w']*)(?:\s*,\s*[\w']+)*\s*(?:::=|⩴)")
_ELLIPSES: Final = ("...", "…")


def is_grammar_line(line: Source, patterns: PatternReader) -> bool:
    return bool(_HEAD.match(str(line))) and not has_arrow(line, patterns)


def has_arrow(line: Source, patterns: PatternReader) -> bool:
    """Whether a line has an arrow that no term could hold."""
    signs = patterns.phrases.signs
    return any(it[0] not in signs.held or it[0] in ("-->", "⇓") for it in signs.arrows(line))


def check_grammar(text: Source, patterns: PatternReader, optional: set[type]) -> None:
    """`optional` are the constructors that the grammar of a sort may leave out."""
    head = text.match(_HEAD)
    assert head
    meta = patterns.vocabulary.metavariable(head[1])
    if meta is None or not issubclass(meta.sort, Node):
        message = (
            f"a rule file cannot define `{head[1][:40]}`; "
            "it can only restate the language's grammar"
        )
        raise text.error_here(message)
    pieces = [*filter(str, patterns.phrases.signs.split(text.after(head.end()), r"[|,\n]"))]
    written = [
        (it, patterns.pattern(it, is_built=False)) for it in pieces if str(it) not in _ELLIPSES
    ]
    own = f"`{meta.category}`" if meta.category else f"the terms of sort {meta.sort.__name__}"
    complaint = (
        f"this differs from the language's own grammar, {own}, which a rule file cannot change"
    )
    for piece, form in written:
        if not covers(meta, form):
            raise text.error(piece.start, f"{complaint}: it adds `{piece}`")
    forms = [form for _, form in written]
    if len(written) == len(pieces):
        for lacking in _own_forms(meta, patterns, optional):
            if not any(_gives(form, lacking, meta) for form in forms):
                raise text.error_here(f"{complaint}: it lacks `{lacking}`")


def _own_forms(meta: Meta, patterns: PatternReader, optional: set[type]) -> list[Node]:
    if meta.category:
        return list(meta.category._forms)
    classes = (cls for cls in patterns.phrases.terms.constructors if issubclass(cls, meta.sort))
    return [general_form(cls) for cls in classes if cls not in optional]


def _gives(form: Any, own: Node, meta: Meta) -> bool:
    if isinstance(form, Meta):
        return (form.sort, form.category) != (meta.sort, meta.category) and covers(form, own)
    if meta.category or type(form) is not type(own):
        return covers(form, own)
    pairs = zip(own._fields, form._parts(), own._parts(), strict=True)
    return all(field.choices or covers(part, general) for field, part, general in pairs)
