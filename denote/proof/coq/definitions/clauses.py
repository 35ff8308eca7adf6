"""A rule as a constructor of an inductive relation."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from denote.core.inference.judgments import Condition, Judgment, Premise, Relation
from denote.core.inference.rules import Rule
from denote.core.syntax.memory import Context, Memory, split
from denote.core.syntax.operations import Call, is_call_of, lookup, metas_in, update
from denote.core.syntax.patterns import Meta, is_ground
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node
from denote.proof.coq.definitions.operations import Fixed
from denote.proof.coq.definitions.syntax import PRIMITIVE_TYPES
from denote.proof.coq.names import Unexportable, applied

if TYPE_CHECKING:
    from denote.proof.coq.definitions.model import CoqModel

_MOST_TYPINGS: Final = 64
_ARROWS: Final = {"step": "-->", "eval": "⇓"}


class Proposition(NamedTuple):
    """A relation or a category with its arguments, or else `=` with its two sides."""

    head: str
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        if self.head == "=" or self.head in _ARROWS:
            return f" {_ARROWS.get(self.head, '=')} ".join(self.arguments)
        return applied(self.head, *self.arguments)


class Clause(NamedTuple):
    """`scope` can write more patterns with the same variables."""

    name: str
    premises: Sequence[Proposition]
    conclusion: Proposition
    scope: "ClauseVariables"
    source: Any
    """Its rule, or its form if it is of a category."""

    def closed(self, parts: Sequence[object], indent: int = 6) -> str:
        """Some premises and a conclusion, for all values of the variables."""
        gap = "\n" + " " * indent
        variables = " ".join(f"({x} : {type_})" for x, type_ in self.scope.variables.items())
        return f"forall {variables},{gap}" * bool(variables) + f" ->{gap}".join(map(str, parts))


class ClauseVariables:
    """The variables of one clause. Writing a pattern may add `conditions`, for partial calls."""

    def __init__(self, model: "CoqModel", types: Mapping[Meta, str]) -> None:
        self.model, self.types = model, types
        self.variables: dict[str, str] = {}
        self.names = {meta: self.new(meta.name, type_) for meta, type_ in types.items()}
        self.conditions: list[Proposition] = []

    def new(self, wish: str, type_: str) -> str:
        self.variables[name := self.model.names.local(wish, self.variables)] = type_
        return name

    def type_of(self, pattern: Any) -> str:
        return _type_of(self.model, pattern, self.types)

    def text(self, pattern: Any, type_: str = "") -> str:
        syntax, type_ = self.model.syntax, type_ or self.type_of(pattern)
        if isinstance(pattern, Meta):
            if self.types[pattern] != type_:
                raise Unexportable(
                    f"{pattern.name} stands both for a {type_} and for something else"
                )
            return self.names[pattern]
        if isinstance(pattern, Call):
            text, is_partial = self.call(pattern, type_)
            if is_partial:
                result = self.new("result", type_)
                self.conditions.append(Proposition("=", (text, applied("Some", result))))
            return result if is_partial else text
        if not isinstance(pattern, Node) or is_ground(pattern):
            return syntax.literal(pattern, type_)
        parts = map(self.text, pattern._parts(), map(syntax.of_field, pattern._fields))
        return applied(syntax.constructors[type(pattern)], *parts)

    def call(self, call: Call, gives: str) -> tuple[str, bool]:
        """A call, and whether it gives an option."""
        if is_call_of(call, lookup) or is_call_of(call, update):
            types = (
                (kind := self.type_of(call.arguments[0])),
                "string",
                self.model.syntax.entry_type(kind),
            )
            parts = map(self.text, call.arguments, types)
            return applied(call.operation.function.__name__, *parts), is_call_of(call, lookup)
        takes = [self.type_of(it) or Fixed(it) for it in call.arguments]
        if is_call_of(call, substitute) and (own := self.model.substitution(*takes[:2])):
            return applied(own, *map(self.text, call.arguments)), False
        function = self.model.operations(call.operation, takes, gives)
        pairs = zip(call.arguments, takes, strict=True)
        arguments = (self.text(it) for it, type_ in pairs if isinstance(type_, str))
        return applied(function.name, *arguments), function.is_partial

    def side(self, phrase: object) -> str:
        term, memory = split(phrase)
        inside = self.text(memory, "memory") if memory is not None else ""
        if term is None:
            return applied("Done", inside)
        return self.model.phrase(self.type_of(term), self.text(term), inside)

    def atom(self, premise: Premise, relations: Mapping[object, str]) -> Proposition:
        if isinstance(premise, Judgment):
            return Proposition(
                relations[premise._kind], (self.side(premise.left), self.side(premise.right))
            )
        if isinstance(premise, Relation):
            types = map(self.model.syntax.of_field, premise._fields)
            return Proposition(
                relations[premise._kind], tuple(map(self.text, premise._parts(), types))
            )
        type_ = self.condition_type(premise)
        pattern = self.text(premise.pattern, type_)
        if not isinstance(premise.value, Call):
            return Proposition("=", (self.text(premise.value, type_), pattern))
        text, is_partial = self.call(premise.value, type_)
        return Proposition("=", (text, applied("Some", pattern) if is_partial else pattern))

    def condition_type(self, condition: Condition) -> str:
        own = self.type_of(condition.value)
        return own if own and own != "string" else self.type_of(condition.pattern)

    def ranges(self, metas: Sequence[Meta] | None = None) -> list[Proposition]:
        """That each metavariable is in its category, or in its part of a type."""
        found = ((self.model.range_of(m, self.types[m]), m) for m in metas or self.types)
        return [Proposition(name, (self.names[meta],)) for name, meta in found if name]


def _type_of(model: "CoqModel", pattern: Any, known: Mapping[Meta, str]) -> str:
    """The type of a pattern, or "" if its place must tell."""
    syntax = model.syntax
    if isinstance(pattern, Meta):
        return known.get(pattern, "")
    if isinstance(pattern, Call) and is_call_of(pattern, lookup):
        return syntax.entry_type(_type_of(model, pattern.arguments[0], known))
    if isinstance(pattern, Call) and is_call_of(pattern, substitute):
        return _type_of(model, pattern.arguments[0], known)
    sort = pattern.sort if isinstance(pattern, Call) else type(pattern)
    if issubclass(sort, Memory):
        return "context" if sort is Context else "memory"
    types = (
        {syntax.type_of[cls] for cls in syntax.classes_of(sort)} if issubclass(sort, Node) else ()
    )
    return next(iter(types)) if len(types) == 1 else PRIMITIVE_TYPES.get(sort, "")


def typings(model: "CoqModel", parts: Sequence[object]) -> list[dict[Meta, str]]:
    """The types of a rule's metavariables. One whose sort spans several gives a typing for each."""
    syntax, metas = model.syntax, list(dict.fromkeys(m for part in parts for m in metas_in(part)))
    known = {
        m: syntax.of_field(m) for m in metas if m.choices or not issubclass(m.sort, Node | str)
    }
    for _ in range(2):
        for pattern, type_ in (pair for part in parts for pair in _places(model, part, known)):
            if isinstance(pattern, Meta) and type_:
                known.setdefault(pattern, type_)
    choices = (
        [known[m]] if m in known else ["string"] if m.sort is str
        else list(dict.fromkeys(syntax.type_of[cls] for cls in syntax.classes_of(m)))
        for m in metas
    )  # fmt: skip
    rows = list(islice(product(*choices), _MOST_TYPINGS + 1))
    if len(rows) > _MOST_TYPINGS:
        raise Unexportable("a rule has too many metavariables that range over several sorts")
    return [dict(zip(metas, row, strict=True)) for row in rows]


