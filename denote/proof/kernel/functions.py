"""What a set of rules derives, as a partial function of a term and a memory.

Read that way, two rules that overlap would contradict each other, and prove anything. So only
the lemma that the rules are deterministic hands out `definition`.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Final

from denote.core.inference.overlap import subject
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Obligation
from denote.proof.kernel.configurations import (
    ALONE,
    MEMORY,
    NOTHING,
    PHRASE,
    Answer,
    ConfigurationUse,
    Phrases,
)
from denote.proof.kernel.encoding import TERM, Bindings, Encoding, sort_of
from denote.proof.kernel.theory import Schema
from denote.proof.smt.formulas import TRUE, Expr, and_, eq, implies, not_, or_

Claim = Callable[[Expr, Expr, Expr], Expr]
"""A statement about a term, a memory and the right side that they have."""

# A loop's definition mentions the loop again, so unfolding has to stop somewhere.
_DEEPEST_TERM: Final = 7
_DEEPEST_MEMORY: Final = 3


def _depth(expr: Expr) -> int:
    return 1 + max(map(_depth, expr.args), default=0)


def is_unfolded(term: Expr, memory: Expr) -> bool:
    """Whether definitions are stated at this configuration. Elsewhere only lemmas are."""
    return term.constructed and _depth(term) <= _DEEPEST_TERM and _depth(memory) <= _DEEPEST_MEMORY


def any_term(encoding: Encoding, cls: type[Node]) -> Expr:
    """A term of this constructor, with a new variable in each field."""
    variable = encoding.session.variable
    return encoding.construct(cls, [variable(sort_of(field.sort)) for field in cls._fields])


def is_defined(phrase: Expr) -> Expr:
    return not_(NOTHING.fits(phrase))


class RuleFunction:
    """`-->` or `⇓`. It gives `NOTHING` where there is no derivation."""

    def __init__(self, phrases: Phrases, rules: Rules) -> None:
        self.rules, self._phrases, self._encoding = rules, phrases, phrases.encoding
        self.head = self._encoding.session.function("gives", [TERM, MEMORY], PHRASE)

    def __call__(self, term: Expr, memory: Expr) -> Expr:
        return Expr(self.head, PHRASE, term, memory)

    def uses_at(self, term: Expr, memory: Expr) -> list[ConfigurationUse]:
        """The use of each rule that may apply to a configuration."""
        uses = (self._phrases.use(rule, term, memory, self) for rule in self.rules)
        return [use for use in uses if use]

    def uses_of(self, rule: Rule, answer: Answer) -> Iterator[ConfigurationUse]:
        """The most general uses of a rule, one for each constructor that it is about."""
        encoding, pattern = self._encoding, subject(rule.conclusion)
        if isinstance(pattern, Node):
            bindings: Bindings = {}
            encoding.invent(pattern, bindings)
            terms = [encoding.build(pattern, bindings)]
        else:
            terms = [any_term(encoding, cls) for cls in encoding.names]
        for term in terms:
            if use := self._phrases.use(rule, term, encoding.session.variable(MEMORY), answer):
                yield use

    def definition(self, term: Expr, memory: Expr) -> Expr:
        """Each rule that applies gives the right side, and without one there is none."""
        if not is_unfolded(term, memory):
            return TRUE
        right, uses = self(term, memory), self.uses_at(term, memory)
        return and_(
            *(implies(use.conditions, eq(right, use.conclusion.right)) for use in uses),
            implies(is_defined(right), or_(*(use.conditions for use in uses))),
        )

    def induction(self, claim: Claim, left_out: Sequence[type] = ()) -> Iterator[Obligation]:
        """A case for each rule: the claim holds of its conclusion if it does of its premises.

        The claim must say nothing about terms of the constructors that are `left_out`.
        """
        for rule in self.rules:
            for use in self.uses_of(rule, self) if not is_about(rule, left_out) else ():
                assumed = and_(use.conditions, *(claim(*p) for p in use.premises))
                values = (ALONE.parts(premise.right)[0] for premise in use.premises)
                subjects = use.conclusion.term, *values
                yield Obligation(rule.name, subjects, assumed, claim(*use.conclusion))

    def schema(self, claim: Claim) -> Schema:
        """The form in which later cases use a claim that `induction` has proved."""

        def at(term: Expr, memory: Expr) -> Expr:
            right = self(term, memory)
            return implies(is_defined(right), claim(term, memory, right))

        return Schema(self.head, at)


def is_about(rule: Rule, constructors: Sequence[type]) -> bool:
    """Whether a rule is for terms of one of these constructors alone."""
    return type(subject(rule.conclusion)) in constructors
