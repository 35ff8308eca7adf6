"""Merges big-step rules into decision trees, so that a premise that rules share runs once.

That is possible when the rules never leave a choice: wherever two of them part, they do so by
wanting different forms of the same thing.
"""

from dataclasses import dataclass, field
from itertools import combinations

from denote.core.inference.judgments import Premise, flow
from denote.core.inference.overlap import (
    canonical,
    covers,
    meet,
    overlap,
    premise_subjects,
    subject,
)
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import split
from denote.core.syntax.operations import instantiate
from denote.core.syntax.patterns import Bindings, Meta


@dataclass
class Decision:
    """Rules that agree up to their premise number `done`, and where each answer to it leads."""

    rule: Rule
    done: int
    branches: "dict[object, Decision]" = field(default_factory=dict)

    @property
    def premise(self) -> Premise | None:
        """The premise to run next, or `None` when it is time to conclude."""
        return self.rule.given[self.done] if self.done < len(self.rule.given) else None


def decisions(rules: Rules) -> list[Decision] | None:
    """A tree for each left side, or `None` if the rules may leave a choice."""
    groups: dict[object, list[Rule]] = {}
    for rule in map(canonical, rules):
        groups.setdefault(rule.conclusion.left, []).append(rule)
    for first, second in combinations(groups.values(), 2):
        if overlap(first[0].conclusion.left, second[0].conclusion.left) and not all(
            _adds_nothing(rule, first[0]) for rule in second
        ):
            return None
    trees = [_merge(group, 0) for group in groups.values()]
    return None if None in trees else [tree for tree in trees if tree]


def _merge(rules: list[Rule], done: int) -> Decision | None:
    tree = Decision(rules[0], done)
    if any(len(rule.given) == done for rule in rules):
        return tree if len(rules) == 1 else None
    if len({(type(rule.given[done]), flow(rule.given[done])[0]) for rule in rules}) > 1:
        return None
    by_answer: dict[object, list[Rule]] = {}
    for rule in rules:
        by_answer.setdefault(flow(rule.given[done])[1], []).append(rule)
    if any(overlap(*answers) for answers in combinations(by_answer, 2)):
        return None
    for answer, group in by_answer.items():
        if (branch := _merge(group, done + 1)) is None:
            return None
        tree.branches[answer] = branch
    return tree


def _adds_nothing(rule: Rule, axiom: Rule) -> bool:
    """Whether `axiom` is `v ⇓ v`, and `rule` can only give a value back as it is."""
    value = subject(axiom.conclusion)
    if axiom.given or not isinstance(value, Meta) or axiom.conclusion.right != value:
        return False
    if not covers(split(axiom.conclusion.left)[1], split(rule.conclusion.left)[1]):
        return False
    if not all(isinstance(premise.right, Meta) for premise in rule.judgments):
        return False
    for instance in meet(value, subject(rule.conclusion)):
        parts = premise_subjects(rule, instance)
        if len(parts) < len(rule.given) or not all(covers(value, part) for part in parts):
            return False
    unchanged: Bindings = {p.right: subject(p) for p in rule.judgments if isinstance(p.right, Meta)}
    return instantiate(rule.conclusion.right, unchanged, compute=False) == subject(rule.conclusion)
