"""What textbooks leave out of their rules: congruence, and a memory that nothing touches."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from denote.core.base.errors import DefinitionError
from denote.core.inference.judgments import STEP, Judgment, Premise, has_memory, steps
from denote.core.inference.rules import Rule, Rules
from denote.core.syntax.memory import Config, Memory, split
from denote.core.syntax.operations import instantiate, metas_in
from denote.core.syntax.patterns import Meta, primed
from denote.core.syntax.terms import Node


def congruence(name: str, whole: Node, part: Node) -> Rule:
    """The rule that `whole` steps when `part`, one of its metavariables, does.

    `congruence("E-Succ", Succ(t1), t1)` is `t1 --> t1' || succ t1 --> succ t1'`. If `whole` is a
    `Config`, the step may change the memory.
    """
    term, memory = split(whole)
    if not isinstance(meta := part, Meta) or [*metas_in(term)].count(meta) != 1:
        raise DefinitionError(
            f"{name}: `{part}` must be a metavariable that occurs once in `{whole}`"
        )
    taken = {each.name for each in metas_in(whole)}
    after: Any = Meta(primed(meta.name, taken), meta.sort)
    stepped: Any = instantiate(term, {meta: after})
    if memory is None:
        return Rule(name, steps(whole, stepped), [steps(part, after)])
    changed: Any = Meta(primed(getattr(memory, "name", "m"), taken), Memory)
    premise = steps(Config._make(part, memory), Config(after, changed))
    return Rule(name, steps(whole, Config(stepped, changed)), [premise])


def with_memories(rules: Rules, is_threaded: Callable[[Rule], bool] = lambda _: False) -> Rules:
    """If some rules have a memory, the others get one.

    They pass it on as it is. One that `is_threaded` passes it through its premises instead.
    """
    judgments = [rule.conclusion for rule in rules if has_memory(rule.conclusion._asked)]
    if not judgments or not any(map(_lacks_memory, rules)):
        return rules
    known = (split(it.left)[1] for it in judgments)
    name = next((each.name for each in known if isinstance(each, Meta)), "m")
    with_effects = {STEP, *(it.arrow for it in judgments if isinstance(it.right, Config))}

    def completed(rule: Rule) -> Rule:
        has_effects = rule.conclusion._kind in with_effects and is_threaded(rule)
        return _threaded(rule, name) if has_effects else _in_memory(rule, name)

    return Rules(*(completed(rule) if _lacks_memory(rule) else rule for rule in rules))


def _threaded(rule: Rule, name: str) -> Rule:
    taken = {meta.name for meta in rule._metas()}
    memories: list[Meta] = []
    for _ in range(1 + sum(isinstance(it, Judgment) for it in rule.given)):
        memories.append(Meta(primed(name, {*taken, *(it.name for it in memories)}), Memory))

    def judged(part: Any, before: Meta, after: Meta) -> Judgment:
        return Judgment(
            Config._make(part.left, before), part.arrow, Config._make(part.right, after)
        )

    pairs = pairwise(memories)
    given = [judged(it, *next(pairs)) if isinstance(it, Judgment) else it for it in rule.given]
    return Rule(rule.name, judged(rule.conclusion, memories[0], memories[-1]), given)


def _lacks_memory(rule: Rule) -> bool:
    return isinstance(rule.conclusion, Judgment) and not has_memory(rule.conclusion.left)


def _in_memory(rule: Rule, name: str) -> Rule:
    conclusion, *given = in_memory([rule.conclusion, *rule.given], name)
    return Rule(rule.name, conclusion, given)


def in_memory(parts: Sequence[Premise], name: str = "m") -> list[Any]:
    """The parts of a rule or a theorem, with one new memory in each judgment that has none."""
    memory = Meta(primed(name, {meta.name for it in parts for meta in metas_in(it)}), Memory)

    def judged(part: Any) -> Any:
        if not isinstance(part, Judgment) or has_memory(part.left):
            return part
        is_alone = part.arrow == STEP and not has_memory(part.right)
        right = Config._make(part.right, memory) if is_alone else part.right
        return Judgment(Config._make(part.left, memory), part.arrow, right)

    return [*map(judged, parts)]
