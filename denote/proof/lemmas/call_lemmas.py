"""The lemma that no operation raises. Without it, the logic may have steps that no run takes."""

from collections.abc import Iterator
from typing import Any

from denote.core.inference.judgments import flow
from denote.core.inference.rules import Rule
from denote.core.syntax.operations import calls_in, is_call_of, literal_places, lookup, update
from denote.proof.kernel.calls import stages
from denote.proof.kernel.cases import Fact, Obligation, establish, once
from denote.proof.kernel.configurations import ALONE
from denote.proof.kernel.encoding import Bindings
from denote.proof.kernel.functions import RuleFunction
from denote.proof.kernel.induction import derived, left_side
from denote.proof.kernel.relations import Predicate
from denote.proof.kernel.theory import Theory
from denote.proof.smt.formulas import TRUE, Expr, and_, not_


def _uses(
    theory: Any, relation: Predicate | RuleFunction, rule: Rule
) -> Iterator[tuple[tuple[Expr, ...], Expr, Bindings]]:
    """A rule's most general uses: the terms that each is about, what holds, and what is bound."""
    if isinstance(relation, RuleFunction):
        for use in relation.uses_of(rule, theory.any_answer):
            values = (ALONE.parts(premise.right)[0] for premise in use.premises)
            yield (use.conclusion.term, *values), use.conditions, use.bindings
    elif one := relation.instance(rule, left_side(theory.encoding, rule)):
        yield (
            (one.left, *(it for _, it in one.premises)),
            derived(theory, relation, one),
            one.bindings,
        )


@once
def operations_return(theory: Theory, relation: Predicate | RuleFunction) -> list[Fact]:
    """No lemma is needed where no operation has a path that raises."""
    encoding, rules = theory.encoding, relation.rules

    def obligations(rule: Rule) -> Iterator[Obligation]:
        for beginning, built in stages(rule):
            matched = beginning.conclusion.left, *(flow(each)[1] for each in beginning.given)
            known = [place for pattern in matched for place in literal_places(pattern)]
            owed = [place for place in literal_places(built) if place not in known]
            calls = [
                call
                for call in calls_in(built)
                if not (is_call_of(call, lookup) or is_call_of(call, update))
            ]
            for subjects, holds, bindings in (
                _uses(theory, relation, beginning) if calls or owed else ()
            ):
                fits = [
                    encoding.is_among(encoding.build(p, bindings), c) for p, c in (*known, *owed)
                ]
                raising = [not_(encoding.calls(call, bindings).raises) for call in calls]
                if (goal := and_(*raising, *fits[len(known) :])) is not TRUE:
                    assumed = and_(holds, *fits[: len(known)])
                    names = " or ".join(call.operation.function.__name__ for call in calls)
                    remark = f"{names} may raise" if calls else "it may put any string in a Literal"
                    yield Obligation(rule.name, subjects, assumed, goal, remark=remark)

    found = [case for rule in rules for case in obligations(rule)]
    if not found:
        return []
    statement = f"no operation raises in a rule for {rules[0].conclusion.arrow}"
    return [establish(theory, statement, "cases on the rule", found)]
