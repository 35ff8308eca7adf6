"""The theorems about SIMPL, each with the programs that it covers."""

from dataclasses import replace
from typing import TYPE_CHECKING, Final

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.simpl.small_step import SMALL_STEP, Strategy
from denote.simpl.syntax import App, Boolean, Expression, Fun, Let

if TYPE_CHECKING:
    from denote.proof import Theorem

_WITH_FUNCTIONS: Final = Let, Fun, App


def _in_any_order(strategy: Strategy, definition: Definition) -> Definition:
    """The rules for any order, with the same changes that `definition` makes to its strategy's."""
    stock, own = SMALL_STEP[strategy], definition.rules.concluding(STEP)
    dropped = {rule.name for rule in stock} - {rule.name for rule in own}
    rules = SMALL_STEP["any"].without(*(r.name for r in SMALL_STEP["any"] if r.name in dropped))
    rules = rules.updated(rule for rule in own if rule not in stock)
    return replace(definition, rules=rules, equations=None, has_big_step=False)


def simpl_theorems(strategy: Strategy, definition: Definition) -> "list[Theorem]":
    """The rules for any order have no other style, so only two theorems apply to them."""
    from denote.proof import (
        agreement_theorems,
        step_theorems,
    )  # Not at the top, so that a run starts sooner.

    found: list[Theorem] = [step_theorems.Determinacy(definition)]
    if definition.has_big_step:
        found.append(agreement_theorems.BigStepAgrees(definition))
    if definition.equations:
        found += (
            agreement_theorems.DenotationAgrees(
                definition, _WITH_FUNCTIONS, " without let, fun and application"
            ),
            agreement_theorems.DenotationAgreesElsewhere(
                definition, _WITH_FUNCTIONS, " with let, fun or application"
            ),
        )
    free = _in_any_order(strategy, definition)
    return [*found, step_theorems.ChurchRosser(free, (Expression, Boolean))]
