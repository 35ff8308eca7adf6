"""The theorems about the steps alone: how each is proved or refuted."""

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
from denote.proof.kernel.theory import Theory
from denote.proof.lemmas import step_lemmas
from denote.proof.lemmas.call_lemmas import operations_return
from denote.proof.lemmas.sort_lemmas import deterministic
from denote.proof.prover import Argument, Arguments, Conjecture
from denote.proof.refuting.replay import Replay, some
from denote.proof.smt.formulas import Inexpressible

_IS_THE_LEMMA = "The last lemma is the theorem."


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

    def arguments(self, definition: Definition) -> Arguments:
        if definition.has_memory:
            return [lambda th: Argument([deterministic(th, th.steps)], _IS_THE_LEMMA)]
        return [lambda th: Argument([step_lemmas.one_successor(th, th.step)], _IS_THE_LEMMA)]

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if len(replay.small.steps.of(term)[0]) > 1 else []
        return f"it steps {listing(steps[:2], 'and')}" if len(steps) > 1 else ""


class ValuesAreNormal(Conjecture):
    id = "values-are-normal"
    statement = "no value steps"
    promises_runs = False

    def arguments(self, definition: Definition) -> Arguments:
        return [self._by_induction]

    def _by_induction(self, theory: Theory) -> Argument:
        fact = step_lemmas.is_normal(theory, theory.step, theory.definition.values)
        return Argument([fact], _IS_THE_LEMMA)

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if term in replay.definition.values else []
        return f"it is a value, and steps {steps[0]}" if steps else ""


class Progress(Conjecture):
    """No term of a category is stuck."""

    def __init__(self, id: str, statement: str, category: Category[Any]) -> None:
        self.id, self.statement = id, statement
        self.over = self._category = category

    def arguments(self, definition: Definition) -> Arguments:
        return [self._by_induction]

    def _by_induction(self, theory: Theory) -> Argument:
        fact = step_lemmas.makes_progress(theory, theory.step, self._category)
        return Argument([*operations_return(theory, theory.step), fact], _IS_THE_LEMMA)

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

    def arguments(self, definition: Definition) -> Arguments:
        newman = [partial(self._by_newman, most) for most in (2, 3)]
        return [self._by_determinacy, self._for_want_of_any, self._by_diamonds, *newman]

    def _by_determinacy(self, theory: Theory) -> Argument:
        fact = step_lemmas.one_successor(theory, theory.step)
        return Argument([fact], "So a term has one path, and a path has at most one end.")

    def _for_want_of_any(self, theory: Theory) -> Argument:
        return Argument([step_lemmas.all_step(theory, theory.step)], "So nothing is a normal form.")

    def _by_diamonds(self, theory: Theory) -> Argument:
        return Argument(
            [step_lemmas.forks_meet(theory, theory.step, 1)],
            "These diamonds tile the space between any two paths from a term, so the paths meet. "
            "Two normal forms can only meet by being equal.",
        )

    def _by_newman(self, most: int, theory: Theory) -> Argument:
        step = theory.step
        return Argument(
            [step_lemmas.terminates(theory, step), step_lemmas.forks_meet(theory, step, most)],
            "Every path ends and every fork meets, so by Newman's lemma any two paths from a term "
            "meet. Two normal forms can only meet by being equal.",
        )

    def fault(self, replay: Replay, term: Node) -> str:
        found = replay.reach(term).normal_forms
        ends = {replay.definition.canonical(each): term_of(each) for each in found}.values()
        return f"it has the normal forms {some(ends)}" if len(ends) > 1 else ""


class Termination(Conjecture):
    id = "termination"
    statement = "no term steps for ever"
    promises_runs = False

    def arguments(self, definition: Definition) -> Arguments:
        conclusion = "A positive integer cannot fall for ever."
        return [lambda th: Argument([step_lemmas.terminates(th, th.step)], conclusion)]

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

    def arguments(self, definition: Definition) -> Arguments:
        return [self._none]

    def _none(self, theory: Theory) -> Argument:
        raise Inexpressible(
            "forks at a binder meet only by laws of substitution, which the solver does not know"
        )
