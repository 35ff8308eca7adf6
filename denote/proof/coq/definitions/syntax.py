"""A language's sorts as inductive types, and its terms as Coq writes them."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from typing import Any, Final, TypeVar

from denote.core.definition import Definition
from denote.core.inference.judgments import Condition
from denote.core.syntax.constructors import Field
from denote.core.syntax.memory import Context, Memory
from denote.core.syntax.operations import calls_in, is_call_of, lookup, update
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node, fold
from denote.proof.coq.names import CoqNames, Unexportable, applied, comment, string

K = TypeVar("K", bound=Hashable)
PRIMITIVE_TYPES: Final[dict[type, str]] = {int: "Z", bool: "bool", str: "string"}
_SIGNS: Final = {
    "+": "Plus", "-": "Minus", "*": "Times", "/": "Divide", "%": "Remainder", "<": "Less",
    "<=": "AtMost", "=": "Equal", "==": "Equal", "<>": "Unequal", "!=": "Unequal", ">=": "AtLeast",
    ">": "Greater",
}  # fmt: skip


def in_order(keys: Sequence[K], needs: Callable[[K], Iterable[K]]) -> list[list[K]]:
    """Groups that must be defined together, each after those that it needs."""
    reach = {}
    for key in keys:
        found = [key]
        for each in found:
            found += (it for it in dict.fromkeys(needs(each)) if it not in found)
        reach[key] = set(found)
    groups = {frozenset(reach[a]): [b for b in keys if reach[b] == reach[a]] for a in keys}
    return [groups[it] for it in sorted(groups, key=len)]


class Syntax:
    """A type has the constructors of a sort. Sorts that one field may hold share a type.

    That, or a field for a part of a sort, gives Coq more terms than denote has: it `is_loose`.
    """

    def __init__(self, definition: Definition, names: CoqNames) -> None:
        self._definition, self._names = definition, names
        terms = definition.terms
        fields = [f for cls in (*terms, *definition.relations) for f in cls._fields]
        stored = {kind: self._stored(kind) for kind in (Memory, Context)}
        groups = [{it for it in terms if it.__mro__[1] is cls.__mro__[1]} for cls in terms]
        for together in (*(self.classes_of(f.sort) for f in fields), *stored.values()):
            merged = {it for group in groups if group & {*together} for it in group}
            groups = [merged if group & merged else group for group in groups]
        self.types: dict[str, list[type[Node]]] = {}
        for group in dict.fromkeys(map(frozenset, groups)):
            members = [cls for cls in terms if cls in group]
            sort = next(
                it for it in members[0].__mro__[1:] if all(issubclass(c, it) for c in group)
            )
            self.types[names.new("Term" if sort is Node else sort.__name__)] = members
        self.type_of = {cls: name for name, members in self.types.items() for cls in members}
        self.constructors = {cls: names.new(cls.__name__) for cls in terms}
        self.entries = {kind: self.type_of[it[0]] for kind, it in stored.items() if it}
        self.enumerations: dict[frozenset[object], tuple[str, dict[object, str]]] = {}
        self.is_loose = any(
            issubclass(f.sort, Node) and self.classes_of(f.sort) != self.types[self.of_field(f)]
            for cls in terms
            for f in cls._fields
        )
        for field in fields:
            self.of_field(field)

    def classes_of(self, pattern: Any) -> list[type[Node]]:
        """The constructors that a sort or a pattern allows."""
        if isinstance(pattern, Meta) and pattern.category:
            heads = {type(form) for form in pattern.category._forms}
            return [cls for cls in self._definition.terms if cls in heads]
        sort = pattern if isinstance(pattern, type) else getattr(pattern, "sort", None)
        sort = type(pattern) if isinstance(pattern, Node) else sort or type(pattern)
        return [cls for cls in self._definition.terms if issubclass(cls, sort)]

    def _stored(self, kind: type) -> list[type[Node]]:
        parts = [it for rule in self._definition.rules for it in (rule.conclusion, *rule.given)]
        calls = (call for part in parts for call in calls_in(part) if is_call_of(call, update))
        entries = [(call.arguments[0], call.arguments[2]) for call in calls]
        for part in parts:
            if isinstance(part, Condition) and is_call_of(call := part.value, lookup):
                entries.append((call.arguments[0], part.pattern))  # type: ignore[attr-defined]
        own = (it for inside, it in entries if getattr(inside, "sort", type(inside)) is kind)
        found = [cls for it in own for cls in self.classes_of(it)]
        return found or [*self._definition.terms[:1]]

    def of_field(self, field: Field | Meta) -> str:
        """The type of a field, or of a metavariable that is not for terms."""
        if field.choices:
            if (key := frozenset(field.choices)) not in self.enumerations:
                name = self._names.new(field.name.title())
                words = {
                    it: self._names.new(_SIGNS.get(str(it), f"{name}_{it}")) for it in field.choices
                }
                self.enumerations[key] = name, words
            return self.enumerations[key][0]
        if issubclass(field.sort, Memory):
            return "context" if field.sort is Context else "memory"
        if field.sort in PRIMITIVE_TYPES:
            return PRIMITIVE_TYPES[field.sort]
        if not (classes := self.classes_of(field.sort)):
            raise Unexportable(f"Coq's file has no type for a {field.sort.__name__}")
        return self.type_of[classes[0]]

    def choices(self, type_: str) -> dict[object, str]:
        return next((words for name, words in self.enumerations.values() if name == type_), {})

    def entry_type(self, map_type: str) -> str:
        return self.entries[Context if map_type == "context" else Memory]

    def literal(self, value: object, type_: str = "") -> str:
        """A term, a memory or a plain value, with no metavariable in it."""
        if isinstance(value, Node):
            return fold(value, self._built)
        if isinstance(value, Memory):
            found = "empty"
            for name, cell in value._cells.items():
                found = applied("update", found, string(name), self.literal(cell))
            return found
        if choices := self.choices(type_):
            if value not in choices:
                raise Unexportable(f"a rule puts {value!r} where only {type_} fits")
            return choices[value]
        if type(value) not in PRIMITIVE_TYPES:
            raise Unexportable(f"Coq's file has no way to write a {type(value).__name__}")
        if type(value) is int and value.bit_length() > 10_000:
            raise Unexportable("an integer is too large for Coq's file")
        return string(value) if type(value) is str else str(value).lower()

    def _built(self, term: Node, below: list[str]) -> str:
        inner = iter(below)
        parts = (
            next(inner) if isinstance(part, Node) else self.literal(part, self.of_field(field))
            for field, part in zip(term._fields, term._parts(), strict=True)
        )
        return applied(self.constructors[type(term)], *parts)

    def variables(self, cls: type[Node], taken: Iterable[str] = ()) -> list[str]:
        """A name for each field of a constructor."""
        found = list(taken)
        for field in cls._fields:
            found.append(self._names.local(field.name, found))
        return found[len(found) - len(cls._fields) :]

    def form(self, cls: type[Node]) -> str:
        return applied(self.constructors[cls], *self.variables(cls))

    def _inside(self, type_: str) -> Iterator[str]:
        for field in (f for cls in self.types[type_] for f in cls._fields):
            own = self.of_field(field)
            yield from (
                [self.entry_type(own)]
                if own in ("context", "memory")
                else [own] * (own in self.types)
            )

    def groups(self, types: Iterable[str]) -> list[list[str]]:
        """These types and those inside them, in groups that hold each other."""
        wanted = list(types)
        for each in wanted:
            wanted += (it for it in dict.fromkeys(self._inside(each)) if it not in wanted)
        return in_order([it for it in self.types if it in wanted], self._inside)

    def recursive(
        self,
        name: Callable[[str], str],
        signature: str,
        body: Callable[[type[Node]], str],
        types: Collection[str],
    ) -> Iterator[str]:
        """A function on each of these types. `signature` has `{}` for the type of `t`."""
        for group in (it for it in self.groups(types) if it[0] in types):
            is_flat = not any(it in group for it in self._inside(group[0]))
            functions = (
                f"{name(it)} {signature.format(it)} :=\n  match t with\n"
                + "".join(f"  | {self.form(cls)} => {body(cls)}\n" for cls in self.types[it])
                + "  end"
                for it in group
            )
            yield ("Definition " if is_flat else "Fixpoint ") + "\nwith ".join(functions) + "."

    def text(self) -> Iterator[str]:
        for name, words in self.enumerations.values():
            yield f"Inductive {name} : Type := {' | '.join(words.values())}."
        if self.is_loose:
            yield comment("Some fields below take more terms than denote's do.")
        for group in self.groups(self.types):
            yield "Inductive " + "\nwith ".join(map(self._inductive, group)) + "."

    def _inductive(self, type_: str) -> str:
        def declared(field: Field) -> str:
            own = self.of_field(field)
            return f"partial_map {self.entry_type(own)}" if own in ("context", "memory") else own

        lines = [f"{type_} : Type :="]
        for cls in self.types[type_]:
            fields = zip(self.variables(cls), map(declared, cls._fields), strict=True)
            lines.append(
                " ".join([f"  | {self.constructors[cls]}", *(f"({x} : {t})" for x, t in fields)])
            )
        return "\n".join(lines)
