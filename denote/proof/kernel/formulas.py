"""Sorts, symbols, formulas without quantifiers, and the one shape of claim that has them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from typing import Any, Final, Literal

from denote.core.base.graphs import reachable

LARGEST: Final = 200_000
Kind = Literal[
    "variable", "unknown", "literal", "built-in", "constructor", "selector", "tester",
    "function", "relation", "marker",
]  # fmt: skip


class Inexpressible(Exception):
    """A part of a language that the logic has no words for. The message says which."""


class Unsound(Exception):
    """A tactic has asked the kernel for a step that would not be sound."""


def require(is_so: object, demand: str) -> None:
    if not is_so:
        raise Unsound(demand)


@dataclass(eq=False)
class Sort:
    """A datatype, a map from names to `entries`, or one of the three sorts that are built in.

    The elements of a subsort become those of the next wider sort by its `injection`.
    """

    name: str
    entries: "Sort | None" = None
    constructors: "list[Symbol]" = field(default_factory=list, repr=False)
    injection: "Symbol | None" = field(default=None, repr=False)

    def add(self, name: str, *fields: "Sort", origin: object = None) -> "Symbol":
        self.constructors.append(Symbol("constructor", name, fields, self, origin))
        return self.constructors[-1]


BOOL, INT, NAME = Sort("Bool"), Sort("Int"), Sort("name")


@dataclass(eq=False, repr=False)
class Symbol:
    """Two symbols differ even if their names do not. `origin` is what it stands for, if anything.

    Nothing is known of an `unknown`. A `marker` is true everywhere, but Z3 is not told so.
    `outputs` says how a relation is run, which is no part of its meaning.
    """

    kind: Kind
    name: str
    takes: tuple[Sort, ...]
    gives: Sort
    origin: Any = None
    outputs: tuple[int, ...] = ()
    facts: tuple[Any, ...] = ()  # Those that define it or are assumed of it.

    def __call__(self, *args: "Expr") -> "Expr":
        if self.kind != "built-in" and tuple([it.sort for it in args]) != self.takes:
            raise Inexpressible(f"`{self.name}` gets a value of another type")
        if self.kind == "tester" and args[0].is_built:
            return literal(args[0].head is self.origin)
        if self.kind == "selector" and args[0].head is self.origin[0]:
            return args[0].args[int(self.origin[1])]
        return Expr(self, args)

    @cached_property
    def built(self) -> "Symbol":
        """Tells whether this constructor has built a value."""
        return Symbol("tester", self.name, (self.gives,), BOOL, self)

    @cached_property
    def fields(self) -> list["Symbol"]:
        """Each gives a field of this constructor, and anything at all under another."""
        pairs = enumerate(self.takes)
        return [Symbol("selector", self.name, (self.gives,), it, (self, i)) for i, it in pairs]

    @property
    def is_injection(self) -> bool:
        return len(self.takes) == 1 and self.takes[0].injection is self


class Expr:
    """A symbol applied to arguments. Nothing here recurses, so it may have any depth."""

    __slots__ = ("_hash", "args", "head", "is_built", "size", "sort", "variables")

    def __init__(self, head: Symbol, args: tuple["Expr", ...]) -> None:
        self.head, self.args, self.sort = head, args, head.gives
        self.is_built = head.kind in ("constructor", "literal")
        self._hash: int = hash((head, *[it._hash for it in args]))
        self.size: int = 1 + sum([it.size for it in args])
        self.variables: tuple[Expr, ...] = (self,) if head.kind == "variable" else free_in(args)
        if self.size > LARGEST:
            raise Inexpressible(f"a formula has more than {LARGEST:,} symbols")

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: Any) -> bool:
        pending = [(self, other)]
        for a, b in pending:
            if a is not b:
                if a._hash != hash(b) or a.head is not b.head or len(a.args) != len(b.args):
                    return False
                pending += zip(a.args, b.args, strict=True)
        return True

    def is_a(self, built_in: str) -> bool:
        return self.head.name == built_in and self.head.kind == "built-in"


def free_in(exprs: Iterable[Expr]) -> tuple[Expr, ...]:
    return tuple({it.head: it for expr in exprs for it in expr.variables}.values())


def parts_of(*exprs: Expr) -> Iterator[Expr]:
    """Each subexpression, outermost first. One that is shared comes once."""
    pending, seen = list(exprs), set()
    for expr in pending:
        if id(expr) not in seen:
            seen.add(id(expr))
            pending += expr.args
            yield expr


def variable(name: str, sort: Sort, kind: Kind = "variable") -> Expr:
    return Symbol(kind, name, (), sort)()


@lru_cache(maxsize=4096, typed=True)
def _literal(value: int | str) -> Expr:
    sort = {bool: BOOL, int: INT, str: NAME}[type(value)]
    return Symbol("literal", "", (), sort, value)()


TRUE: Final = _literal(True)
FALSE: Final = _literal(False)


def literal(value: int | str) -> Expr:
    return (TRUE if value else FALSE) if type(value) is bool else _literal(value)


@lru_cache(maxsize=1024)
def built_in(name: str, gives: Sort) -> Symbol:
    """An operator of SMT-LIB."""
    return Symbol("built-in", name, (), gives)


def operands(name: str, formula: Expr) -> tuple[Expr, ...]:
    """What a conjunction or a disjunction is made of."""
    is_unit = formula is (TRUE if name == "and" else FALSE)
    return formula.args if formula.is_a(name) or is_unit else (formula,)


def _joined(name: str, unit: Expr, zero: Expr, parts: Iterable[Expr]) -> Expr:
    kept = dict.fromkeys(it for part in parts for it in operands(name, part))
    if zero in kept:
        return zero
    return built_in(name, BOOL)(*kept) if len(kept) > 1 else next(iter(kept), unit)


def and_(*parts: Expr) -> Expr:
    return _joined("and", TRUE, FALSE, parts)


def or_(*parts: Expr) -> Expr:
    return _joined("or", FALSE, TRUE, parts)


def not_(part: Expr) -> Expr:
    if part.is_a("not"):
        return part.args[0]
    return literal(part is FALSE) if part.is_built else built_in("not", BOOL)(part)


def _check_sorts(a: Expr, b: Expr) -> None:
    if a.sort is not b.sort:
        raise Inexpressible(f"the language mixes the types {a.sort.name} and {b.sort.name}")


def eq(a: Expr, b: Expr) -> Expr:
    _check_sorts(a, b)
    equations, pending = [], [(a, b)]
    for x, y in pending:
        if not (x.is_built and y.is_built):
            equations += [] if x == y else [built_in("=", BOOL)(x, y)]
        elif x.head is y.head or (x.head.kind == "literal" and x.head.origin == y.head.origin):
            pending += zip(x.args, y.args, strict=True)
        else:
            return FALSE
    return and_(*equations)


def ite(test: Expr, then: Expr, otherwise: Expr) -> Expr:
    _check_sorts(then, otherwise)
    if test.is_built or then == otherwise:
        return otherwise if test is FALSE else then
    return built_in("ite", then.sort)(test, then, otherwise)


less, at_most = built_in("<", BOOL), built_in("<=", BOOL)
plus, minus, times = built_in("+", INT), built_in("-", INT), built_in("*", INT)
_SIMPLIFYING: Final[dict[str, Callable[..., Expr]]] = {
    "and": and_, "or": or_, "not": not_, "=": eq, "ite": ite,
}  # fmt: skip


def widened(expr: Expr, sort: Sort | None = None) -> Expr:
    """An element of a subsort as one of `sort`, or of the widest sort."""
    while expr.sort is not sort and expr.sort.injection:
        expr = expr.sort.injection(expr)
    return expr


def is_within(sort: Sort, wider: Sort) -> bool:
    return sort is wider or bool(sort.injection and is_within(sort.injection.gives, wider))


def sorts_below(sort: Sort) -> list[Sort]:
    """A sort, and those that occur in its fields at any depth."""
    return reachable([sort], lambda it: (s.entries or s for c in it.constructors for s in c.takes))


def forms_of(sort: Sort, kind: Kind = "variable") -> Iterator[Expr]:
    """The most general element of each constructor, looking through injections."""
    for constructor in sort.constructors:
        if constructor.is_injection:
            yield from map(constructor, forms_of(constructor.takes[0], kind))
        else:
            names = (f"{it.name[0].lower()}{i + 1}" for i, it in enumerate(constructor.takes))
            yield constructor(*map(partial(variable, kind=kind), names, constructor.takes))


def bare(expr: Expr) -> Expr:
    """An element without the injections around it."""
    while expr.head.is_injection:
        expr = expr.args[0]
    return expr


def substituted(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    done: dict[int, Expr] = {}
    pending = [expr]
    while pending:
        part = pending.pop()
        if part in values or not any(map(values.__contains__, part.variables)):
            done[id(part)] = values.get(part, part) if part.variables else part
        elif undone := [it for it in part.args if id(it) not in done]:
            pending += part, *undone
        else:
            head = part.head
            build = _SIMPLIFYING.get(head.name, head) if head.kind == "built-in" else head
            done[id(part)] = build(*[done[id(it)] for it in part.args])
    return done[id(expr)]


def matched(pattern: Expr, target: Expr) -> tuple[dict[Expr, Expr], Expr]:
    """Values for some of a pattern's variables, and what else it takes for the two to be equal.

    The two must share no variable. Two atoms of one relation are matched by their arguments.
    """
    values: dict[Expr, Expr] = {}
    pending, rest = [(pattern, target)], []
    for a, b in pending:
        if a.head.kind == "variable" and a not in values and a.sort is b.sort:
            values[a] = b
        elif a.head is b.head and (a.is_built or (a is pattern and a.head.kind == "relation")):
            pending += zip(a.args, b.args, strict=True)
        else:
            rest.append((a, b))
    return values, and_(*(eq(substituted(a, values), b) for a, b in rest))


@dataclass(frozen=True, init=False)
class Claim:
    """For all values of its variables: if all that is `given` holds, `then` does for `some`."""

    given: tuple[Expr, ...]
    then: Expr
    some: tuple[Expr, ...]

    def __init__(self, given: Iterable[Expr], then: Expr, some: Sequence[Expr] = ()) -> None:
        given = operands("and", and_(*given))
        is_new = all(it.head.kind == "variable" and it not in free_in(given) for it in some)
        require(is_new, "what exists must be a variable that no premise mentions")
        some = tuple(it for it in then.variables if it in some)
        vars(self).update(given=given, then=then, some=some)

    @property
    def variables(self) -> list[Expr]:
        return [it for it in free_in((*self.given, self.then)) if it not in self.some]

    def at(self, values: Mapping[Expr, Expr], *more: Expr) -> "Claim":
        """The weaker claim with these values for variables, and with `more` premises."""
        touched = free_in((*values, *values.values(), *more))
        require({*self.some}.isdisjoint(touched), "an instance must leave alone what only exists")
        is_fit = all(it.head.kind == "variable" and it.sort is values[it].sort for it in values)
        require(is_fit, "an instance must replace variables, each by a value of its sort")
        given = (substituted(it, values) for it in self.given)
        return Claim([*more, *given], substituted(self.then, values), self.some)

    def is_like(self, other: "Claim") -> bool:
        """Whether the two differ at most in the names of their variables."""
        own, theirs = ([*it.variables, *it.some] for it in (self, other))
        if [it.sort for it in own] != [it.sort for it in theirs]:
            return False
        values = dict(zip(own, theirs, strict=True))
        *given, then = (substituted(it, values) for it in (*self.given, self.then))
        return (tuple(given), then, len(self.some)) == (other.given, other.then, len(other.some))
