"""`-3` is a numeral, but it is also what anyone writes on putting 3 for `x` in `-x`."""

import re
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import fields
from functools import partial
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.core.syntax.memory import Memory, Phrase
from denote.core.syntax.terms import Node, fold, subterms
from denote.marking.trees import Trees
from denote.marking.work import WrittenClaim

_NEGATIVE: Final = re.compile(r"[-−–‐]\s*(\d+)")
_MOST_NUMERALS: Final = 8


def refuse_negations(trees: Trees, claims: Iterable[WrittenClaim]) -> None:
    """Raise for a claim that is wrong only if a numeral and a negation are told apart."""
    definition = trees.definition
    minuses = [it for it in definition.terms if it._template.is_minus and len(it._fields) == 1]
    if not minuses:
        return
    lenient = _Lenient(**{it.name: getattr(definition, it.name) for it in fields(definition)})
    loosely = Trees(lenient)
    for claim in claims:
        text = claim.written.text
        start = text.line_start(text.start)
        found = _NEGATIVE.search(text.code, text.start, text.end)
        numerals = _numerals(claim.left)
        if not (found or numerals or claim.premises) or _follows(trees, claim):
            continue
        for left in _readings(claim.left, numerals, minuses[0]):
            other = copy(claim)
            other.left = left
            if _follows(loosely, other):
                found = found or _NEGATIVE.search(text.code, start, text.end)
                n = found[1][:20] if found else "3"
                raise text.error(
                    found.start() if found else text.start,
                    f"this is unclear: `-{n}` is a numeral, which takes no step, and the negation "
                    f"of {n} is `-({n})`, which needs its brackets",
                )


def _follows(trees: Trees, claim: WrittenClaim) -> bool:
    if claim.has_bar or claim.premises or claim.arrow != STEP:
        return not trees.fault(claim)
    step = trees.steps.taken(claim.left, claim.right)
    return bool(step and not trees.steps.misnamed(step, claim.names))


def _number(term: object) -> int | None:
    is_bare = isinstance(term, Node) and term._template.is_bare
    return n if is_bare and type(n := term._parts()[0]) is int else None  # type: ignore[attr-defined]


def _numerals(phrase: Phrase) -> list[Node]:
    parts = subterms(phrase) if isinstance(phrase, Node) else ()
    return [it for it in parts if (_number(it) or 0) < 0]


def _readings(left: Phrase, numerals: list[Node], minus: Any) -> Iterator[Phrase]:
    """A left side as it is, with a negation for one of its negative numerals, and for all."""

    def negated(chosen: set[int], term: Any) -> Any:
        return minus._make(term._make(-term._parts()[0])) if id(term) in chosen else term

    yield left
    for chosen in (*([it] for it in numerals[:_MOST_NUMERALS]), *[numerals][: len(numerals) > 1]):
        yield _rewritten(left, partial(negated, {*map(id, chosen)}))


def _as_numeral(term: Any) -> Any:
    if term._template.is_minus and (n := _number(term._parts()[0])) is not None and n >= 0:
        return term._parts()[0]._make(-n)
    return term


def _rewritten(phrase: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(phrase, Memory):
        return type(phrase)({name: _rewritten(it, change) for name, it in phrase._cells.items()})

    def rebuilt(term: Node, below: list[Any]) -> Any:
        new = iter(below)
        parts = [
            next(new) if isinstance(it, Node) else _rewritten(it, change) for it in term._parts()
        ]
        return change(term._make(*parts) if below else term)

    return fold(phrase, rebuilt) if isinstance(phrase, Node) else phrase


class _Lenient(Definition):
    """A language in which the negation of a numeral counts as a negative numeral."""

    def canonical(self, phrase: Phrase) -> Phrase:
        return super().canonical(_rewritten(phrase, _as_numeral))
