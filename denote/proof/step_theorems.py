"""The theorems about the steps alone: how each is proved or refuted."""

from dataclasses import replace
from functools import partial

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.inference.derivations import right_side
from denote.core.inference.judgments import STEP
from denote.core.inference.rules import Rules
from denote.core.statements import Confluent, NeverStuck
from denote.core.syntax.memory import term_of
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.prover import Conjecture, out_of_reach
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
    promises_runs = False

    def __init__(self, definition: Definition) -> None:
        statement = "a term has at most one successor"
        if definition.has_memory:
            statement = "a configuration has at most one successor (all programs)"
        super().__init__("determinacy", statement, styles.determinacy, steps.determinacy)

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if len(replay.small.steps.of(term)[0]) > 1 else []
        return f"it steps {listing(steps[:2], 'and')}" if len(steps) > 1 else ""


class ValuesAreNormal(Conjecture):
    promises_runs = False

    def __init__(self) -> None:
        ways = styles.values_are_normal, steps.values_are_normal
        super().__init__("values-are-normal", "no value steps", *ways)

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if term in replay.definition.values else []
        return f"it is a value, and steps {steps[0]}" if steps else ""


class Progress(Conjecture):
    """No term of a category is stuck."""

    arrows = (STEP,)

    def __init__(self, stated: NeverStuck) -> None:
        claims = partial(styles.never_stuck, category=stated.category)
        tactic = partial(steps.never_stuck, category=stated.category)
        super().__init__(stated.name, stated.statement, claims, tactic)
        self.over = self._category = stated.category

    def fault(self, replay: Replay, term: Node) -> str:
        must_step = term in self._category and term not in replay.definition.values
        is_stuck = must_step and replay.small.steps.of(term) == ([], True)
        return "it is no value, and has no step" if is_stuck else ""


class UniqueNormalForms(Conjecture):
    promises_runs = False

    def __init__(self) -> None:
        ways = styles.unique_normal_forms, steps.unique_normal_forms
        super().__init__("unique-normal-forms", "a term has at most one normal form", *ways)

    def fault(self, replay: Replay, term: Node) -> str:
        found = replay.reach(term).normal_forms
        ends = {replay.definition.canonical(each): term_of(each) for each in found}.values()
        return f"it has the normal forms {some(ends)}" if len(ends) > 1 else ""


class Termination(Conjecture):
    promises_runs = False

    def __init__(self) -> None:
        ways = styles.termination, steps.termination
        super().__init__("termination", "no term steps for ever", *ways)

    def fault(self, replay: Replay, term: Node) -> str:
        return replay.reach(term).endless


class ChurchRosser(UniqueNormalForms):
    """For the terms of some `sorts`, under rules by which any redex may step."""

    def __init__(self, stated: Confluent, definition: Definition) -> None:
        why = "forks at a binder meet only by laws of substitution, which the solver does not know"
        Conjecture.__init__(self, stated.name, stated.statement, *out_of_reach(why))
        self._sorts = stated.sorts
        first, own = definition.first_steps, definition.rules.concluding(STEP)
        dropped = {rule.name for rule in first} - {rule.name for rule in own}
        rules = Rules(*(rule for rule in stated.rules if rule.name not in dropped))
        rules = rules.updated(rule for rule in own if rule not in first)
        self._free = replace(definition, rules=rules, equations=None, has_big_step=False)

    def about(self, definition: Definition) -> Definition:
        return self._free

    def covers(self, program: Node) -> bool:
        return isinstance(program, self._sorts)
