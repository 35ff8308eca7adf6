"""The kernel's sorts as Coq's types, and the words for its symbols."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Final, TypeVar

from denote.core.base.graphs import reachable
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node
from denote.proof.coq.names import CoqNames, applied, asset, comment, inductive
from denote.proof.kernel.formulas import (
    BOOL, INT, NAME, Expr, Sort, Symbol, bare, is_within, variable, widened,
)  # fmt: skip
from denote.proof.kernel.theory import Theory

K = TypeVar("K", bound=Hashable)
_SIGNS: Final = {
    "+": "Plus", "-": "Minus", "*": "Times", "/": "Divide", "%": "Remainder", "<": "Less",
    "<=": "AtMost", "=": "Equal", "==": "Equal", "<>": "Unequal", "!=": "Unequal", ">=": "AtLeast",
    ">": "Greater",
}  # fmt: skip


class MixedTypes(Exception):
    """Terms of several types have to stand in one place, such as a memory."""

    @classmethod
    def unless_one(cls, types: Iterable[str]) -> str:
        first, *others = set(types)
        if others:
            raise cls
        return first


def in_order(keys: Sequence[K], needs: Callable[[K], Iterable[K]]) -> list[list[K]]:
    """Groups that must be defined together, each after those that it needs."""
    reach = {key: set(reachable([key], needs)) for key in keys}
    groups = {frozenset(reach[a]): [b for b in keys if reach[b] == reach[a]] for a in keys}
    return [groups[it] for it in sorted(groups, key=len)]


def common_sort(constructors: Sequence[Symbol]) -> type[Node]:
    bases: tuple[type[Node], ...] = constructors[0].origin.__mro__[1:]
    return next(it for it in bases if all(issubclass(c.origin, it) for c in constructors))


class Syntax:
    """A type is a widest sort that some field holds, or else has what is left of a wider sort.

    The injections are not written. So a field for a part of a type gives Coq more terms than denote
    has: the syntax `is_loose`.
    """

    def __init__(self, theory: Theory, *, as_one_type: bool) -> None:
        sorts, definition = theory.sorts, theory.definition
        self.sorts, self.names = sorts, CoqNames()
        fields = [f for cls in (*definition.terms, *definition.relations) for f in cls._fields]
        self.held = {*map(sorts.of_field, fields)}
        if as_one_type:
            self.held.add(sorts.root)
        self.words: dict[Sort | Symbol, str] = {INT: "Z", BOOL: "bool", NAME: "string"}
        for sort in sorts.memory, sorts.context:
            assert sort.entries
            self.words |= {sort: sort.name, sort.entries.constructors[1]: "Some"}
        members: dict[Sort, list[Symbol]] = {}
        for constructor in sorts.constructors.values():
            members.setdefault(self._widest(constructor.gives), []).append(constructor)
        for sort, own in members.items():
            cls = common_sort(own)
            self.words[sort] = self.names.new("Term" if cls is Node else cls.__name__)
        self.types = {self.words[sort]: own for sort, own in members.items()}
        self.sort_of = {self.words[sort]: sort for sort in members}
        self.words |= {it: self.names.new(it.name) for it in sorts.constructors.values()}
        self.fields = {it: [f.name for f in cls._fields] for cls, it in sorts.constructors.items()}
        wanted = sorts.program, *(sort for it in self.fields for sort in it.takes)
        self.is_loose = any(self._widest(it) is not it for it in wanted)
        self._enumerations = {sorts.of_field(it): it.name for it in fields[::-1] if it.choices}
        for sort, field in self._enumerations.items():
            name = self.words[sort] = self.names.new(field.title())
            for it in sort.constructors:
                self.words[it] = self.names.new(_SIGNS.get(it.name, f"{name}_{it.name}"))
        self.functions: dict[tuple[object, ...], str] = {}
        """A function of the kernel has a name for each list of types at which it is called."""
        self.results: dict[Symbol, str] = {}
        """The type of what an operation gives."""

    def _widest(self, sort: Sort) -> Sort:
        found = sort
        while sort.injection:
            sort = sort.injection.gives
            found = sort if sort in self.held else found
        return found

    def type(self, sort: Sort) -> str:
        if (name := self.words.get(self._widest(sort))) is None:
            raise MixedTypes
        return name

    def types_in(self, sort: Sort) -> list[str]:
        """The types of the terms that a sort has."""
        return [it for it, own in self.types.items() if any(is_within(c.gives, sort) for c in own)]

    def type_of(self, expr: Expr) -> str:
        while (expr := bare(expr)).head.origin is substitute:
            expr = expr.args[0]
        return self.results.get(expr.head) or self.type(expr.sort)

    def variable(self, name: str, sort: Sort, type_: str) -> Expr:
        """The most general element of a sort that has a type."""
        own = self.sort_of.get(type_, sort)
        return widened(variable(name, own if is_within(own, sort) else sort), sort)

    def key(self, call: Expr) -> tuple[object, ...]:
        """A call's key in `functions`. All of the kernel's symbols for `substitute` share one."""
        head = substitute if call.head.origin is substitute else call.head
        return head, *map(self.type_of, call.args)

    def variables(self, constructor: Symbol, taken: Iterable[str] = ()) -> list[str]:
        """A name for each field of a constructor."""
        others, found = list(taken), list[str]()
        for field in self.fields.get(constructor, ()):
            found.append(self.names.local(field, [*others, *found]))
        return found

    def form(self, constructor: Symbol) -> str:
        return applied(self.words[constructor], *self.variables(constructor))

    def parameters(self, constructor: Symbol) -> list[str]:
        pairs = zip(self.variables(constructor), constructor.takes, strict=True)
        return [f"({x} : {self.type(sort)})" for x, sort in pairs]

    def parts(self, constructor: Symbol) -> list[tuple[str, str]]:
        """The type and the name of each field for a term."""
        names, types = self.variables(constructor), [*map(self.type, constructor.takes)]
        return [(types[i], names[i]) for i in constructor.origin._subterms]

    def _inside(self, type_: str) -> list[str]:
        return [inner for it in self.types[type_] for inner, _ in self.parts(it)]

    def groups(self, types: Iterable[str]) -> list[list[str]]:
        """These types and those inside them, in groups that hold each other."""
        wanted = reachable(types, self._inside)
        return in_order([it for it in self.types if it in wanted], self._inside)

    def recursive(
        self, names: Mapping[str, str], signature: str, body: Callable[[Symbol], str]
    ) -> Iterator[str]:
        """A function on each type that has a name for it. `signature` has `{}` for that type."""
        for group in (it for it in self.groups(names) if it[0] in names):
            is_flat = not any(it in group for it in self._inside(group[0]))
            functions = (
                f"{names[it]} {signature.format(it)} :=\n  match t with\n"
                + "".join(f"  | {self.form(c)} => {body(c)}\n" for c in self.types[it])
                + "  end"
                for it in group
            )
            yield ("Definition " if is_flat else "Fixpoint ") + "\nwith ".join(functions) + "."

    def declared(self, name: str, constructors: Collection[Symbol]) -> str:
        forms = (" ".join([self.words[it], *self.parameters(it)]) for it in constructors)
        return inductive(f"{name} : Type", forms)

    def text(self, entries: Mapping[Sort, str]) -> Iterator[str]:
        """`entries` has the type of the entries of each sort of map that the language uses."""
        if entries:
            yield asset("definitions/Maps.v")
        yield "(** * Syntax *)"
        for sort in reversed(self._enumerations):
            choices = " | ".join(self.words[it] for it in sort.constructors)
            yield f"Inductive {self.words[sort]} : Type := {choices}."
        if self.is_loose:
            yield comment("Some fields below take more terms than denote's do.")
        for group in self.groups(self.types):
            types = (self.declared(it, self.types[it]) for it in group)
            yield "Inductive " + "\nwith ".join(types) + "."
        for sort, type_ in entries.items():
            yield f"Definition {self.words[sort]} : Type := partial_map {type_}."
