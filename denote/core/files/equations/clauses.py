"""Cuts an equation into its left side, its right side, and what stands after `if` or `where`."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Final, NamedTuple

from denote.core.base.errors import suggestion
from denote.core.files.grammar.written_forms import normal
from denote.core.reading.rules.mathematics import (
    BINARY,
    ExpressionReader,
    Leaves,
    Parsed,
    operated,
)
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.source import Source
from denote.core.symbolic.computations import applied, part_of
from denote.core.symbolic.unknowns import PRIMITIVES, Symbolic
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node

_LEFT: Final = re.compile(r"(?:⟦(.*?)⟧|\[\[(.*?)\]\])\s*=")


class WrittenEquation(NamedTuple):
    """One equation. `left` is a form, or a metavariable for all the terms of a sort."""

    source: Source
    left: Node | Meta
    right: Parsed
    conditions: tuple[Parsed, ...]


def clause_of(source: Source, patterns: PatternReader) -> WrittenEquation:
    found = source.match(_LEFT)
    assert found and found.lastindex
    text = source.part(*found.span(found.lastindex))
    left = patterns.pattern(text, is_built=False)
    parts = [left] if isinstance(left, Meta) else [left._parts()[it] for it in left._subterms]
    metas = [it for it in parts if isinstance(it, Meta) and not it.category]
    if len({*metas}) < len(parts):
        raise text.error_here(
            "a meaning depends only on the meanings of the parts, so here each part must be a "
            "metavariable of its own, for any term of its sort"
        )
    reader = ExpressionReader(source.after(found.end()), patterns.vocabulary)
    right, conditions = reader.expression(), list[Parsed]()
    reader.takes(",")
    if not reader.takes("otherwise"):
        while reader.takes("if", "when", "where"):
            conditions += (it for each in reader.several() for it in _conjuncts(each))
    reader.expect("")
    return WrittenEquation(source, left, right, tuple(conditions))


def _conjuncts(condition: Parsed) -> Iterator[Parsed]:
    if condition.head == "and":
        yield from (it for part in condition.parts for it in _conjuncts(part))
    else:
        yield condition


class Scope:
    """What an equation's words stand for. Its handler gets a term and its parts' meanings."""

    def __init__(self, left: Node | Meta, signs: Mapping[str, str]) -> None:
        self.tests: list[Symbolic] = []
        self.values: dict[str, Symbolic] = {}
        self._subterms: dict[str, int] = {}
        self._signs = signs
        if isinstance(left, Meta):
            return
        for index, (field, part) in enumerate(zip(left._fields, left._parts(), strict=True)):
            if index in left._subterms:
                self._subterms[str(part)] = 1 + left._subterms.index(index)
            elif field.sort in PRIMITIVES and isinstance(part, Meta) and part.name not in signs:
                self.bind(part.name, part_of(0, field.sort, field.name))
            elif field.sort in PRIMITIVES:
                self.require(part_of(0, field.sort, field.name), signs.get(str(part), part))

    def bind(self, name: str, value: Symbolic) -> None:
        if (known := self.values.setdefault(name, value)) is not value:
            self.require(value, known)

    def require(self, value: Symbolic, wanted: object) -> None:
        if isinstance(wanted, bool):
            self.tests.append(value if wanted else applied("not", bool, value))
        else:
            self.tests.append(applied("==", bool, value, wanted))

    def subterm(self, meaning: Parsed) -> int:
        """The position of `⟦t⟧` among the handler's arguments."""
        if (name := normal(str(meaning.text))) not in self._subterms:
            hint = suggestion(name, self._subterms, cutoff=0.4)
            raise meaning.text.error_here(
                f"`{name[:40]}` is not a part of the term on the left{hint}"
            )
        return self._subterms[name]

    def leaves(self, otherwise: Leaves) -> Leaves:
        """Those that know the words of this scope, and leave the rest to `otherwise`."""

        def leaf(part: Parsed, wanted: type) -> Symbolic:
            if part.head != "op":
                return otherwise(part, wanted)
            if (sign := self._signs.get(normal(str(part.text)), "")) not in BINARY:
                raise part.text.error_here(
                    f"`{part.text}` must stand on the left too, and only for known operators"
                )
            return operated(BINARY[sign], part.parts, leaf)

        return leaf

    def value(self, part: Parsed, _wanted: type) -> Symbolic:
        name = normal(str(part.text))
        if part.head == "word" and name in self.values:
            return self.values[name]
        if part.head == "meaning":
            raise part.text.error_here(
                f"a meaning is no number; take it apart, as in `if ⟦{name}⟧ = Nat(n)`"
            )
        raise part.text.error_here(
            f"nothing gives `{name[:40]}` a value{suggestion(name, self.values, cutoff=0.4)}"
        )


def scopes(left: Node | Meta) -> Iterator[Scope]:
    """One for each way to choose the signs that the metavariables of a form stand for."""
    pairs = zip(left._fields, left._parts(), strict=True) if isinstance(left, Node) else ()
    choices = {
        it.name: [str(sign) for sign in field.choices if sign in (it.choices or field.choices)]
        for field, it in pairs
        if field.choices and isinstance(it, Meta)
    }
    for signs in product(*choices.values()):
        yield Scope(left, dict(zip(choices, signs, strict=True)))
