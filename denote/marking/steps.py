"""Marks one step of a trace, and works out which of the usual slips a wrong one is."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Final

from denote.core.base import limits
from denote.core.base.errors import LimitError
from denote.core.definition import Definition
from denote.core.inference.judgments import STEP, opened
from denote.core.inference.near_misses import misses_of
from denote.core.inference.rules import Rule, Rules, name_key
from denote.core.inference.search import Exhausted, Search
from denote.core.styles.outcomes import Stuck
from denote.core.styles.small_step import SmallStep
from denote.core.styles.traces import Step
from denote.core.syntax.memory import Config, Memory, Phrase, join, split, term_of
from denote.core.syntax.patterns import Meta
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node
from denote.marking.differences import contrast, narrowing, shown
from denote.marking.instances import Answer, instances, regroupings, same
from denote.marking.names import Names, ending

_LOOK_AHEAD: Final = 30  # How many configurations are tried to see whether steps were skipped.
_NAMES_SHOWN: Final = 8


class Steps:
    """The step relation of a language, as a marker needs it."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.names = Names(definition.rules._needed_for(STEP), definition.rule_names)

    @property
    def style(self) -> SmallStep:
        return self.definition.small_step

    def following(self, before: Phrase) -> list[Step]:
        return [] if isinstance(before, Memory) else self.style.successors(before, limits.FUEL)

    def taken(self, before: Phrase, after: Phrase) -> Step | None:
        """A step between the two, if the rules have one."""
        fitting = (s for s in self.following(before) if same(self.definition, s.after, after))
        return next(fitting, None)

    def misnamed(self, step: Step, names: Sequence[str]) -> str | None:
        """What is wrong with the names that were given for a right step."""
        if message := self.misdescribed(step.after, filter(self.names.is_remark, names)):
            return message
        used = dict.fromkeys(step.rules)
        if self.names.unfit(names, used) and (
            name := self.names.unfit(names, self.rules_between(step.before, step.after))
        ):
            return self.names.complaint(name, list(used)[-_NAMES_SHOWN:])
        return self.overnamed(step.before, step.after, names)

    def overnamed(self, before: Phrase, after: Phrase, names: Sequence[str]) -> str | None:
        """What is wrong if a rule is named more often than the step can use it."""
        counts = Counter(map(name_key, names))
        repeated = {name: count for name in names if (count := counts[name_key(name)]) > 1}
        if not (repeated and (step := self.taken(before, after))):
            return None
        uses = Counter(step.rules)
        if any(count > self._uses(name, uses) for name, count in repeated.items()):
            uses |= self.rules_between(before, after)
        for name, count in repeated.items():
            if 0 < (most := self._uses(name, uses)) < count:
                found = f"{name} is named {_times(count)}"
                return f"wrong rule names: {found}, but the step uses it {_times(most)}"
        return None

    def _uses(self, name: str, uses: Counter[str]) -> int:
        return sum(uses[rule] for rule in self.names.meaning(name))

    def misdescribed(
        self, result: Phrase, remarks: Iterable[str], *, is_final: bool = False
    ) -> str | None:
        """What is wrong with remarks such as `(stuck)`. A result that `is_final` is a value."""
        for said in map(ending, remarks):
            if not is_final and self.following(result):
                return f"wrong remark: {shown(term_of(result))} is not {said}, since it can step"
            is_stuck = not is_final and isinstance(self.style.outcome(result, 0), Stuck)
            if said == ("a value" if is_stuck else "stuck"):
                truth = "stuck" if is_stuck else "a final result"
                return f"wrong remark: {shown(term_of(result))} is not {said}, but {truth}"
        return None

    def rules_between(self, before: Phrase, after: Phrase) -> Counter[str]:
        """The uses of rules in all derivations of a step. A search keeps only one for each step."""
        search = self.style.search(limits.FUEL)

        def supply(asked: Phrase, _: object) -> list[Answer]:
            return [Answer(asked, right) for right in _answers(search, asked)]

        used: Counter[str] = Counter()
        seen: set[Answer] = set()
        pending = [(Answer(left, after), True) for left in regroupings(self.definition, before)]
        while pending:
            (left, right, _), loosely = pending.pop()
            kind, left = opened(left)
            for rule in self.style.rules.concluding(kind or STEP):
                for way in instances(self.definition, rule, left, supply):
                    if same(self.definition, way.right, right) if loosely else way.right == right:
                        used[rule.name] += 1
                        pending += ((each, False) for each in way.premises if each not in seen)
                        seen.update(way.premises)
        return used

    def slip(self, before: Phrase, after: Phrase) -> str:
        """Why there is no step from `before` to `after`."""
        steps = self.following(before)
        if not steps:
            return f"no step is possible, but found {shown(after)}: {self.why_normal(before)}"
        step = steps[0]
        others = " or another step" if len(steps) > 1 else ""
        expected = contrast(step.after, after, f" by {step.rules[-1]}{others}")
        if same(self.definition, before, after):
            return f"nothing has changed: {expected}"
        if count := self._distance(steps, after):
            return f"{'two' if count == 2 else count} steps in one: {expected}"
        for each in steps:
            wanted, found = split(each.after), split(after)
            if None not in (wanted[1], found[1]) and same(self.definition, wanted[0], found[0]):
                return f"wrong memory: {contrast(wanted[1], found[1], f' by {each.rules[-1]}')}"
        if reason := next(self._wrong_redexes(step, after), None):
            return f"wrong redex: {reason}; {expected}"
        return expected

    def why_normal(self, phrase: Phrase) -> str:
        """Why a phrase takes no step."""
        outcome = self.style.outcome(phrase, 0)
        if isinstance(outcome, Stuck):
            return outcome.reason
        kind = "a final memory" if isinstance(phrase, Memory) else "a value"
        return f"{quoted(term_of(phrase))} is {kind}"

    def _distance(self, first: list[Step], target: Phrase) -> int | None:
        """How many steps lead to `target`, if few do."""
        wanted = self.definition.canonical(target)
        queue = [(step.after, 1) for step in first[:_LOOK_AHEAD]]
        seen = {phrase for phrase, _ in queue}
        for phrase, count in queue:
            try:
                steps = self.following(phrase)
            except LimitError:
                return None  # The writer never went that far, so the limit is not theirs to meet.
            for step in steps:
                if self.definition.canonical(step.after) == wanted:
                    return count + 1
                if len(queue) < _LOOK_AHEAD and step.after not in seen:
                    seen.add(step.after)
                    queue.append((step.after, count + 1))
        return None

    def _wrong_redexes(self, step: Step, after: Phrase) -> Iterator[str]:
        """Reasons, if the writer rewrote a part whose turn has not come."""
        memory: Any = split(step.before)[1]
        search = self.style.search(limits.FUEL)
        for old, new in narrowing(term_of(step.before), term_of(after)):
            if not isinstance(old, Node) or isinstance(old, Config):
                return
            left = join(old, memory)
            for rule, hasty in self._hasty_rules:
                ways = instances(self.definition, hasty, left, lambda *_: ())
                if any(term_of(way.right) == new for way in ways):
                    yield from map(str, misses_of(Rules(rule), left, lambda _: ()))
            if left != step.before and any(term_of(it) == new for it in _answers(search, left)):
                yield f"it is the turn of {quoted(step.redex)}, not of {quoted(old)}"

    @cached_property
    def _hasty_rules(self) -> list[tuple[Rule, Rule]]:
        """Each axiom that waits for a value, with the same axiom that does not wait."""
        pairs = []
        for rule in self.style.rules:
            waiting = [meta for meta in rule._metas() if meta.category]
            if waiting and not rule.given:
                pairs.append((rule, rule._renamed({m: Meta(m.name, m.sort) for m in waiting})))
        return pairs


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _answers(search: Search, left: Phrase) -> list[Phrase]:
    try:
        return search.answers(left)
    except (Exhausted, LimitError):
        return []
