"""Substitution that captures nothing, for any language that declares its binders."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache, partial, reduce
from itertools import count, starmap
from typing import Any, Final, NamedTuple, TypeVar

from denote.core.base.errors import ArgumentTypeError
from denote.core.base.maps import updated
from denote.core.syntax.binders import MANY, FreeNames, bound_in, free_identifiers, kept_names
from denote.core.syntax.operations import as_operation, operation
from denote.core.syntax.terms import Node

T = TypeVar("T", bound=Node)

_DEEPEST: Final = 30


@as_operation(Node, "{0}[{1}/{2}]", keeps_sort=True)
def substitute(term: T, value: Node, name: str) -> T:
    """`term[value/name]`. A binder is renamed only if it would capture a name in `value`."""
    if not (isinstance(term, Node) and isinstance(value, Node) and isinstance(name, str)):
        raise ArgumentTypeError("`substitute` takes a term, the term to put in, and a name")
    work = _Substitution(name, value)
    result: T = work.replaced(term, _Replacements({name: value}, {}), 0)
    while work.later:
        shell, part, replacements = work.later.pop()
        shell.__init__(*work.new_parts(part, replacements, 0))
    return result


class _Replacements(NamedTuple):
    """For each name, the term to put in. Renaming a binder is one more replacement, by a `str`."""

    new: Mapping[str, Any]
    renamed_to: Mapping[str, frozenset[str]]
    """For each name that renaming has brought in, those that it has stood for."""

    def hiding(self, name: str) -> "_Replacements":
        if self.new.get(name) is None:
            return self
        if type(self.new) is dict:
            return self._replace(new={x: it for x, it in self.new.items() if x != name})
        return self._replace(new=updated(self.new, name, None))

    def renaming(self, old: str, new: str) -> "_Replacements":
        olds = self.renamed_to.get(new, frozenset()) | {old}
        return _Replacements(updated(self.new, old, new), updated(self.renamed_to, new, olds))


class _Substitution:
    """Recursion is fastest, so it is used down to a bound. Below that, terms are filled `later`."""

    __slots__ = ("free_names", "later", "made", "name", "value")

    def __init__(self, name: str, value: Node) -> None:
        self.name, self.value, self.free_names = name, value, FreeNames()
        self.later: list[tuple[Any, Node, _Replacements]] = []
        self.made: dict[tuple[int, int], tuple[object, _Replacements]] = {}

    def replaced(self, term: Any, replacements: _Replacements, depth: int) -> Any:
        if (free := getattr(term, "_free", None)) is None:
            free = kept_names(term)
        if not (changes := replacements.new) or (
            free is not MANY
            and (
                free.isdisjoint(changes)
                if type(changes) is dict
                else all(changes.get(name) is None for name in free)
            )
        ):
            return term
        if term._is_variable:
            if type(new := changes[term._0]) is str:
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
            name = parts[binder]
            if name in replacements.new or self._bringing(name, replacements):
                inside = self._under_binders(term, parts, replacements)
                break
        for index in term._subterms:
            parts[index] = self.replaced(parts[index], inside.get(index, replacements), depth)
        return parts

    def _bringing(self, name: str, replacements: _Replacements) -> list[str]:
        """The names whose replacements have this one free."""
        new, renamed_to = replacements
        found = [it for it in renamed_to.get(name, ()) if new.get(it) == name] if renamed_to else []
        if new.get(self.name) is self.value and name in _names_in(self.value):
            found.append(self.name)
        return found

    def _under_binders(
        self, term: Node, parts: list[Any], replacements: _Replacements
    ) -> dict[int, _Replacements]:
        """The replacements for each field. It renames in `parts` the binders that would capture."""
        inside = {
            index: reduce(_Replacements.hiding, bound_in(term, index), replacements)
            for index in term._subterms
        }

        def enters(scope: Iterable[int], name: str) -> bool:
            sources = ((parts[i], it) for i in scope for it in self._bringing(name, inside[i]))
            return any(starmap(self.free_names.has, sources))

        def is_unused(scope: Iterable[int], name: str) -> bool:
            is_bound = any(parts[other] == name for other, _ in term._binders)
            is_free = any(self.free_names.has(parts[index], name) for index in scope)
            return not (is_bound or is_free or enters(scope, name))

        for place, (binder, scope) in enumerate(term._binders):
            if enters(scope, old := parts[binder]):
                parts[binder] = next(filter(partial(is_unused, scope), _variants(old)))
                later = term._binders[place + 1 :]
                for index in scope:
                    if not any(index in its and parts[other] == old for other, its in later):
                        inside[index] = inside[index].renaming(old, parts[binder])
        return inside


_NO_SCOPES: Final[dict[int, _Replacements]] = {}


def _variants(name: str) -> Iterator[str]:
    """`y'` for `y`, and then `y2`, `y3` and so on."""
    stem = name.rstrip("'")
    return (f"{stem}{n}" if n > 1 else f"{name}'" for n in count(1))


def _names_in(value: Any) -> frozenset[str]:
    """What is put in is asked at each binder, so it keeps its set however large that is."""
    names: frozenset[str] = getattr(value, "_free", MANY)
    if names is MANY:
        names = value._free = free_identifiers(value)
    return names


@cache
def stands_for(variable: Any, value: Any) -> bool:
    """Where several sorts have variables, as types and terms may, a value replaces its own."""
    sorts = (sort for sort in value.__mro__ if vars(sort).get("_has_variables"))
    return issubclass(variable, next(sorts, Node))


@operation(bool, "{0} ∈ FV({1})")
def is_free_in(name: str, term: Node) -> bool:
    return name in free_identifiers(term)


@operation(bool, "{0} ∉ FV({1})")
def is_not_free_in(name: str, term: Node) -> bool:
    return name not in free_identifiers(term)
