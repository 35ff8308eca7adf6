"""Patterns: terms with metavariables, and the categories that metavariables range over."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import Any, Generic, Literal, TypeVar, cast, get_args, get_origin, overload
from weakref import WeakValueDictionary

from denote.core.base.errors import DefinitionError
from denote.core.syntax.constructors import Placeholder, is_subsort
from denote.core.syntax.printing import Layout, MetaName, show
from denote.core.syntax.terms import Node, Path, bottom_up

T = TypeVar("T")
N = TypeVar("N", bound=Node)
Member = TypeVar("Member", covariant=True)

_GROUND, _OPEN = 1, 2  # The first two of a term's membership bits; categories get the rest.
_category_numbers = count(1)


@dataclass(frozen=True)
class Meta(Placeholder):
    """A metavariable. It ranges over a sort, or over a category within that sort."""

    name: str
    sort: type
    category: "Category[object] | None" = None
    choices: tuple[object, ...] = field(default=(), compare=False)

    def __layout__(self) -> Layout:
        return Layout([MetaName(self.name)])

    def __repr__(self) -> str:
        return self.name


Bindings = dict[Meta, object]
_Check = tuple[Callable[[object], object], object]


class Category(Generic[Member]):
    """A set of terms given by a grammar, such as `nv ::= 0 | succ nv`.

    Each form is a pattern or another category. For a recursive grammar, `forms` is a function
    of a metavariable that stands for the category itself. As in any grammar, and unlike in a
    rule, a metavariable that occurs twice in a form stands for two terms that may differ.
    A category of a wider sort gives only its members of this sort.
    """

    sort: type
    name: str
    description: str

    def __init__(
        self,
        sort: type[Member],
        name: str,
        description: str,
        forms: "_Forms[Member] | Callable[[Member], _Forms[Member]]",
    ) -> None:
        self.sort = sort
        self.name = name
        self.description = description
        self._inside = 1 << 2 * next(_category_numbers)
        self._outside = self._inside << 1
        self._declared: tuple[object, ...] = tuple(
            form._metavariable() if isinstance(form, Category) else form
            for form in (forms(cast(Member, self._metavariable())) if callable(forms) else forms)
        )
        for form in self._declared:
            is_category = isinstance(form, Meta) and form.category not in (None, self)
            if not (is_category or (isinstance(form, Node) and isinstance(form, sort))):
                raise DefinitionError(
                    f"{form!r} cannot be a form of {name}: "
                    f"give a {sort.__name__} built by a constructor, or another category"
                )
        is_made = all(hasattr(it, "_grammar") for it in map(self._wider, self._declared) if it)
        self._grammar: str = f"{name} ::= {self._written if is_made else self._declared}"
        _by_grammar.setdefault((sort, self._grammar), cast("Category[object]", self))

    def _metavariable(self) -> Meta:
        return Meta(self.name, self.sort, cast("Category[object]", self))

    def __reduce__(self) -> tuple[object, ...]:
        # Each process numbers its categories in its own order, so a copy would read wrong bits.
        return _known_category, (self.sort, self._grammar)

    # These wait for their first use, since a form may be a category that is still being made.
    @cached_property
    def _written(self) -> tuple[object, ...]:
        return tuple(self._own_forms(self._declared, {self}))

    def _wider(self, form: object) -> "Category[object] | None":
        is_wider = isinstance(form, Meta) and form.sort in self.sort.__mro__[1:]
        return cast(Meta, form).category if is_wider else None

    def _own_forms(self, forms: Iterable[object], seen: set[object]) -> Iterator[object]:
        """The forms, with those of this sort in place of each category of a wider sort."""
        for form in forms:
            if (wider := self._wider(form)) is None:
                yield form
            elif wider not in seen:
                seen.add(wider)
                inner = self._own_forms(wider._declared, seen)
                yield from (it for it in inner if self._is_of_sort(it))

    def _is_of_sort(self, form: object) -> bool:
        if isinstance(form, Meta):
            return issubclass(form.sort, self.sort) and form.category is not self
        return isinstance(form, self.sort)

    @cached_property
    def _forms(self) -> tuple[Node, ...]:
        return tuple(self._constructor_forms(frozenset()))

    @cached_property
    def _checks(self) -> dict[type, list[list[_Check]]]:
        checks: dict[type, list[list[_Check]]] = {}
        for form in self._forms:
            checks.setdefault(type(form), []).append(list(_checks(form, "")))
        return checks

    def _constructor_forms(self, outer: frozenset[object]) -> Iterator[Node]:
        if self in outer:
            return
        for form in self._written:
            if isinstance(form, Meta) and form.category:
                yield from form.category._constructor_forms(outer | {self})
            elif isinstance(form, Node):
                yield form

    def __repr__(self) -> str:
        return f"{self.name} ::= {' | '.join(map(show, self._written))}"

    def __contains__(self, term: object) -> bool:
        """Answers are kept in the terms, so asking at every level of a term takes linear time."""
        if type(term) not in self._checks:
            return False
        assert isinstance(term, Node)
        is_decided = term._member & (self._inside | self._outside) or not self._decide(term)
        pending: Any = () if is_decided else [(self, term)]
        while pending:
            category, node = pending[-1]
            if node._member & (category._inside | category._outside):
                pending.pop()
            elif first := category._decide(node):
                pending.append(first)
        return bool(term._member & self._inside)

    def _decide(self, node: Node) -> "tuple[Category[object], Node] | None":
        """Record whether `node` is a member, or return the question to answer first."""
        for checks in self._checks.get(type(node), ()):
            for get, wanted in checks:
                part: Any = get(node)
                if type(wanted) is Category:
                    if type(part) not in wanted._checks or part._member & wanted._outside:
                        break
                    if not part._member & wanted._inside:
                        return wanted, part
                elif isinstance(wanted, type):
                    if not is_subsort(type(part), wanted):
                        break
                elif not is_same(wanted, part):
                    break
            else:
                node._member |= self._inside
                return None
        node._member |= self._outside
        return None


_Forms = Sequence[T | Category[T]]
_by_grammar: "WeakValueDictionary[tuple[type, str], Category[object]]" = WeakValueDictionary()


def _known_category(sort: type, grammar: str) -> Category[object]:
    if (category := _by_grammar.get((sort, grammar))) is None:
        raise DefinitionError(f"the category `{grammar}` is not defined in this process")
    return category


def _checks(form: Node, prefix: str) -> Iterator[_Check]:
    for index, (place, part) in enumerate(zip(form._fields, form._parts(), strict=True)):
        get = attrgetter(f"{prefix}_{index}")
        if isinstance(part, Meta):
            if part.category or part.sort is not place.sort:
                yield get, part.category or part.sort
        elif isinstance(part, Node) and not is_ground(part):
            yield get, type(part)
            yield from _checks(part, f"{prefix}_{index}.")
        else:
            yield get, part


@overload
def metavariables(names: str, over: type[T] | Category[T]) -> tuple[T, ...]: ...
@overload
def metavariables(names: str, over: object) -> tuple[Any, ...]: ...
def metavariables(names: str, over: Any) -> tuple[Any, ...]:
    """Metavariables with these names, as in `t1, t1_ = metavariables("t1 t1'", Term)`.

    They are typed as what they stand for, so that a type checker checks the rules.
    """
    if isinstance(over, Category):
        return tuple(Meta(name, over.sort, over) for name in names.split())
    if get_origin(over) is Literal:
        choices = get_args(over)
        return tuple(Meta(name, type(choices[0]), None, choices) for name in names.split())
    if not isinstance(over, type):
        raise DefinitionError(
            f"a metavariable ranges over a class, a `Literal` or a category, not {over!r}"
        )
    return tuple(Meta(name, over) for name in names.split())


def general_form(cls: type[N]) -> N:
    """The pattern for all terms of a constructor. Its metavariables are named for the fields."""
    return cls._make(*(Meta(field.name, field.sort) for field in cls._fields))


def numbered(stems: Sequence[str]) -> list[str]:
    """Names for metavariables, with a number wherever a stem repeats: `t1`, `T`, `t2`."""
    return [
        f"{stem}{stems[:index].count(stem) + 1}" if stems.count(stem) > 1 else stem
        for index, stem in enumerate(stems)
    ]


def primed(name: str, taken: Container[str]) -> str:
    """`name`, with as many primes as make it new."""
    while name in taken:
        name += "'"
    return name


def is_ground(pattern: object) -> bool:
    """Whether a pattern is a plain term or value, with no metavariable and no call."""
    if not isinstance(pattern, Node):
        return not isinstance(pattern, Placeholder)
    if not pattern._member & (_GROUND | _OPEN):
        for node in bottom_up(pattern, lambda node: not node._member & (_GROUND | _OPEN)):
            node._member |= _GROUND if all(map(is_ground, node._parts())) else _OPEN
    return not pattern._member & _OPEN


def placeholders(pattern: object) -> Iterator[tuple[Path, Placeholder]]:
    """Each metavariable and outermost call, from the left, with the way to it."""
    pending: list[tuple[Path, object]] = [((), pattern)]
    while pending:
        path, part = pending.pop()
        if isinstance(part, Placeholder):
            yield path, part
        elif isinstance(part, Node) and not is_ground(part):
            pending += reversed([((*path, i), each) for i, each in enumerate(part._parts())])


def is_same(first: object, second: object) -> bool:
    """`==` as rules and terms have it: `1`, `1.0` and `True` are three things."""
    return type(first) is type(second) and first == second


def mismatch(pattern: object, found: object, bindings: Bindings) -> tuple[object, object] | None:
    """Match, adding to `bindings`. Return the first piece of the pattern that does not fit and
    what stood there, or `None` if all of it fits."""
    if isinstance(pattern, Meta):
        if pattern in bindings:
            return None if is_same(bindings[pattern], found) else (bindings[pattern], found)
        category = pattern.category
        if not (found in category if category else is_subsort(type(found), pattern.sort)):
            return pattern, found
        bindings[pattern] = found
        return None
    if not isinstance(pattern, Node) or is_ground(pattern):
        return None if is_same(pattern, found) else (pattern, found)
    if type(pattern) is not type(found):
        return pattern, found
    assert isinstance(found, Node)
    for inner, part in zip(pattern._parts(), found._parts(), strict=True):
        if fault := mismatch(inner, part, bindings):
            return fault
    return None


def match(pattern: object, found: object, bindings: Bindings | None = None) -> Bindings | None:
    """A copy of `bindings` with what makes `pattern` equal `found`, or `None`."""
    extended = dict(bindings or {})
    return None if mismatch(pattern, found, extended) else extended