def _places(
    model: "CoqModel", pattern: Any, known: Mapping[Meta, str]
) -> Iterator[tuple[object, str]]:
    """Each part of a pattern whose place has a type, with that type."""
    if isinstance(pattern, Call):
        if is_call_of(pattern, update):
            kind = _type_of(model, pattern.arguments[0], known)
            yield pattern.arguments[2], model.syntax.entry_type(kind)
        parts: Sequence[object] = pattern.arguments
    else:
        parts = pattern._parts() if isinstance(pattern, Node) and not is_ground(pattern) else ()
    if isinstance(pattern, Condition):
        own = _type_of(model, pattern.value, known)
        yield pattern.pattern, "" if own == "string" else own
    elif type(pattern) in (*model.syntax.constructors, *model.definition.relations) and parts:
        yield from zip(parts, map(model.syntax.of_field, pattern._fields), strict=True)
    for part in parts:
        yield from _places(model, part, known)


def clauses_of(
    model: "CoqModel", rule: Rule, relations: Mapping[object, str], wish: str
) -> Iterator[Clause]:
    found = typings(model, (rule.conclusion, *rule.given))
    for types in found:
        differing = (it for meta, it in types.items() if len({t[meta] for t in found}) > 1)
        name, scope = model.names.new("_".join([wish, *differing])), ClauseVariables(model, types)
        premises: list[Proposition] = []
        for part in (*rule.given, rule.conclusion):
            atom = scope.atom(part, relations)
            premises += *scope.conditions, atom
            scope.conditions = []
        *given, conclusion = premises
        yield Clause(name, [*given, *scope.ranges()], conclusion, scope, rule)
