"""The three inductions: on terms, on derivations, and on one derivation against another."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from denote.core.inference.rules import Rule
from denote.core.syntax.patterns import Meta
from denote.core.syntax.printing import show
from denote.proof.kernel.cases import Fact, Obligation, establish
from denote.proof.kernel.encoding import TERM, Bindings, Encoding, sort_of
from denote.proof.kernel.relations import Predicate, RuleUse
from denote.proof.kernel.theory import Schema, Theory
from denote.proof.smt.formulas import TRUE, Expr, and_, implies

ON_TERMS = "induction on the term"
ON_DERIVATIONS = "induction on the derivation"
ON_PAIRS = "induction on the two derivations"
_NO_RULE = "no rule"


def constructor_cases(theory: Theory) -> Iterator[tuple[str, Expr, list[Expr]]]:
    """For each constructor: its form, its most general term, and that term's subterms."""
    for cls in theory.definition.terms:
        parts = [theory.session.variable(sort_of(field.sort)) for field in cls._fields]
        term = theory.encoding.construct(cls, parts)
        numbers = count(1)
        metas = (
            Meta(f"t{next(numbers)}" if part.sort == TERM else field.name, field.sort)
            for field, part in zip(cls._fields, parts, strict=True)
        )
        yield show(cls._make(*metas)), term, [part for part in parts if part.sort == TERM]


def on_terms(
    theory: Theory,
    statement: str,
    claim: Callable[[Expr], Expr],
    using: Sequence[Fact] = (),
    *,
    stated_at: str | None = None,
    remark: Callable[[Expr], str] = lambda _: "",
) -> Fact:
    """Prove a claim about each term. It is then stated wherever the head `stated_at` occurs."""
    formed = theory.encoding.well_formed
    obligations = (
        Obligation(name, (t,), and_(formed(t), *map(claim, parts)), claim(t), remark=remark(t))
        for name, t, parts in constructor_cases(theory)
    )
    schemas = [Schema(stated_at, lambda t: implies(formed(t), claim(t)))] if stated_at else []
    return establish(theory, statement, ON_TERMS, obligations, using, schemas)


def left_side(encoding: Encoding, rule: Rule) -> Expr:
    bindings: Bindings = {}
    encoding.invent(rule.conclusion.left, bindings)
    return encoding.build(rule.conclusion.left, bindings)


def rule_cases(theory: Theory, relation: Predicate) -> Iterator[tuple[str, RuleUse]]:
    """The most general use of each rule that can be used at all."""
    uses = ((r.name, relation.instance(r, left_side(theory.encoding, r))) for r in relation.rules)
    yield from [(name, use) for name, use in uses if use] or [
        (_NO_RULE, _any_use(theory, relation))
    ]


def _any_use(theory: Theory, relation: Predicate) -> RuleUse:
    """The case for a relation in which no rule seems usable, so that Z3 has to bear that out."""
    left, right = theory.session.variable(TERM), theory.session.variable(TERM)
    is_derived = and_(relation(left, right), relation.inversion(left, right, is_function=False))
    return RuleUse(left, right, is_derived, (), {})


def derived(theory: Theory, relation: Predicate, use: RuleUse) -> Expr:
    """That this use of a rule ends a derivation."""
    formed = theory.encoding.well_formed
    return and_(relation.given(use), formed(use.left), formed(use.right))


def on_derivations(
    theory: Theory,
    statement: str,
    relation: Predicate,
    claim: Callable[[Expr, Expr], Expr],
    using: Sequence[Fact] = (),
    nudges: Sequence[Schema] = (),
) -> Fact:
    """Prove a claim about the two sides of each judgment. `nudges` must be tautologies."""
    obligations = (
        Obligation(
            name,
            (use.left,),
            and_(derived(theory, relation, use), *(claim(*premise) for premise in use.premises)),
            claim(use.left, use.right),
            nudges,
        )
        for name, use in rule_cases(theory, relation)
    )
    schema = Schema(relation.head, lambda t, u: implies(relation(t, u), claim(t, u)))
    return establish(theory, statement, ON_DERIVATIONS, obligations, using, [schema])


def pair_cases(theory: Theory, relation: Predicate) -> Iterator[tuple[str, RuleUse, RuleUse]]:
    """Each two rules, in both orders, used on the most general term that fits them both."""
    encoding, is_empty = theory.encoding, True
    lefts = [(left_side(encoding, r), left_side(encoding, r)) for r in relation.rules]
    for first, (one, _) in zip(relation.rules, lefts, strict=True):
        for second, (_, other) in zip(relation.rules, lefts, strict=True):
            if (left := _merged(encoding, one, other)) is not None:
                a, b = relation.instance(first, left), relation.instance(second, left)
                if a and b:
                    is_empty = False
                    yield f"{first.name} and {second.name}", a, b
    if is_empty:
        yield _NO_RULE, _any_use(theory, relation), _any_use(theory, relation)


def _merged(encoding: Encoding, first: Expr, second: Expr) -> Expr | None:
    """A term with the constructors of both, or `None` where they clash.

    Every common instance is an instance of it. Matching the rules says what else must hold.
    """
    one, other = encoding.view(first), encoding.view(second)
    if not one or not other:
        return second if other else first
    if one[0] is not other[0]:
        return None
    if not (first.constructed and second.constructed):
        return second if first.constructed else first
    parts = [_merged(encoding, a, b) for a, b in zip(one[1], other[1], strict=True)]
    return None if None in parts else encoding.construct(one[0], filter(None, parts))


def directly(
    theory: Theory, statement: str, name: str, goal: Expr, using: Sequence[Fact] = ()
) -> Fact:
    """Prove a claim that needs no induction."""
    return establish(theory, statement, "unfolding", [Obligation(name, (), TRUE, goal)], using)
