"""Which names are free in a term, and when two terms differ only in the names that they bind."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from operator import is_not
from typing import Any, Final

from denote.core.base.errors import ArgumentTypeError, DefinitionError
from denote.core.base.integers import safe_repr
from denote.core.base.maps import frozen, updated
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node, bottom_up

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
        for index in node._containers:
            _refuse_hidden_names(node, index)
        if len(pending) == height:
            pending.pop()._free = frozenset(parts) if node._is_variable else names
    kept: frozenset[str] = term._free
    return kept


def _refuse_hidden_names(term: Node, index: int) -> None:
    """Substitution does not look into a field such as a `tuple`, so no variable may stand there."""
    pending = [term._parts()[index]]
    while pending:
        if isinstance(held := pending.pop(), Node):
            if kept_names(held):
                field = term._fields[index]
                raise DefinitionError(
                    f"the field {field.name} of {type(term).__name__} is of type "
                    f"{field.sort.__name__}, which hides the variables in {quoted(held)}; "
                    "give each subterm a field whose type is a sort, "
                    "and build a list from two constructors"
                )
        elif isinstance(held, tuple | frozenset):
            pending += held
        elif is_dataclass(held):
            pending += (getattr(held, it.name) for it in fields(held))


def _nameless_inside(held: Any) -> object:
    if type(held) in (tuple, frozenset):
        return type(held)(map(_nameless_inside, held))
    return nameless(held) if isinstance(held, Node) else held


def _union(first: frozenset[str], second: frozenset[str]) -> frozenset[str]:
    if first is MANY or second is MANY:
        return MANY
    both = second if first <= second else first if second <= first else first | second
    return both if len(both) <= _MOST_KEPT else MANY


def _checked(term: object) -> Node:
    if not isinstance(term, Node):
        raise ArgumentTypeError(f"expected a term, not {safe_repr(term)[:60]}")
    return term


def free_identifiers(term: Node) -> frozenset[str]:
    """The names of the variables in a term that nothing binds."""
    if (kept := kept_names(_checked(term))) is not MANY:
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


class FreeNames:
    """Tells whether a name is free, for many parts of one term, in time about linear in all.

    A part with `MANY` names gets a map that shares most of its entries with its largest child's.
    """

    __slots__ = ("_known",)

    def __init__(self) -> None:
        self._known: dict[int, Mapping[str, bool]] = {}

    def has(self, term: Node, name: str) -> bool:
        if (kept := kept_names(term)) is not MANY:
            return name in kept
        for part in bottom_up(term, lambda it: it._free is MANY and id(it) not in self._known):
            *others, names = sorted((self._below(part, it) for it in part._subterms), key=len)
            for each in (x for it in others if it is not names for x in it if it[x]):
                names = names if names.get(each) else updated(names, each, True)
            self._known[id(part)] = names
        return self._known[id(term)].get(name, False)

    def _below(self, term: Node, index: int) -> Mapping[str, bool]:
        part: Any = term._parts()[index]
        names = self._known.get(id(part)) or frozen(dict.fromkeys(part._free, True))
        for bound in bound_in(term, index):
            names = updated(names, bound, False) if names.get(bound) else names
        return names


def alpha_equivalent(first: Node, second: Node) -> bool:
    """Whether two terms are equal up to the names of their binders."""
    return nameless(_checked(first)) == nameless(_checked(second))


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
            for index in part._containers:
                parts[index] = _nameless_inside(parts[index])
            is_changed = part._binders or any(map(is_not, parts, part._parts()))
            done.append(part._make(*parts) if is_changed else part)
            closed.update({id(part): done[-1]} if is_closed else {})
        elif part._is_variable and not is_closed:
            done.append(part._make(f"#{depth - levels[part._0]}"))
        elif not (part._subterms or part._binders or part._containers) or (
            is_closed and id(part) in closed
        ):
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
