"""Reads the premises of a rule that are no judgments, such as `x:T ∈ Γ` and `n = m(x)`."""

import re
from functools import partial
from typing import Final

from denote.core.inference.judgments import Condition
from denote.core.reading.rules.arithmetic import arithmetic_condition
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable, tried
from denote.core.reading.tokens import (
    NAME_PATTERN,
)
from denote.core.syntax.constructors import is_subsort, sort_of
from denote.core.syntax.memory import Memory, Phrase
from denote.core.syntax.operations import (
    differ,
    is_call_of,
    is_in_domain,
    is_not_in_domain,
    lookup,
)
from denote.core.syntax.substitution import is_free_in, is_not_free_in
from denote.core.syntax.terms import Node

_DIFFERS: Final = r"≠|!=|/=|<>"
_AMONG: Final = re.compile(
    rf"(?s)(?P<name>{NAME_PATTERN})\s*(?P<sign>[∈∉]|(?<=\s)(?:not\s*)?in(?=\s))\s*"
    r"(?:(?P<set>dom|FV)\s*\((?P<inside>.+)\)|(?P<bare>\S+))\Z"
)


class ConditionReader:
    def __init__(self, patterns: PatternReader) -> None:
        self._pattern, self._vocabulary = patterns.pattern, patterns.vocabulary
        self._signs = patterns.phrases.signs

    def read(self, source: Source) -> Condition:
        """`pattern = value`, or a call that must give `true`."""
        equals = self._signs.top_level(source, r"(?<![<>:=!])=(?![=>])")
        halves = [(source.before(it.start()), source.after(it.end())) for it in equals]
        readings = [
            partial(self._equation, *pair) for both in halves for pair in (both, both[::-1])
        ]
        if found := re.fullmatch(r"(?s)\(?([^:]+):(.+?)\)?\s*(?:∈|\sin\s)(.+)", str(source)):
            parts = (source.part(*(source.start + at for at in found.span(n))) for n in (1, 2, 3))
            readings.append(partial(self._membership, *parts))
        for sign in self._signs.top_level(source, _DIFFERS):
            readings.append(
                partial(self._difference, source.before(sign.start()), source.after(sign.end()))
            )
        if found := source.match(_AMONG):
            readings.insert(0, partial(self._among, source, found))
        computed = partial(arithmetic_condition, source, self._vocabulary)
        own = first_readable([*readings, partial(self._guard, source), computed])
        # Between numbers, `n1 + n2` is a sum, though it may also be read as a term.
        return tried(lambda _: computed(), source) or own if _is_about_terms(own) else own

    def _difference(self, left: Source, right: Source) -> Condition:
        first, second = (self._pattern(it, object, is_built=True) for it in (left, right))
        if not all(issubclass(sort_of(it), Phrase) for it in (first, second)):
            raise left.error_here("the two sides of this side condition are of different types")
        return Condition(True, differ(first, second))

    def _among(self, source: Source, found: re.Match[str]) -> Condition:
        """`x ∈ dom(Γ)`, `x ∉ FV(t)` and their like. `X ∈ Γ` is the same as the first."""
        name = self._pattern(source.part(*found.span("name")), str, is_built=True)
        text = source.part(*found.span("inside" if found["set"] else "bare"))
        inside, is_of_terms = self._pattern(text, is_built=True), found["set"] == "FV"
        if issubclass(sort_of(inside), Memory) == is_of_terms:
            raise text.error_here(
                f"expected {'a term' if is_of_terms else 'a context or a memory'}", text.end
            )
        tests = (is_free_in, is_not_free_in) if is_of_terms else (is_in_domain, is_not_in_domain)
        return Condition(True, tests[found["sign"] not in ("∈", "in")](name, inside))

    def _membership(self, name: Source, value: Source, context: Source) -> Condition:
        """`x:T ∈ Γ`."""
        inside, key = self._pattern(context, is_built=True), self._pattern(name, str, is_built=True)
        if not issubclass(sort_of(inside), Memory):
            raise context.error_here("expected a context")
        return Condition(self._pattern(value, is_built=False), lookup(inside, key))

    def _guard(self, source: Source) -> Condition:
        value = self._pattern(source, bool, is_built=True, in_condition=True)
        if sort_of(value) is not bool:
            raise source.error_here("expected a judgment or a side condition")
        return Condition(True, value)

    def _equation(self, left: Source, right: Source) -> Condition:
        value = self._pattern(right, object, is_built=True, in_condition=True)
        wanted = sort_of(value) if sort_of(value) in (int, bool, str) else Node
        pattern = self._pattern(left, wanted, is_built=False)
        one, other = sort_of(pattern), sort_of(value)
        if not (
            is_subsort(one, other)
            or is_subsort(other, one)
            or (issubclass(one, Node) and issubclass(other, Node))
        ):
            raise left.error_here("the two sides of this side condition are of different types")
        return Condition(pattern, value)


def _is_about_terms(condition: Condition) -> bool:
    value = condition.value
    return isinstance(value, Node) or is_call_of(value, differ)
