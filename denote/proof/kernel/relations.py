"""The relation that a set of rules defines, in the logic.

It is an uninterpreted predicate. All that is said about it is true of any rules, even of ones
that overlap or loop: a rule's premises give its conclusion, and each judgment has a last rule.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from denote.core.inference.judgments import Condition, Premise
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.operations import Call, metas_in
from denote.core.syntax.patterns import Meta
from denote.proof.kernel.encoding import TERM, Bindings, Encoding
from denote.proof.smt.formulas import BOOL, FALSE, TRUE, Expr, Inexpressible, and_, eq, implies, or_

Answers = Callable[[Expr], Sequence[Expr]]
"""The right sides that are worth trying for a left side."""


class RuleUse(NamedTuple):
    """A use of a rule. It is a real one if `conditions` and the judgments in `premises` hold."""

    left: Expr
    right: Expr
    conditions: Expr
    premises: tuple[tuple[Expr, Expr], ...]
    bindings: Bindings


class Predicate:
    """`-->` or `⇓` on well-formed terms. `label` tells it from the language's own in statements."""

    def __init__(self, encoding: Encoding, rules: Rules, label: str) -> None:
        self.rules, self.label, self._encoding = rules, label, encoding
        self.general_rules = [rule for rule in rules if isinstance(rule.conclusion.left, Meta)]
        self.head = encoding.session.function("judgment", [TERM, TERM], BOOL)
        self.applies_head = encoding.session.function("applies", [TERM], BOOL)
        self._some = encoding.session.function("some", [TERM], TERM)

    def __call__(self, left: Expr, right: Expr) -> Expr:
        if left.sort != TERM or right.sort != TERM:
            raise Inexpressible("a side of a judgment is not a term")
        return Expr(self.head, BOOL, left, right)

    def applies(self, left: Expr) -> Expr:
        """Whether a term has a right side at all."""
        return Expr(self.applies_head, BOOL, left)

    def some(self, left: Expr) -> Expr:
        """One of a term's right sides, if it has any."""
        return Expr(self._some, TERM, left)

    def given(self, instance: RuleUse) -> Expr:
        """All that a use of a rule rests on."""
        return and_(instance.conditions, *(self(*premise) for premise in instance.premises))

    def instance(self, rule: Rule, left: Expr) -> RuleUse | None:
        """The most general use of a rule on a term: its premises' results are new variables."""
        encoding = self._encoding
        bindings: Bindings = {}
        conditions = [encoding.match(rule.conclusion.left, left, bindings)]
        premises = []
        for premise in rule.given:
            if conditions[-1] is FALSE:
                return None
            if isinstance(premise, Condition):
                conditions.append(self._side_condition(premise, bindings))
                continue
            asked = encoding.build(premise._asked, bindings)
            encoding.invent(premise._answer, bindings)
            ranges = (encoding.in_range(meta, bindings[meta]) for meta in metas_in(premise._answer))
            conditions.append(and_(*ranges))
            premises.append((asked, encoding.build(premise._answer, bindings)))
        if conditions[-1] is FALSE:
            return None
        right = encoding.build(rule.conclusion.right, bindings)
        return RuleUse(left, right, and_(*conditions), tuple(premises), bindings)

    def _side_condition(self, condition: Condition, bindings: Bindings) -> Expr:
        if isinstance(condition.value, Call):
            defined, value, _ = self._encoding.calls(condition.value, bindings)
        else:
            defined, value = TRUE, self._encoding.build(condition.value, bindings)
        return and_(defined, self._encoding.match(condition.pattern, value, bindings))

    def inversion(self, left: Expr, right: Expr, *, is_function: bool) -> Expr:
        """If the judgment holds, then some rule concludes it.

        Only once the relation is proved to be a function may `some` name its premises' results.
        """
        if is_function:
            ways = [way for rule in self.rules for way in self._uses(rule, left, lambda _: ())]
        else:
            uses = filter(None, (self.instance(rule, left) for rule in self.rules))
            ways = [(self.given(use), use.right) for use in uses]
        return implies(self(left, right), or_(*(and_(given, eq(right, r)) for given, r in ways)))

    def introductions(self, rule: Rule, left: Expr, answers: Answers) -> Iterator[Expr]:
        """For each choice of results for a rule's premises: they give its conclusion."""
        for given, right in self._uses(rule, left, answers):
            yield implies(given, self(left, right))

    def _uses(self, rule: Rule, left: Expr, answers: Answers) -> Iterator[tuple[Expr, Expr]]:
        bindings: Bindings = {}
        fits = self._encoding.match(rule.conclusion.left, left, bindings)
        fits = and_(fits, self._encoding.well_formed(left))
        for given, bound in self._ways(rule.given, fits, bindings, answers):
            yield given, self._encoding.build(rule.conclusion.right, bound)

    def _ways(
        self, premises: Sequence[Premise], given: Expr, bindings: Bindings, answers: Answers
    ) -> Iterator[tuple[Expr, Bindings]]:
        if given is FALSE:
            return
        if not premises:
            yield given, bindings
            return
        premise, *rest = premises
        if isinstance(premise, Condition):
            holds = self._side_condition(premise, bindings)
            yield from self._ways(rest, and_(given, holds), bindings, answers)
            return
        asked = self._encoding.build(premise._asked, bindings)
        if all(meta in bindings for meta in metas_in(premise._answer)):
            tried = [self._encoding.build(premise._answer, bindings)]
        else:
            tried = list(dict.fromkeys([self.some(asked), *answers(asked)]))
        for answer in tried:
            bound = dict(bindings)
            holds = and_(self(asked, answer), self._encoding.match(premise._answer, answer, bound))
            yield from self._ways(rest, and_(given, holds), bound, answers)
