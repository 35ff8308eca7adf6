"""Substitution that captures nothing, for any language that declares its binders."""

from collections.abc import Container
from functools import cache
from itertools import count
from typing import Any, Final, TypeVar

from denote.core.base.errors import ArgumentTypeError
from denote.core.syntax.binders import MANY, bound_in, free_identifiers, kept_names
from denote.core.syntax.operations import operation_like_first
from denote.core.syntax.terms import Node

T = TypeVar("T", bound=Node)
# For each name, the term to put in. Renaming a binder is one more replacement, by a `str`.
_Replacements = dict[str, Any]

_DEEPEST: Final = 30


@operation_like_first(Node, "{0}[{1}/{2}]")
def substitute(term: T, value: Node, name: str) -> T:
    """`term[value/name]`. A binder is renamed only if it would capture a name in `value`."""
    if not (isinstance(term, Node) and isinstance(value, Node) and isinstance(name, str)):
        raise ArgumentTypeError("`substitute` takes a term, the term to put in, and a name")
    work = _Substitution()
    result: T = work.replaced(term, {name: value}, 0)
    while work.later:
        shell, part, replacements = work.later.pop()
        shell.__init__(*work.new_parts(part, replacements, 0))
    return result


class _Substitution:
    """Recursion is fastest, so it is used down to a bound. Below that, terms are filled `later`."""

    __slots__ = ("later", "made")

    def __init__(self) -> None:
        self.later: list[tuple[Any, Node, _Replacements]] = []
        self.made: dict[tuple[int, int], tuple[object, _Replacements]] = {}

    def replaced(self, term: Any, replacements: _Replacements, depth: int) -> Any:
        if (free := getattr(term, "_free", None)) is None:
            free = kept_names(term)
        if free is not MANY and free.isdisjoint(replacements):
            return term
        if term._is_variable:
            new = replacements[term._0]
            if type(new) is str:
                return term._make(new)
            return new if stands_for(term.__class__, new.__class__) else term
        if (key := (id(term), id(replacements))) in self.made:  # A part that is shared.
            return self.made[key][0]
        if depth == _DEEPEST:
            self.later.append((new := object.__new__(type(term)), term, replacements))
        else:
            new = term._make(*self.new_parts(term, replacements, depth + 1))
        self.made[key] = new, replacements  # Holding the replacements keeps their id their own.
        return new

    def new_parts(self, term: Any, replacements: _Replacements, depth: int) -> list[Any]:
        parts, inside = list(term._parts()), _NO_SCOPES
        for binder, _ in term._binders:
            if _is_in_the_way(parts[binder], replacements):
                inside = _under_binders(term, parts, replacements)
                break
        for index in term._subterms:
            parts[index] = self.replaced(parts[index], inside.get(index, replacements), depth)
        return parts


_NO_SCOPES: Final[dict[int, _Replacements]] = {}


def _is_in_the_way(binder: str, replacements: _Replacements) -> bool:
    for name, new in replacements.items():  # noqa: SIM110
        if binder == name or binder in _names_in(new):
            return True
    return False


def _under_binders(
    term: Node, parts: list[Any], replacements: _Replacements
) -> dict[int, _Replacements]:
    """The replacements for each field. It renames in `parts` the binders that would capture."""
    inside = {}
    for index in term._subterms:
        hidden = bound_in(term, index)
        inside[index] = {name: new for name, new in replacements.items() if name not in hidden}
    for place, (binder, scope) in enumerate(term._binders):
        old = parts[binder]
        near = [
            (i, name) for i in scope for name, new in inside[i].items() if old in _names_in(new)
        ]
        if not any(name in free_identifiers(parts[index]) for index, name in near):
            continue
        used = [free_identifiers(parts[index]) for index in scope]
        entering = [
            _names_in(new)
            for i, names in zip(scope, used, strict=True)
            for x, new in inside[i].items()
            if x in names
        ]
        parts[binder] = fresh(old, *used, *entering, [parts[other] for other, _ in term._binders])
        for index in scope:
            if not any(index in its and parts[b] == old for b, its in term._binders[place + 1 :]):
                inside[index][old] = parts[binder]
    return inside


def fresh(name: str, *taken: Container[str]) -> str:
    """`y'` for `y`, and failing that `y2`, `y3` and so on."""
    stem = name.rstrip("'")
    candidates = (f"{stem}{n}" if n > 1 else f"{name}'" for n in count(1))
    return next(new for new in candidates if not any(new in names for names in taken))


def _names_in(new: Any) -> Container[str]:
    """What is put in is asked at each binder, so it keeps its set however large that is."""
    if type(new) is str:
        return (new,)
    if (names := getattr(new, "_free", MANY)) is MANY:
        names = new._free = free_identifiers(new)
    return names


@cache
def stands_for(variable: Any, value: Any) -> bool:
    """Where several sorts have variables, as types and terms may, a value replaces its own."""
    sorts = (sort for sort in value.__mro__ if vars(sort).get("_has_variables"))
    return issubclass(variable, next(sorts, Node))
