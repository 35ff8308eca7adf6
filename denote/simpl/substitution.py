"""Free identifiers, and substitution that captures nothing."""

from collections.abc import Container, Iterator
from itertools import count
from typing import Any, Final

from immutables import Map

from denote import Memory, Node, operation
from denote.core.terms import bottom_up, children
from denote.simpl.syntax import Expression, Fun, Ident, Let, Term

# Exact sets at every level of a term would take quadratic room, so large ones are not kept.
_MOST_KEPT: Final = 32
_MANY: Final = frozenset({"many identifiers"})
_NONE: Final[frozenset[str]] = frozenset()


def _kept(term: Any) -> frozenset[str]:
    """An expression's free identifiers, or `_MANY`. Each term works them out once."""
    if term._free is None:
        unknown: Iterator[Any] = bottom_up(term, _has_none_kept)
        for node in unknown:
            node._free = _combine(node)
    names: frozenset[str] = term._free
    return names


def _has_none_kept(term: Any) -> bool:
    return term._free is None


def _combine(term: Any) -> frozenset[str]:
    if type(term) is Ident:
        return frozenset((term.name,))
    sets: list[frozenset[str]] = [p._free for p in term._parts() if isinstance(p, Expression)]  # type: ignore[attr-defined]
    if type(term) in (Fun, Let) and term.name in sets[-1]:
        sets[-1] = sets[-1] - {term.name}
    names = _NONE
    for more in sets:
        if more is _MANY:
            return _MANY
        if not more <= names:
            names = more if names <= more else names | more
    return names if len(names) <= _MOST_KEPT else _MANY


def surely_avoids(term: Expression, names: Container[str]) -> bool:
    """Whether none of `names` is free in a term. It answers no where a quick look cannot tell."""
    return _kept(term) is not _MANY and not any(name in names for name in _kept(term))


def free_identifiers(term: Term) -> frozenset[str]:
    """The identifiers that a term reads from the memory."""
    if isinstance(term, Expression) and _kept(term) is not _MANY:
        return _kept(term)
    found: set[str] = set()
    seen: dict[tuple[int, int], object] = {}  # Holds each scope, so that its id stays its own.
    pending: list[tuple[Node, Map[str, None]]] = [(term, Map())]
    while pending:
        part, bound = pending.pop()
        if isinstance(part, Expression) and _kept(part) is not _MANY:
            found.update(name for name in _kept(part) if name not in bound)
        elif (id(part), id(bound)) not in seen:
            seen[id(part), id(bound)] = bound
            inside = [(child, bound) for child in children(part)]
            if isinstance(part, Fun | Let):
                inside[-1] = part.body, bound.set(part.name, None)
            pending += inside
    return frozenset(found)


def _fresh(name: str, *taken: Container[str]) -> str:
    """`y'` for `y`, and failing that `y2`, `y3` and so on."""
    stem = name.rstrip("'")
    candidates = (f"{stem}{n}" if n > 1 else f"{name}'" for n in count(1))
    return next(new for new in candidates if not any(new in names for names in taken))


@operation(Expression, "{0}[{1}/{2}]")
def substitute(term: Expression, value: Expression, name: str) -> Expression:
    """`term[value/name]`. A binder is renamed only if it would capture a name in `value`."""
    _kept(term)
    replaced: Expression = _replace(term, {name: value})
    return replaced


_Replacements = dict[str, Expression]


def _replace(root: Any, replacements: _Replacements) -> Any:
    """Make several replacements at once, so that renaming a binder needs no second pass."""
    done: list[object] = []
    # An entry is a part to visit, or, with a count, a term whose new parts end `done`.
    pending: list[tuple[Any, _Replacements, int]] = [(root, replacements, 0)]
    shared: dict[tuple[int, int], tuple[object, object]] = {}
    loose: dict[int, frozenset[str]] = {}
    while pending:
        term, replacements, arity = pending.pop()
        cls = type(term)
        if arity:
            parts = done[-arity:]
            done[-arity:] = (made := cls._make(*parts),)
            shared[id(term), id(replacements)] = made, replacements
        elif cls is str or (term._free is not _MANY and term._free.isdisjoint(replacements)):
            done.append(term)
        elif cls is Ident:
            done.append(replacements[term._0])
        elif known := shared.get((id(term), id(replacements))):
            done.append(known[0])
        else:
            parts = term._parts()
            pending.append((term, replacements, len(parts)))
            if cls is Fun or cls is Let:
                binder, inside = _under_binder(term, replacements, loose)
                done.append(binder)
                pending.append((parts[-1], inside, 0))
                parts = parts[1:-1]
            for part in reversed(parts):
                pending.append((part, replacements, 0))
    return done[0]


def _under_binder(
    term: Fun | Let, replacements: _Replacements, loose: dict[int, frozenset[str]]
) -> tuple[str, _Replacements]:
    """The binder's name, renamed if it must be, and the replacements for its body."""
    binder = term.name
    if binder in replacements:
        replacements = {name: new for name, new in replacements.items() if name != binder}
    for name, new in replacements.items():
        if id(new) not in loose or type(new) is Ident:
            loose[id(new)] = free_identifiers(new)
        if binder in loose[id(new)] and name in (used := free_identifiers(term.body)):
            entering = [free_identifiers(each) for key, each in replacements.items() if key in used]
            renamed = _fresh(binder, used, *entering)
            return renamed, replacements | {binder: Ident._make(renamed)}
    return binder, replacements


@operation(Expression, "apart({0}, {1})")
def apart(term: Expression, memory: Memory) -> Expression:
    """A `fun` or `let`, its binder renamed if a function that it reads would be captured."""
    assert isinstance(term, Fun | Let)
    used = free_identifiers(term.body)
    read = (memory._cells.get(name) for name in used - {term.name})
    entering = [free_identifiers(value) for value in read if isinstance(value, Fun)]
    if not any(term.name in names for names in entering):
        return term
    renamed = _fresh(term.name, used, *entering)
    body = substitute(term.body, Ident(renamed), term.name)
    return term._make(renamed, *term._parts()[1:-1], body)


@operation(Memory, "{0} - {1}")
def hide(memory: Memory, name: str) -> Memory:
    """The memory as a binder of `name` sees it."""
    if name not in memory._cells:
        return memory
    return Memory({other: cell for other, cell in memory._cells.items() if other != name})
