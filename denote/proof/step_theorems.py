"""The theorems about the steps alone: how each is proved or refuted."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.core.inference.rules import Rules
from denote.core.statements import Confluent
from denote.core.styles.small_step import right_side
from denote.core.syntax.memory import term_of
from denote.core.syntax.patterns import Category
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions
from denote.proof.kernel.formulas import Claim, Inexpressible
from denote.proof.prover import Conjecture, Tactic
from denote.proof.refuting.replay import Replay, some
from denote.proof.tactics import steps


def _steps(replay: Replay, term: Node) -> list[str]:
    """Each different successor, with the rules that give it."""
    words = {}
    for derivation in replay.small.steps.of(term)[0]:
        after, rules = right_side(derivation), [derivation.rule]
        while derivation.premises and len(rules) < 4:
            derivation = derivation.premises[0]
            rules.append(derivation.rule)
        words[replay.definition.canonical(after)] = f"to {quoted(after)} by {', '.join(rules)}"
    return list(words.values())


class Determinacy(Conjecture):
    id = "determinacy"
    promises_runs = False

    def __init__(self, definition: Definition) -> None:
        self.statement = "a term has at most one successor"
        if definition.has_memory:
            self.statement = "a configuration has at most one successor (all programs)"

    def claims(self, theory: Notions) -> Sequence[Claim]:
        return styles.determinacy(theory)

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        return [steps.determinacy]

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if len(replay.small.steps.of(term)[0]) > 1 else []
        return f"it steps {listing(steps[:2], 'and')}" if len(steps) > 1 else ""


class ValuesAreNormal(Conjecture):
    id = "values-are-normal"
    statement = "no value steps"
    promises_runs = False

    def claims(self, theory: Notions) -> Sequence[Claim]:
        return styles.values_are_normal(theory)

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        return [steps.values_are_normal]

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if term in replay.definition.values else []
        return f"it is a value, and steps {steps[0]}" if steps else ""


class Progress(Conjecture):
    """No term of a category is stuck."""

    def __init__(self, id: str, statement: str, category: Category[Any]) -> None:
        self.id, self.statement = id, statement
        self.over = self._category = category

    def claims(self, theory: Notions) -> Sequence[Claim]:
        return styles.never_stuck(theory, self._category)

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        return [partial(steps.never_stuck, category=self._category)]

    def fault(self, replay: Replay, term: Node) -> str:
        if term not in self._category or term in replay.definition.values:
            return ""
        return (
            "it is no value, and has no step" if replay.small.steps.of(term) == ([], True) else ""
        )


class UniqueNormalForms(Conjecture):
    id = "unique-normal-forms"
    statement = "a term has at most one normal form"
    promises_runs = False

    def claims(self, theory: Notions) -> Sequence[Claim]:
        return styles.unique_normal_forms(theory)

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        return [steps.unique_normal_forms]

    def fault(self, replay: Replay, term: Node) -> str:
        found = replay.reach(term).normal_forms
        ends = {replay.definition.canonical(each): term_of(each) for each in found}.values()
        return f"it has the normal forms {some(ends)}" if len(ends) > 1 else ""


class Termination(Conjecture):
    id = "termination"
    statement = "no term steps for ever"
    promises_runs = False

    def claims(self, theory: Notions) -> Sequence[Claim]:
        return styles.termination(theory)

    def tactics(self, definition: Definition) -> Sequence[Tactic]:
        return [steps.termination]

    def fault(self, replay: Replay, term: Node) -> str:
        return replay.reach(term).endless


class ChurchRosser(UniqueNormalForms):
    """For the terms of some `sorts`, under rules by which any redex may step."""

    def __init__(self, stated: Confluent, definition: Definition) -> None:
        self.id, self.statement, self._sorts = stated.name, stated.statement, stated.sorts
        first, own = definition.first_steps, definition.rules.concluding(STEP)
        dropped = {rule.name for rule in first} - {rule.name for rule in own}
        rules = Rules(*(rule for rule in stated.rules if rule.name not in dropped))
        rules = rules.updated(rule for rule in own if rule not in first)
        self._free = replace(definition, rules=rules, equations=None, has_big_step=False)

    def about(self, definition: Definition) -> Definition:
        return self._free

    def covers(self, program: Node) -> bool:
        return isinstance(program, self._sorts)

    def claims(self, theory: Notions) -> Sequence[Claim]:
        raise Inexpressible(
            "forks at a binder meet only by laws of substitution, which the solver does not know"
        )
