"""The theorem that rules for an error term say no more than that a term gets stuck."""

from collections.abc import Iterable
from functools import partial

from denote.core.definition import Definition
from denote.core.inference.judgments import STEP
from denote.core.inference.rules import Rule, Rules, name_key
from denote.core.statements import WrongWhenStuck
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions
from denote.proof.kernel.formulas import Symbol
from denote.proof.prover import Conjecture
from denote.proof.refuting.replay import Replay, ends
from denote.proof.tactics import errors


def wider_rules(definition: Definition, added: Iterable[Rule]) -> Rules:
    """A language's step rules, and the rules for errors that it does not have yet."""
    rules = list(definition.rules._needed_for(STEP))
    for rule in added:
        if rule not in rules:
            name = rule.name
            while any(name_key(name) == name_key(other.name) for other in rules):
                name += "'"  # A user's rule of the same name stays.
            rules.append(Rule(name, rule.conclusion, rule.given))
    return Rules(*rules)


class ErrorsAgree(Conjecture):
    """A term gets stuck iff it reaches `error` once `rules` are added, and keeps its values."""

    def __init__(self, stated: WrongWhenStuck) -> None:
        self._error, self.arrows = stated.error, [STEP]
        self._wider_rules = partial(wider_rules, added=stated.rules)
        self._label = f" under the {str(stated.error).capitalize()} rules"
        super().__init__(
            stated.name,
            stated.statement,
            lambda it: styles.errors_agree(it, self._wider(it), stated.error),
            lambda it: errors.by_stuck_terms(it, self._wider(it.theory), stated.error),
            lambda it: errors.by_meanings(it, self._wider(it.theory), stated.error),
        )

    def _wider(self, theory: Notions) -> Symbol:
        return theory.wider_step(self._wider_rules(theory.definition), self._label)

    def fault(self, replay: Replay, term: Node) -> str:
        wider = replay.under(self._wider_rules)
        old, new = replay.reach(term), wider.reach(term)
        reaches_error = self._error in new.came_from
        # The unseen rest of an endless path has no normal form, but may have other terms.
        is_missed = new.is_whole and (
            not new.is_cut_short or wider.steps.of(self._error) == ([], True)
        )
        if old.stuck and not reaches_error and is_missed:
            return f"it gets stuck, but{self._label} it {ends(new)}"
        if reaches_error and old.never_sticks:
            return f"it reaches {quoted(self._error)}{self._label}, but does not get stuck"
        for value in new.values if old.is_whole else ():
            if value not in old.values:
                return f"it reaches {quoted(value)} only{self._label}"
        return ""
