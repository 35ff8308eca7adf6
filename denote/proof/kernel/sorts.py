"""A language's terms, memories and configurations as sorts of the logic.

Each sort that a field asks for is a datatype, with an injection into the next wider one. So is
each `Literal`. The logic therefore has no ill-formed term, and no claim needs to rule one out.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations
from typing import Any, Final

from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Config, Context, Memory
from denote.core.syntax.terms import Node, fold
from denote.proof.kernel.formulas import (
    BOOL, FALSE, INT, NAME, TRUE, Expr, Inexpressible, Sort, Symbol, and_, built_in, eq, ite,
    literal, or_, widened,
)  # fmt: skip

PRIMITIVE_SORTS: Final[dict[type, Sort]] = {int: INT, bool: BOOL, str: NAME}


def cells(entries: Sort) -> Sort:
    """What a map has for a name: nothing, or an entry."""
    sort = Sort("entry")
    sort.add("unset")
    sort.add("{0}", entries)
    return sort


def empty(sort: Sort) -> Expr:
    assert sort.entries
    return built_in("const", sort)(sort.entries.constructors[0]())


def cell(table: Expr, name: Expr) -> Expr:
    if not table.sort.entries or name.sort is not NAME:
        raise Inexpressible("a memory or a context is used with a name that is not a string")
    return built_in("select", table.sort.entries)(table, name)


def is_set(table: Expr, name: Expr) -> Expr:
    return (found := cell(table, name)).sort.constructors[1].built(found)


def entry(table: Expr, name: Expr) -> Expr:
    """What a map holds for a name that is set."""
    return (found := cell(table, name)).sort.constructors[1].fields[0](found)


def holds(table: Expr, name: Expr, value: Expr) -> Expr:
    return eq(found := cell(table, name), found.sort.constructors[1](widened(value)))


def updated(table: Expr, name: Expr, value: Expr) -> Expr:
    new = cell(table, name).sort.constructors[1](widened(value))
    return built_in("store", table.sort)(table, name, new)


def has_choices(sort: Sort) -> bool:
    return bool(sort.constructors) and type(sort.constructors[0].origin) in PRIMITIVE_SORTS


def plain(value: Expr) -> Expr:
    """A choice of a `Literal` as the string or number that it is, and anything else as it is."""
    if not has_choices(value.sort):
        return value
    choices = value.sort.constructors
    found = literal(choices[-1].origin)
    for choice in choices[-2::-1]:
        found = ite(choice.built(value), literal(choice.origin), found)
    return found


def chosen(value: Expr, sort: Sort) -> Expr:
    """The inverse of `plain`, where the value is one of the choices."""
    found = sort.constructors[-1]()
    for choice in sort.constructors[-2::-1]:
        found = ite(eq(value, literal(choice.origin)), choice(), found)
    return found


def is_built_by(constructor: Symbol, term: Expr) -> Expr:
    path = [constructor]
    while path[-1].gives is not term.sort:
        if not (injection := path[-1].gives.injection):
            return FALSE
        path.append(injection)
    tests = []
    for step in reversed(path):
        tests.append(step.built(term))
        term = step.fields[0](term) if step is not constructor else term
    return and_(*tests)


class TermSorts:
    """`programs` are the constructors that the arrows and the equations are about."""

    def __init__(
        self, terms: Sequence[type[Node]], programs: Sequence[type[Node]], wanted: Iterable[type]
    ) -> None:
        self._terms, self._choices = terms, cache(self._choices_sort)
        self._datatypes = {frozenset(terms): Sort("term")}
        self.root = self._datatypes[frozenset(terms)]
        for cls in (*(field.sort for it in terms for field in it._fields), *wanted):
            if members := self._members(cls):
                self._datatypes.setdefault(members, Sort(cls.__name__))
        self.program = self._datatypes.setdefault(frozenset(programs), Sort("program"))
        self.all = list(self._datatypes.values())
        for a, b in combinations(self._datatypes, 2):
            if a & b and not (a < b or b < a):
                raise Inexpressible("two sorts overlap, and neither holds the other")
        self.memory, self.context = (Sort(it, cells(self.root)) for it in ("memory", "context"))
        self.phrase = Sort("right side")
        self.alone = self.phrase.add("{0}", self.program)
        self.final = self.phrase.add("{0}", self.memory)
        self.config = self.phrase.add("({0}, {1})", self.program, self.memory)
        self.constructors = {cls: self._declared(cls) for cls in terms}
        for members, sort in self._datatypes.items():
            if wider := [it for it in self._datatypes if members < it]:
                sort.injection = self._datatypes[min(wider, key=len)].add("{0}", sort)
        self._check_each_has_a_term()

    def _members(self, cls: type) -> frozenset[type[Node]]:
        return frozenset(it for it in self._terms if issubclass(it, cls))

    def _declared(self, cls: type[Node]) -> Symbol:
        fields = [*map(self.of_field, cls._fields)]
        if any(it.entries or it is self.phrase for it in fields):
            raise Inexpressible(f"a field of {cls.__name__} holds a memory or a context")
        return self.of(cls).add(cls.__name__, *fields, origin=cls)

    def _check_each_has_a_term(self) -> None:
        left = self.all
        while found := [
            sort for sort in left if any({*left}.isdisjoint(it.takes) for it in sort.constructors)
        ]:
            left = [it for it in left if it not in found]
        if left:
            raise Inexpressible(f"there is no finite term of the sort {left[-1].name}")

    def _choices_sort(self, choices: tuple[object, ...], _: type) -> Sort:
        sort = Sort(f"one of {', '.join(map(str, choices))}")
        for choice in choices:
            sort.add(str(choice), origin=self.constant(choice).head.origin)
        return sort

    def of(self, cls: type) -> Sort:
        """The narrowest sort that holds all of a class."""
        if issubclass(cls, Memory):
            return self.context if issubclass(cls, Context) else self.memory
        if cls is Config:
            return self.phrase
        if issubclass(cls, Node) and (members := self._members(cls)):
            return self._datatypes[min((it for it in self._datatypes if members <= it), key=len)]
        if cls not in PRIMITIVE_SORTS:
            known = "the language's terms" if issubclass(cls, Node) else "terms, int, bool and str"
            raise Inexpressible(f"the solver knows {known}, but not {cls.__name__}")
        return PRIMITIVE_SORTS[cls]

    def of_field(self, field: Field) -> Sort:
        return self._choices(field.choices, field.sort) if field.choices else self.of(field.sort)

    def is_of(self, cls: type, value: Expr) -> Expr:
        """Whether a value is of a class. It may have been given a wider sort."""
        if cls is Config:
            return self.config.built(value)
        if not issubclass(cls, Node) or self._datatypes.get(self._members(cls)) is value.sort:
            return TRUE
        own = (form for it, form in self.constructors.items() if issubclass(it, cls))
        return or_(*(is_built_by(it, widened(value)) for it in own))

    def fitted(self, value: Expr, sort: Sort) -> Expr:
        """A value as an element of a sort that is known to hold it."""
        if value.sort is sort:
            return value
        if sort is self.phrase:
            is_memory = value.sort is self.memory
            return self.final(value) if is_memory else self.alone(widened(value, self.program))
        value = widened(plain(value), sort)
        choices = sort.constructors if has_choices(sort) else ()
        return next((it() for it in choices if literal(it.origin) == value), value)

    def constructor(self, cls: type[Node]) -> Symbol:
        if not (found := self.config if cls is Config else self.constructors.get(cls)):
            raise Inexpressible(f"{cls.__name__} is not among the language's terms")
        return found

    def built(self, cls: type[Node], parts: Iterable[Expr]) -> Expr:
        constructor = self.constructor(cls)
        return constructor(*map(self.fitted, parts, constructor.takes))

    def tree(self, root: Node, leaf: Callable[[object, Sort], Expr]) -> Expr:
        """A term or a pattern. `leaf` lowers each part that is no term, for its field's sort."""

        def built(node: Node, below: list[Expr]) -> Expr:
            pairs = zip(node._parts(), self.constructor(type(node)).takes, strict=True)
            parts = (below.pop(0) if isinstance(it, Node) else leaf(it, sort) for it, sort in pairs)
            return self.built(type(node), parts)

        return fold(root, built)

    def constant(self, value: Any) -> Expr:
        """A term, a memory or a primitive value."""
        if type(value) in PRIMITIVE_SORTS:
            return literal(value)
        if isinstance(value, Memory):
            table = empty(self.of(type(value)))
            for name in value:
                table = updated(table, literal(name), self.constant(value._cells[name]))
            return table
        if not isinstance(value, Node):
            raise Inexpressible(f"the solver has no value of type {type(value).__name__}")
        return self.tree(value, lambda part, _: self.constant(part))
