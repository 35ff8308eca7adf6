"""A language in the logic. Each rule becomes one Horn clause, whatever its relation.

`-->` and `⇓` take a term, the memory if the language has one, and then the right side. A category
is a relation too, with a clause for each form.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from denote.core.base.graphs import reachable
from denote.core.definition import Definition
from denote.core.inference.judgments import Judgment, Premise, Relation, RelationKind
from denote.core.inference.rules import Rule, Rules
from denote.core.symbolic.unknowns import PRIMITIVES
from denote.core.syntax.constructors import Placeholder
from denote.core.syntax.memory import Config, Memory
from denote.core.syntax.operations import Call, is_call_of, lookup, metas_in, update
from denote.core.syntax.patterns import Category, Meta
from denote.core.syntax.printing import show
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node
from denote.proof.kernel.definitions import define_relations, relation
from denote.proof.kernel.formulas import (
    BOOL, FALSE, TRUE, Claim, Expr, Inexpressible, Sort, Symbol, eq, not_, or_, parts_of, variable,
    widened,
)  # fmt: skip
from denote.proof.kernel.operations import Operations
from denote.proof.kernel.readings import Doubts
from denote.proof.kernel.solver import Solver
from denote.proof.kernel.sorts import TermSorts, chosen, has_choices, holds, plain, updated
from denote.proof.kernel.substitution import Substitution

_Relations = dict[RelationKind, Symbol]


class Theory:
    """The symbols that stand for one language. Each is made when it is first needed."""

    def __init__(
        self, definition: Definition, programs: Sequence[type[Node]], doubts: Doubts
    ) -> None:
        self.definition, self.doubts = definition, doubts
        fields = (field.sort for it in definition.relations for field in it._fields)
        self.sorts = sorts = TermSorts(definition.terms, programs or definition.programs, fields)
        self.operations, self.substitution = Operations(sorts, doubts), Substitution(sorts)
        self.left = (sorts.program, sorts.memory) if definition.has_memory else (sorts.program,)
        self.right = sorts.phrase if definition.has_memory else sorts.program
        self.calls_return: dict[Symbol, list[tuple[str, Claim]]] = {}
        """For each relation, the claims that the calls in its rules do not raise."""
        self.relations: _Relations = {}
        self._categories: dict[Category[Any], Symbol] = {}

    def relation(self, kind: RelationKind) -> Symbol:
        if kind not in self.relations:
            rules = self.definition.rules._needed_for(kind)
            new = (it for it in [kind, *rules._kinds()] if it not in self.relations)
            self.relations |= self.defined(new, rules)
        return self.relations[kind]

    def _declared(self, kind: RelationKind, label: str) -> Symbol:
        if isinstance(kind, str):
            left = "({0}, {1})" if len(self.left) > 1 else "{0}"
            notation, outputs = f"{left} {kind} {{{len(self.left)}}}{label}", (len(self.left),)
            return relation(notation, *self.left, self.right, outputs=outputs, origin=kind)
        takes = map(self.sorts.of_field, kind._fields)
        return relation(kind.__name__, *takes, outputs=kind._outputs, origin=kind)

    def defined(self, kinds: Iterable[RelationKind], rules: Rules, label: str = "") -> _Relations:
        """New relations of these kinds, defined by these rules. Any other is the language's own."""
        new = {kind: self._declared(kind, label) for kind in kinds}
        group: dict[Symbol, list[tuple[str, Claim]]] = {it: [] for it in new.values()}
        for rule in rules:
            if symbol := new.get(rule.conclusion._kind):
                lowering = Lowering(self, new)
                group[symbol].append((rule.name, lowering.clause(rule)))
                returning = self.calls_return.setdefault(symbol, [])
                returning += ((rule.name, it) for it in lowering.calls_return)
        define_relations(group)
        return new

    def category(self, category: Category[Any]) -> Symbol:
        if category not in self._categories:
            found = reachable(
                [category],
                lambda it: filter(None, (m.category for f in it._written for m in metas_in(f))),
            )
            found, root = [it for it in found if it not in self._categories], self.sorts.root
            new = {it: relation(f"{{0}} is {it.description}", root, origin=it) for it in found}
            self._categories |= new
            try:
                define_relations({symbol: [*self._forms(it)] for it, symbol in new.items()})
            except Inexpressible:
                self._categories = {it: s for it, s in self._categories.items() if it not in new}
                raise
        return self._categories[category]

    def _forms(self, category: Category[Any]) -> Iterator[tuple[str, Claim]]:
        for form in category._written:
            lowering = Lowering(self, is_grammar=True)
            member = self._categories[category](widened(lowering.built(form)))
            yield show(form), Claim(lowering.given, member)


