"""Reads evaluation contexts off a set of step rules.

A congruence rule steps one part of a term and keeps the rest, so it is a frame with a hole. The
next step may be sought from the last redex, instead of from the root, only if no step inside a
hole can wake a rule that is listed before the frame's own.
"""

from dataclasses import dataclass

from denote.core.inference.overlap import (
    always_answers,
    canonical,
    exclusive,
    is_free,
    is_linear,
    keeps_memory,
    overlapping_rules,
    rules_for,
    subject,
)
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import split
from denote.core.syntax.operations import metas_in
from denote.core.syntax.terms import Node, replace_at


@dataclass(frozen=True)
class Frame:
    """A congruence rule. `finish` is the rule, if any, for a hole that ends in a bare memory."""

    hole: int
    finish: Rule | None


@dataclass(frozen=True)
class Contexts:
    """The axioms and congruence rules of each constructor, in order, and the rules' frames."""

    rules: dict[type[Node], list[Rule]]
    frames: dict[str, Frame]


def head(rule: Rule) -> Node:
    """The left side's term, which has a constructor in all rules that have contexts."""
    term = subject(rule.conclusion)
    assert isinstance(term, Node)
    return term


def contexts(rules: Rules) -> Contexts | None:
    """The contexts of `rules`, or `None` if each step has to be sought from the root."""
    if not all(isinstance(subject(rule.conclusion), Node) for rule in rules):
        return None
    holes = {rule.name: hole for rule in rules if (hole := _hole(rule)) is not None}
    frames = {
        name: Frame(hole, next((r for r in rules if _finishes(r, rules[name])), None))
        for name, hole in holes.items()
    }
    finishes = {frame.finish.name for frame in frames.values() if frame.finish}
    if finishes and overlapping_rules(rules):
        return None
    by_head: dict[type[Node], list[Rule]] = {}
    for rule in rules:
        if rule.name in finishes:
            continue
        earlier = by_head.setdefault(type(head(rule)), [])
        if rule.judgments and not (
            rule.name in frames and _is_stable(rules, rule, frames[rule.name], earlier)
        ):
            return None
        earlier.append(rule)
    for group in by_head.values():
        # A part that was found stuck might step again after a third part changed the memory.
        framed = [rule for rule in group if rule.name in frames]
        if len(framed) > 2 and not all(map(keeps_memory, framed)):
            return None
    return Contexts(by_head, frames)


def _hole(rule: Rule) -> int | None:
    """The field that a congruence rule steps in."""
    if len(rule.given) != 1 or not rule.judgments or not is_linear(rule.conclusion.left):
        return None
    term, memory = head(rule), split(rule.conclusion.left)[1]
    before, memory_before = split(rule.judgments[0].left)
    after, memory_after = split(rule.judgments[0].right)
    if not (is_free(before) and is_free(after) and before in term._parts()):
        return None
    hole = term._parts().index(before)
    fits = (
        getattr(before, "sort", None) is term._fields[hole].sort
        and (memory is None or is_free(memory))
        and memory_before == memory
        and (memory_after is None or is_free(memory_after))
        and split(rule.conclusion.right) == (replace_at(term, (hole,), after), memory_after)
    )
    return hole if fits else None


def _finishes(rule: Rule, congruence: Rule) -> bool:
    """Whether `rule` says what `congruence`'s term does when its hole ends in a bare memory."""
    if len(rule.given) != 1 or not rule.judgments:
        return False
    rule, congruence = canonical(rule), canonical(congruence)
    premise = rule.judgments[0]
    after, memory = split(premise.right)
    return (
        rule.conclusion.left == congruence.conclusion.left
        and premise.left == congruence.judgments[0].left
        and after is None
        and is_free(memory)
        and not set(metas_in(premise.left)) & {memory, *metas_in(rule.conclusion.right)}
    )


def _is_stable(rules: Rules, rule: Rule, frame: Frame, earlier: list[Rule]) -> bool:
    """Whether each step of the hole is a step of the term, and the first one listed."""
    takers = [rule, frame.finish] if frame.finish else [rule]
    for inner in rules_for(rules, subject(rule.judgments[0])):
        if not any(always_answers(taker, taker.judgments[0], inner) for taker in takers):
            return False
    return all(
        exclusive(rules, other, rule) or (keeps_memory(rule) and _ignores(other, frame.hole))
        for other in earlier
    )


def _ignores(rule: Rule, hole: int) -> bool:
    """Whether it makes no difference to a rule's firing what stands in this field."""
    part = head(rule)._parts()[hole]
    looked_at = [m for tested in (rule.conclusion.left, *rule.given) for m in metas_in(tested)]
    whole_sort = is_free(part) and getattr(part, "sort", None) is head(rule)._fields[hole].sort
    return whole_sort and sum(meta == part for meta in looked_at) == 1
