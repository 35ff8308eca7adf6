"""Induction on the derivation of a judgment, with a case for each rule."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Final

from denote.core.inference.judgments import RelationKind
from denote.core.inference.rules import Rule
from denote.proof.kernel.cases import Fact, Obligation, establish
from denote.proof.kernel.encoding import TERM
from denote.proof.relational.instances import Ending, Instances
from denote.proof.relational.signature import Signature, focus_of
from denote.proof.smt.formulas import Expr, and_

DEPTH: Final = 5

Step = Callable[[Instances, Ending], tuple[Expr, Expr]]
"""From a last rule to what else is assumed, and the goal. It adds the induction hypotheses."""


def on_derivations_of(
    theory: Signature,
    kind: RelationKind,
    statement: str,
    step: Step,
    using: Sequence[Fact] = (),
    *,
    most_fuel: int = 0,
) -> Fact:
    """An open case is tried again with more fuel, up to `most_fuel`."""

    def case(rule: Rule, fuel: int) -> Obligation:
        instances = Instances(theory, fuel)
        ending = instances.ending(rule)
        assert ending
        for premise in ending.premises:
            instances.know(premise)
        assumed, goal = step(instances, ending)
        premises = map(theory.holds, ending.premises)
        term = focus_of(ending.conclusion)
        return Obligation(
            rule.name,
            (term,) if term and term.sort == TERM else (),
            and_(ending.conditions, *premises, assumed, *instances.hypotheses),
            goal,
            rounds=1,
            facts=list(instances.facts),
            deeper=partial(case, rule, fuel + 1) if fuel < most_fuel else None,
        )

    def cases() -> Iterator[Obligation]:
        return (case(rule, 0) for rule in theory.rules(kind))

    name = kind if isinstance(kind, str) else kind.__name__
    definitions = Fact((), theory.definitions)
    return establish(
        theory, statement, f"induction on the derivation of {name}", cases(), [*using, definitions]
    )
