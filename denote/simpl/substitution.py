"""Free identifiers, and substitution that captures nothing."""

from collections.abc import Container, Mapping
from itertools import count
from typing import Any, Final

from denote import Memory, Node, operation
from denote.core.base.maps import updated
from denote.core.syntax.terms import children
from denote.simpl.syntax import Expression, Fun, Ident, Let, Term

# Exact sets at every level of a term would take quadratic room, so large ones are not kept.
_MOST_KEPT: Final = 32
_MANY: Final = frozenset({"many identifiers"})
_DEEPEST: Final = 30
_NONE: Final[frozenset[str]] = frozenset()


def _kept(term: Any) -> frozenset[str]:
    """An expression's free identifiers, or `_MANY`. Each term works them out once."""
    pending = [term] if term._free is None else []
    while pending:
        node = pending[-1]
        if type(node) is Ident:
            pending.pop()._free = frozenset((node.name,))
            continue
        names, height = _NONE, len(pending)
        binder = node.name if type(node) is Fun or type(node) is Let else None
        for part in reversed(node._parts()):
            more = getattr(part, "_free", _NONE)
            if more is None:
                pending.append(part)
            elif more:
                names = _union(names, more - {binder} if binder in more else more)
            binder = None  # It binds in the last part alone.
        if len(pending) == height:
            pending.pop()._free = names
    kept: frozenset[str] = term._free
    return kept


def _union(first: frozenset[str], second: frozenset[str]) -> frozenset[str]:
    if first is _MANY or second is _MANY:
        return _MANY
    both = second if first <= second else first if second <= first else first | second
    return both if len(both) <= _MOST_KEPT else _MANY


def surely_avoids(term: Expression, names: Container[str]) -> bool:
    """Whether none of `names` is free in a term. It answers no where a quick look cannot tell."""
    return _kept(term) is not _MANY and not any(name in names for name in _kept(term))


def free_identifiers(term: Term) -> frozenset[str]:
    """The identifiers that a term reads from the memory."""
    if isinstance(term, Expression) and _kept(term) is not _MANY:
        return _kept(term)
    found: set[str] = set()
    seen: dict[tuple[int, int], object] = {}  # Holds each scope, so that its id stays its own.
    pending: list[tuple[Node, Mapping[str, None]]] = [(term, {})]
    while pending:
        part, bound = pending.pop()
        if isinstance(part, Expression) and _kept(part) is not _MANY:
            found.update(name for name in _kept(part) if name not in bound)
        elif (id(part), id(bound)) not in seen:
            seen[id(part), id(bound)] = bound
            inside = [(child, bound) for child in children(part)]
            if isinstance(part, Fun | Let):
                inside[-1] = part.body, updated(bound, part.name, None)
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
    made: _Made = {}
    later: _Later = []
    result: Expression = _replace(term, {name: value}, 0, made, later)
    while later:
        shell, part, replacements = later.pop()
        shell.__init__(*_new_parts(part, replacements, 0, made, later))
    return result


# Renaming a binder is one more replacement, so that it needs no pass of its own.
_Replacements = dict[str, Any]
_Made = dict[tuple[int, int], tuple[object, _Replacements]]
_Later = list[tuple[Any, Any, _Replacements]]


def _replace(term: Any, replacements: _Replacements, depth: int, made: _Made, later: _Later) -> Any:
    """Recursion is fastest, so it is used down to a bound; below that, terms are filled `later`."""
    free = term._free if term._free is not None else _kept(term)
    if free is not _MANY and free.isdisjoint(replacements):
        return term
    if type(term) is Ident:
        return replacements[term.name]
    key = id(term), id(replacements)
    if key in made:
        return made[key][0]
    if depth == _DEEPEST:
        new = object.__new__(type(term))
        later.append((new, term, replacements))
    else:
        new = term._make(*_new_parts(term, replacements, depth + 1, made, later))
    made[key] = new, replacements  # Holding the replacements keeps their id from being reused.
    return new


def _new_parts(
    term: Any, replacements: _Replacements, depth: int, made: _Made, later: _Later
) -> list[object]:
    parts = list(term._parts())
    index, current = len(parts), replacements
    if type(term) is Fun or type(term) is Let:
        parts[0], current = _under_binder(term, replacements)
    while index:
        index -= 1
        if current and hasattr(parts[index], "_free"):
            parts[index] = _replace(parts[index], current, depth, made, later)
        current = replacements  # A binder binds in the last part alone.
    return parts


def _under_binder(term: Fun | Let, replacements: _Replacements) -> tuple[str, _Replacements]:
    """The binder's name, renamed if it must be, and the replacements for its body."""
    binder = term.name
    if binder in replacements:
        replacements = {name: new for name, new in replacements.items() if name != binder}
    for name, new in replacements.items():
        if binder in _all_free(new) and name in (used := free_identifiers(term.body)):
            entering = [_all_free(each) for key, each in replacements.items() if key in used]
            renamed = _fresh(binder, used, *entering)
            return renamed, replacements | {binder: Ident._make(renamed)}
    return binder, replacements


def _all_free(value: Any) -> frozenset[str]:
    """A substituted value is asked at each binder, so it keeps its set however large that is."""
    if _kept(value) is _MANY:
        value._free = free_identifiers(value)
    names: frozenset[str] = value._free
    return names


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
