"""A language's relations in the logic.

Each relation is an uninterpreted predicate, so types need not be unique. Contexts are a sort about
which only `empty`, `extend` and `entry` say anything, and substitution is a function that is
unfolded one constructor at a time.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Final, NamedTuple

from denote.core.definition import Definition
from denote.core.inference.judgments import Condition, Judgment, Relation, RelationKind, flow
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Memory
from denote.core.syntax.operations import (
    Call,
    calls_in,
    is_call_of,
    literal_places,
    lookup,
    metas_in,
    update,
)
from denote.core.syntax.substitution import stands_for, substitute
from denote.core.syntax.terms import Node
from denote.proof.kernel.configurations import HOLDS, UNSET
from denote.proof.kernel.encoding import TERM, Bindings, Encoding, sort_of
from denote.proof.kernel.theory import Schema, Theory
from denote.proof.smt.formulas import (
    BOOL,
    STR,
    TRUE,
    Expr,
    Inexpressible,
    and_,
    eq,
    implies,
    ite,
    not_,
    or_,
)
from denote.proof.smt.solver import Session

CONTEXT: Final = "Context"


class Atom(NamedTuple):
    """A judgment, with a formula for each field. In a question, the outputs are `None`."""

    kind: RelationKind
    parts: tuple[Any, ...]


def fields_of(judgment: Relation) -> tuple[Any, ...]:
    return (judgment.left, judgment.right) if isinstance(judgment, Judgment) else judgment._parts()


def outputs_of(kind: RelationKind) -> tuple[int, ...]:
    return (1,) if isinstance(kind, str) else kind._outputs


def focus_of(atom: Atom) -> Any:
    """The first input that is a term, if there is one."""
    index = 0 if isinstance(atom.kind, str) else atom.kind._focus
    return None if index is None else atom.parts[index]


class ContextEncoding(Encoding):
    def __init__(self, session: Session, constructors: Sequence[type[Node]]) -> None:
        super().__init__(session, constructors)
        session.datatype(UNSET.sort, {each.name: each.fields for each in (UNSET, HOLDS)})
        session.opaque_sort(CONTEXT)
        self.empty = session.variable(CONTEXT)
        self._extend = session.function("extend", [CONTEXT, STR, TERM], CONTEXT)
        self._entry = session.function("entry", [CONTEXT, STR], UNSET.sort)
        self.substitute = session.function("substitute", [TERM, TERM, STR], TERM)

    @staticmethod
    def sort(cls: type) -> str:
        return CONTEXT if issubclass(cls, Memory) else sort_of(cls)

    def extended(self, context: Expr, name: Expr, value: Expr) -> Expr:
        if (context.sort, name.sort, value.sort) != (CONTEXT, STR, TERM):
            raise Inexpressible("a context holds something that is not a term under a name")
        return Expr(self._extend, CONTEXT, context, name, value)

    def entry(self, context: Expr, name: Expr) -> Expr:
        """What a context holds for a name, as a cell."""
        if context == self.empty:
            return UNSET()
        if context.head != self._extend:
            return Expr(self._entry, UNSET.sort, context, name)
        inner, key, value = context.args
        return ite(eq(key, name), HOLDS(value), self.entry(inner, name))

    def substituted(self, term: Expr, value: Expr, name: Expr) -> Expr:
        return Expr(self.substitute, TERM, term, value, name)

    def has_sort(self, term: Expr, sort: type) -> Expr:
        return TRUE if term.sort == CONTEXT == self.sort(sort) else super().has_sort(term, sort)

    def constant(self, value: object) -> Expr:
        if not isinstance(value, Memory):
            return super().constant(value)
        context = self.empty
        for name in value:
            context = self.extended(context, self.constant(name), self.constant(value._cells[name]))
        return context

    def invent(self, pattern: object, bindings: Bindings) -> None:
        for meta in metas_in(pattern):
            if meta not in bindings:
                bindings[meta] = self.session.variable(self.sort(meta.sort))

    def build(self, pattern: object, bindings: Bindings) -> Expr:
        for function, make in (update, self.extended), (substitute, self.substituted):
            if isinstance(pattern, Call) and is_call_of(pattern, function):
                return make(*(self.build(each, bindings) for each in pattern.arguments))
        return super().build(pattern, bindings)

    def returns(self, rule: Rule, bindings: Bindings) -> Expr:
        """That no operation of a rule raises, without which the rule derives nothing."""
        calls = (call for part in (rule.conclusion, *rule.given) for call in calls_in(part))
        own = (
            it for it in calls if not any(is_call_of(it, f) for f in (lookup, update, substitute))
        )
        return and_(*(not_(self.calls(call, bindings).raises) for call in own))

    def condition(self, condition: Condition, bindings: Bindings) -> Expr:
        """That a side condition holds. It binds the metavariables of its pattern."""
        call, defined = condition.value, TRUE
        if isinstance(call, Call) and is_call_of(call, lookup):
            cell = self.entry(*(self.build(each, bindings) for each in call.arguments))
            defined, value = HOLDS.fits(cell), HOLDS.parts(cell)[0]
        elif isinstance(call, Call) and call.operation.needs:
            defined, value, _ = self.calls(call, bindings)
        else:
            value = self.build(call, bindings)
        return and_(defined, self.match(condition.pattern, value, bindings))


class Signature(Theory):
    """The theory of a language's terms, with a predicate for each of its relations."""

    encoding: ContextEncoding

    def __init__(self, definition: Definition) -> None:
        if definition.has_memory:
            raise Inexpressible("theorems of one's own are not proved for a language with a memory")
        super().__init__(replace(definition, rules=Rules()), Session(), ContextEncoding)
        self.definition = definition
        self._heads: dict[RelationKind, str] = {}
        self._rules: dict[RelationKind, Rules] = {}
        self._fresh = self.session.function("fresh", [STR, TERM], BOOL)
        self._has_literals = any(field.choices for cls in definition.terms for field in cls._fields)
        for rule in definition.rules:
            matched = rule.conclusion._asked, *(flow(each)[1] for each in rule.given)
            built = rule.conclusion._answer, *(flow(each)[0] for each in rule.given)
            known = [place for pattern in matched for place in literal_places(pattern)]
            if any(place not in known for pattern in built for place in literal_places(pattern)):
                raise Inexpressible(f"{rule.name} may put any string in a Literal")

    def rules(self, kind: RelationKind) -> Rules:
        if kind not in self._rules:
            self._rules[kind] = self.definition.rules.concluding(kind)
        return self._rules[kind]

    def holds(self, atom: Atom) -> Expr:
        sorts = (
            [TERM, TERM]
            if isinstance(atom.kind, str)
            else [self.encoding.sort(f.sort) for f in atom.kind._fields]
        )
        if [part.sort for part in atom.parts] != sorts:
            raise Inexpressible("a field of a judgment gets a value of another type")
        if atom.kind not in self._heads:
            self._heads[atom.kind] = self.session.function("holds", sorts, BOOL)
        return Expr(self._heads[atom.kind], BOOL, *atom.parts)

    def is_real(self, term: Expr) -> Expr:
        """That a term's `Literal` fields hold their choices. Rules check all else themselves."""
        return self.encoding.well_formed(term) if self._has_literals else TRUE

    @cached_property
    def variable(self) -> type[Node] | None:
        found = [cls for cls in self.definition.terms if cls._is_variable]
        if len(found) > 1:
            raise Inexpressible("substitution is known for one constructor of variables only")
        return found[0] if found else None

    @cached_property
    def _open_sorts(self) -> set[type]:
        """The sorts of fields in which a variable can occur."""
        terms, inside = self.definition.terms, {self.variable or Node}
        sorts = {
            field.sort for cls in terms for field in cls._fields if issubclass(field.sort, Node)
        }
        for _ in terms:
            found = {sort for sort in sorts if any(issubclass(cls, sort) for cls in inside)}
            inside |= {cls for cls in terms if any(field.sort in found for field in cls._fields)}
        return found

    def is_fresh(self, name: Expr, term: Expr) -> Expr:
        """That a name is not free in a term."""
        return Expr(self._fresh, BOOL, name, term)

    def _open_fields(self, cls: type[Node], parts: Sequence[Expr]) -> list[tuple[int, list[Expr]]]:
        """The fields that may hold a variable, each with the names that are bound in it."""
        indices = (i for i in cls._subterms if cls._fields[i].sort in self._open_sorts)
        return [
            (i, [parts[binder] for binder, scope in cls._binders if i in scope]) for i in indices
        ]

    def _freshness(self, name: Expr, term: Expr) -> Expr:
        if not (known := self.encoding.view(term)):
            return TRUE
        cls, parts = known
        inside = (
            or_(*(eq(name, it) for it in bound), self.is_fresh(name, parts[index]))
            for index, bound in self._open_fields(cls, parts)
        )
        return eq(
            self.is_fresh(name, term),
            not_(eq(name, parts[0])) if cls._is_variable else and_(*inside),
        )

    def pushed_in(self, term: Expr, value: Expr, name: Expr) -> tuple[list[Expr], Expr] | None:
        """The binders of a term, and `term[value/name]` if none of them is free in `value`."""
        if not (known := self.encoding.view(term)):
            return None
        cls, parts = known[0], list(known[1])
        if cls._is_variable:
            fitting = (
                self.encoding.has_sort(value, it)
                for it in self.definition.terms
                if stands_for(cls, it)
            )
            return [], ite(and_(eq(name, parts[0]), or_(*fitting)), value, term)
        for index, bound in self._open_fields(cls, known[1]):
            below = self.encoding.substituted(parts[index], value, name)
            parts[index] = ite(or_(*(eq(name, it) for it in bound)), parts[index], below)
        return [parts[binder] for binder, _ in cls._binders], self.encoding.construct(cls, parts)

    def _substitution(self, term: Expr, value: Expr, name: Expr) -> Expr:
        encoding, whole = self.encoding, self.encoding.substituted(term, value, name)
        facts = []
        for sort in self._sorts:  # The result is the value, or has the term's own constructor.
            is_safe = (
                encoding.has_sort(value, sort)
                if self.variable and issubclass(self.variable, sort)
                else TRUE
            )
            facts.append(
                implies(
                    and_(encoding.has_sort(term, sort), is_safe), encoding.has_sort(whole, sort)
                )
            )
        if pushed := self.pushed_in(term, value, name):
            is_apart = and_(*(self.is_fresh(binder, value) for binder in pushed[0]))
            facts.append(implies(is_apart, eq(whole, pushed[1])))
        return and_(*facts)

    @cached_property
    def _sorts(self) -> list[type]:
        sorts = (sort for cls in self.definition.terms for sort in cls.__mro__[1:])
        return [
            sort for sort in dict.fromkeys(sorts) if issubclass(sort, Node) and sort is not Node
        ]

    @property
    def definitions(self) -> list[Schema]:
        """What the declared binders say about free names and substitution."""
        return [
            Schema(self._fresh, self._freshness),
            Schema(self.encoding.substitute, self._substitution),
        ]
