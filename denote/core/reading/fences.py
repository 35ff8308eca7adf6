"""Finds the fields in which an arrow is surely part of a term, as the type in `λx:A → B. x` is."""

from collections.abc import Collection, Mapping, Sequence
from typing import Final

from denote.core.reading.term_reader import TermReader
from denote.core.reading.tokens import keyword_pattern
from denote.core.syntax.constructors import Field
from denote.core.syntax.terms import Node

_LONGEST_FIELD: Final = 2000


def fences_for(
    reader: TermReader, arrows: Collection[str], spellings: Mapping[str, str]
) -> tuple[list[str], bool]:
    """A regular expression for each such field, and whether other sorts hold arrows only there."""
    forms = [(form._sort, list(form._symbols())) for form in reader.forms]
    holders = {sort for sort, symbols in forms if any(it in arrows for it in symbols)}
    inner = {cls for group in reader._groups if holders & {*group} for cls in group}
    found = [
        _fence(symbols[:index], symbols[index + 1 :], spellings, reader.dialect.name_pattern)
        for sort, symbols in forms
        for index, it in enumerate(symbols)
        if sort not in inner
        and not isinstance(it, str)
        and any(issubclass(cls, it[0].sort) for cls in inner)
    ]
    return [*filter(None, found)], bool(found) and all(found)


def _fence(
    before: Sequence[str | tuple[Field, int]],
    after: Sequence[str | tuple[Field, int]],
    spellings: Mapping[str, str],
    name: str,
) -> str:
    """A field with a symbol after it, and only keywords and names before it."""

    def spelt(literal: str) -> str:
        texts = (literal, *(text for text, kind in spellings.items() if kind == literal))
        return f"(?:{'|'.join(map(keyword_pattern, texts))})"

    closer = after[0] if after else None
    if not (before and isinstance(before[0], str) and isinstance(closer, str)):
        return ""
    if any(it in "()[]{}⟨⟩" for it in (*before, closer) if isinstance(it, str)):
        return ""  # Brackets are counted, so none may be passed over without its partner.
    if any(not isinstance(it, str) and issubclass(it[0].sort, Node) for it in before):
        return ""
    head = r"\s*".join(spelt(it) if isinstance(it, str) else f"(?:{name})" for it in before)
    # Where the closer was forgotten, the field must not run on into the next term.
    stop = f"{spelt(closer)}|{spelt(before[0])}|-->|⇓"
    return rf"{head}(?:(?!{stop}).){{0,{_LONGEST_FIELD}}}+{spelt(closer)}"
