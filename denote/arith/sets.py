"""The sets and measures of TAPL 3.2 and 3.3."""

from collections.abc import Iterator
from typing import Any

from denote import ArgumentTypeError, fold
from denote.arith.domains import natural
from denote.arith.syntax import FALSE, TRUE, ZERO, If, IsZero, Pred, Succ, Term


def _checked(term: Term) -> Term:
    if not isinstance(term, Term):
        raise ArgumentTypeError(f"expected a denote.arith.Term, not {type(term).__name__}")
    return term


def consts(term: Term) -> frozenset[Term]:
    """The constants that appear in a term (Definition 3.3.1)."""

    def union(part: Any, sets: list[frozenset[Term]]) -> frozenset[Term]:
        return frozenset().union(*sets) if sets else frozenset([part])

    return fold(_checked(term), union)


def size(term: Term) -> int:
    """The number of nodes in a term's tree (Definition 3.3.2)."""
    return fold(_checked(term), lambda _, sizes: sum(sizes) + 1)


def depth(term: Term) -> int:
    """The number of nodes on the longest path down a term's tree (Definition 3.3.2)."""
    return fold(_checked(term), lambda _, depths: max(depths, default=0) + 1)


def terms(i: int) -> Iterator[Term]:
    """The set `S_i` (Definition 3.2.3), lazily, shallower terms first."""
    return _terms(natural(i, "the index of a set of terms"))


def _terms(i: int) -> Iterator[Term]:
    older: list[Term] = []
    newest = [TRUE, FALSE, ZERO]
    yield from newest if i else ()
    for level in range(2, i + 1):
        deeper = []
        for term in _one_deeper(older, newest):
            yield term
            if level < i:
                deeper.append(term)
        older, newest = older + newest, deeper


def _one_deeper(older: list[Term], newest: list[Term]) -> Iterator[Term]:
    """The terms with a part from `newest`, and any other parts from either list."""
    for term in newest:
        yield from (Succ(term), Pred(term), IsZero(term))
    both = older + newest
    for guards, thens, elses in (
        (newest, both, both),
        (older, newest, both),
        (older, older, newest),
    ):
        yield from (If(a, b, c) for a in guards for b in thens for c in elses)
