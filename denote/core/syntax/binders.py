"""Which names are free in a term, and when two terms differ only in the names that they bind."""

from collections.abc import Mapping
from operator import is_not
from typing import Any, Final

from denote.core.base.arguments import checked_term
from denote.core.base.maps import updated
from denote.core.syntax.terms import Node

# Exact sets at every level of a term would take quadratic room, so large ones are not kept.
_MOST_KEPT: Final = 32
MANY: Final = frozenset({"many identifiers"})
_NONE: Final[frozenset[str]] = frozenset()


def bound_in(term: Node, index: int) -> list[Any]:
    """The names that a term binds in one of its fields, the innermost last."""
    return [term._parts()[binder] for binder, scope in term._binders if index in scope]


def kept_names(term: Any) -> frozenset[str]:
    """A term's free identifiers, or `MANY`. Each term works them out once."""
    pending = [] if hasattr(term, "_free") else [term]
    while pending:
        node, names, height = pending[-1], _NONE, len(pending)
        parts = node._parts()
        for index in node._subterms:
            if (more := getattr(parts[index], "_free", None)) is None:
                pending.append(parts[index])
            elif more:
                for binder, scope in node._binders:
                    if parts[binder] in more and index in scope:
                        more = more - {parts[binder]}
                names = _union(names, more) if names or len(more) > _MOST_KEPT else more
        if len(pending) == height:
            pending.pop()._free = frozenset(parts) if node._is_variable else names
    kept: frozenset[str] = term._free
    return kept


def _union(first: frozenset[str], second: frozenset[str]) -> frozenset[str]:
    if first is MANY or second is MANY:
        return MANY
    both = second if first <= second else first if second <= first else first | second
    return both if len(both) <= _MOST_KEPT else MANY


def free_identifiers(term: Node) -> frozenset[str]:
    """The names of the variables in a term that nothing binds."""
    if (kept := kept_names(checked_term(term, Node))) is not MANY:
        return kept
    found: set[str] = set()
    seen: dict[tuple[int, int], object] = {}  # Holds each scope, so that its id stays its own.
    pending: list[tuple[Any, Mapping[str, None]]] = [(term, {})]
    while pending:
        part, bound = pending.pop()
        if part._free is not MANY:
            found.update(name for name in part._free if name not in bound)
        elif (id(part), id(bound)) not in seen:
            seen[id(part), id(bound)] = bound
            for index in part._subterms:
                inside = bound
                for name in bound_in(part, index):
                    inside = updated(inside, name, None)
                pending.append((part._parts()[index], inside))
    return frozenset(found)


def alpha_equivalent(first: Node, second: Node) -> bool:
    """Whether two terms are equal up to the names of their binders."""
    return nameless(checked_term(first, Node)) == nameless(checked_term(second, Node))


def nameless(term: Node) -> Node:
    """The term with de Bruijn indices for bound names, which no text can spell."""
    done: list[Any] = []
    pending: list[tuple[Any, Mapping[str, int], int, bool]] = [(term, {}, 0, False)]
    closed: dict[int, object] = {}  # For a part that uses no name of a binder around it.
    while pending:
        part, levels, depth, is_ready = pending.pop()
        is_closed = not levels or (
            kept_names(part) is not MANY and not any(x in levels for x in part._free)
        )
        if is_ready:
            parts = list(part._parts())
            for index in reversed(part._subterms):
                parts[index] = done.pop()
            for binder, _ in part._binders:
                parts[binder] = "#"
            done.append(
                part._make(*parts)
                if part._binders or any(map(is_not, parts, part._parts()))
                else part
            )
            closed.update({id(part): done[-1]} if is_closed else {})
        elif part._is_variable and not is_closed:
            done.append(part._make(f"#{depth - levels[part._0]}"))
        elif not (part._subterms or part._binders) or (is_closed and id(part) in closed):
            done.append(closed.get(id(part), part))
        else:
            pending.append((part, levels, depth, True))
            for index in reversed(part._subterms):
                inside, deeper = levels, depth
                for name in bound_in(part, index) if part._binders else ():
                    inside = updated(inside, name, deeper := deeper + 1)
                pending.append((part._parts()[index], inside, deeper, False))
    result: Node = done[0]
    return result