class Lowering:
    """Lowers the parts of one rule or theorem, in order. `given` grows with what they assume.

    In a grammar, a metavariable that occurs twice stands for two terms.
    """

    def __init__(
        self, theory: Theory, new: _Relations | None = None, is_grammar: bool = False
    ) -> None:
        self._theory, self._sorts = theory, theory.sorts
        self._new, self._is_grammar = new or {}, is_grammar
        self.variables: dict[Meta, Expr] = {}
        self.conditions: list[Expr] = []
        self.ranges: list[Expr] = []
        self.calls_return: list[Claim] = []

    @property
    def given(self) -> list[Expr]:
        return [*self.conditions, *self.ranges]

    def clause(self, rule: Rule) -> Claim:
        conclusion = self.atom(rule.conclusion, rule.given)
        return Claim(self.given, conclusion)

    def assume(self, premise: Premise) -> None:
        self.conditions.append(self.formula(premise))

    def formula(self, premise: Premise) -> Expr:
        if isinstance(premise, Relation):
            return self.atom(premise)
        if isinstance(call := premise.value, Call) and is_call_of(call, lookup):
            table, name = map(self.built, call.arguments)
            return holds(table, plain(name), self.built(premise.pattern))
        value, pattern = self.built(call), self.built(premise.pattern)
        if value.sort is not pattern.sort:
            value, pattern = widened(plain(value)), widened(plain(pattern))
        return value if pattern is TRUE and value.sort is BOOL else eq(pattern, value)

    def atom(self, judgment: Relation, premises: Iterable[Premise] = ()) -> Expr:
        """Like a run, it takes the inputs first, then the premises, and the outputs last."""
        symbol = self._new.get(judgment._kind) or self._theory.relation(judgment._kind)
        places = list(enumerate(zip(self._arguments(judgment), symbol.takes, strict=True)))
        found = {i: self.built(*it) for i, it in places if i not in symbol.outputs}
        for premise in premises:
            self.assume(premise)
        found |= {i: self.built(*it) for i, it in places if i in symbol.outputs}
        return symbol(*(found[index] for index in range(len(found))))

    def _arguments(self, judgment: Relation) -> tuple[object, ...]:
        if not isinstance(judgment, Judgment):
            return judgment._parts()
        left = judgment.left._parts() if isinstance(judgment.left, Config) else (judgment.left,)
        if len(left) != len(self._theory.left):
            raise Inexpressible(f"`{judgment}` and the rules differ in having a memory")
        side = judgment.right
        is_wide = isinstance(side, Placeholder) and issubclass(Config, side.sort)
        if is_wide and len(left) > 1 and not getattr(side, "category", None):
            raise Inexpressible(f"`{side}` may stand for a term or for a configuration")
        return *left, side

    def built(self, pattern: object, sort: Sort | None = None) -> Expr:
        """A pattern, as an element of the sort of its place if that is given."""
        if isinstance(pattern, Meta):
            found = self._variable(pattern, sort if sort and has_choices(sort) else None)
        elif isinstance(pattern, Call):
            found = self._called(pattern)
        elif isinstance(pattern, Node):
            found = self._sorts.tree(pattern, self.built)
        else:
            found = self._sorts.constant(pattern)
        return self._fitted(found, sort) if sort else found

    def _variable(self, meta: Meta, choices: Sort | None) -> Expr:
        """One that is first met in a `Literal` field ranges over the choices of that field."""
        if meta not in self.variables or self._is_grammar:
            found = self.variables[meta] = variable(meta.name, choices or self._sorts.of(meta.sort))
            if meta.category:
                self.ranges.append(self._theory.category(meta.category)(widened(found)))
            elif meta.choices and not self._is_grammar:
                own = map(self._sorts.constant, meta.choices)
                is_wider = choices and {it.origin for it in choices.constructors} <= {*meta.choices}
                self.ranges += [] if is_wider else [or_(*(eq(plain(found), it) for it in own))]
            else:
                self.ranges.append(self._sorts.is_of(meta.sort, found))
        return self.variables[meta]

    def _called(self, call: Call) -> Expr:
        if is_call_of(call, update):
            table, name, value = map(self.built, call.arguments)
            return updated(table, plain(name), value)
        if is_call_of(call, substitute):
            term, value, name = map(self.built, call.arguments)
            return self._theory.substitution(term, value, plain(name))
        # A constant that the logic has no word for, such as a table, stays as it is.
        is_term = (isinstance(it, Placeholder | Node | Memory) for it in call.arguments)
        pairs = zip(call.arguments, is_term, strict=True)
        arguments = [self.built(it) if own or type(it) in PRIMITIVES else it for it, own in pairs]
        called = self._theory.operations(replace(call.operation, sort=call.sort), arguments)
        if called.raises is not FALSE:
            self.calls_return.append(Claim(self.given, not_(called.raises)))
        self.conditions += not_(called.raises), called.is_defined
        return called.result

    def _fitted(self, value: Expr, sort: Sort) -> Expr:
        """Python does not check what a rule puts in a `Literal`, so Z3 must show that it fits."""
        value = self._sorts.fitted(value, sort)
        if value.sort is sort or not has_choices(sort):
            return value
        solver = Solver()
        solver.add(*self.given, *(not_(eq(value, plain(it()))) for it in sort.constructors))
        for call in (it for it in parts_of(value, *self.given) if it.head.kind == "function"):
            for claim in call.head.facts[0].claims[:1]:  # The definition of an operation.
                solver.add(claim.at(dict(zip(claim.variables, call.args, strict=True))).then)
        if solver.check() != "unsat":
            raise Inexpressible("a rule may put any string in a Literal")
        return chosen(value, sort)
