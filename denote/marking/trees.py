"""Marks a derivation: each line must follow by one rule from the lines just below it.

A wrong line often upsets its conclusion too. So that this is one error, a conclusion may rest on
a wrong premise either as it stands or as it should have been.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import partial
from typing import Final

from denote.core.base.errors import LimitError, listing
from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP, Relation, RelationKind, opened
from denote.core.inference.near_misses import attempts, is_final, summary
from denote.core.inference.rules import Rule, Rules
from denote.core.inference.search import Exhausted, Search
from denote.core.reports.marking import Mistake
from denote.core.syntax.memory import Memory, Phrase
from denote.marking.differences import contrast, shown
from denote.marking.instances import Answer, Supply, Way, instances, regroupings, renamings, same
from denote.marking.names import Names
from denote.marking.steps import Steps
from denote.marking.work import Entry, WrittenClaim

_MENDING_FUEL: Final = 2_000  # For finding what a wrong premise should have said.
_MOST_EXTRA: Final = 4  # With more premises to spare, trying each in each place takes too long.


class Trees:
    def __init__(self, definition: Definition) -> None:
        self.definition, self.steps = definition, Steps(definition)
        self._relations: dict[RelationKind, tuple[Rules, Names]] = {}
        self.wrong: dict[WrittenClaim, list[Phrase]] = {}
        """Each claim that does not follow, with the right sides that its premises would give."""
        self.cited: Mapping[WrittenClaim, WrittenClaim] = {}
        """Each leaf that is derived elsewhere, with the conclusion there."""

    def mistakes(self, root: WrittenClaim) -> Iterator[Mistake]:
        for claim in reversed(root.tree()):
            message = self.fault(claim)
            if claim in self.cited and claim in self.wrong:
                message = self._miscited(claim)
            if message:
                yield Mistake(claim.line, message)

    def _miscited(self, leaf: WrittenClaim) -> str | None:
        """A mistake in the derivation is blamed there, so only a rule's name can be wrong here."""
        del self.wrong[leaf]
        whole = copy(leaf)
        whole.premises = self.cited[leaf].premises
        whole.names = tuple(filter(self.relation(leaf.arrow)[1].meaning, leaf.names))
        message = self.fault(whole)
        return None if whole in self.wrong else message

    def relation(self, kind: RelationKind) -> tuple[Rules, Names]:
        if kind not in self._relations:
            rules = self.definition.rules
            if isinstance(kind, str):  # This raises if the language lacks that style.
                rules = (self.definition.big_step if kind == BIG_STEP else self.steps.style).rules
            own = rules.concluding(kind)
            self._relations[kind] = own, Names(own, self.definition.rule_names)
        return self._relations[kind]

    def fault(self, claim: WrittenClaim) -> str | None:
        if isinstance(claim.left, Entry):
            return self._false_entry(claim, claim.left)
        rules = self.relation(claim.arrow)[0]
        if len(claim.premises) > _MOST_EXTRA:
            most = max((len(rule.judgments) for rule in rules), default=0)
            if len(claim.premises) > most + _MOST_EXTRA:
                self.wrong[claim] = []
                return f"extra premises: expected at most {most}, but found {len(claim.premises)}"
        ways = self._ways(claim, [claim.left], partial(self._written, claim))
        if not (fitting := self._fitting(claim, ways)):
            lefts = regroupings(self.definition, claim.left, (p.left for p in claim.premises))
            ways = self._ways(claim, lefts, partial(self._written, claim))
            ways += self._ways(claim, lefts, partial(self._mended, claim))
            fitting = self._fitting(claim, ways) or self._fitting_renamed(claim, ways)
        if fitting:
            return self._misnamed(claim, fitting)
        self.wrong[claim] = [way.right for way in ways]
        return self._misapplied(claim, ways) if ways else self._inapplicable(claim)

    def _false_entry(self, claim: WrittenClaim, entry: Entry) -> str | None:
        held = entry.held()
        if held and same(self.definition, held[0], claim.right):
            return "extra premise: a side condition takes none" if claim.premises else None
        self.wrong[claim] = held
        if not held:
            return f"false side condition: {shown(entry.context)} has no entry for `{entry.name}`"
        return f"false side condition: {contrast(held[0], claim.right, f' for `{entry.name}`')}"

    def _ways(self, claim: WrittenClaim, lefts: list[Phrase], supply: Supply) -> list[Way]:
        return [
            way
            for left in lefts
            for rule in self.relation(claim.arrow)[0]
            for way in instances(self.definition, rule, left, supply)
        ]

    def renamed(
        self, claim: WrittenClaim, premises: Sequence[Phrase]
    ) -> Iterator[tuple[Phrase, Rule]]:
        """The claim's left side with bound names as in some premises, and the rule to try."""
        for rule in self.relation(claim.arrow)[0]:
            for left, is_fresh in renamings(self.definition, rule, claim.left, premises):
                # A rule may bind the name again in its result, and capture one from the context.
                if is_fresh or self._results(claim, left) == self._results(claim, claim.left):
                    yield left, rule

    def _results(self, claim: WrittenClaim, left: Phrase) -> set[Phrase]:
        return set(map(self.definition.canonical, self.truth(claim.arrow, left)))

    def _fitting_renamed(self, claim: WrittenClaim, ways: list[Way]) -> list[str]:
        """The rules that fit once a binder is renamed. It adds to `ways` all that apply."""
        supply = partial(self._mended, claim)
        for left, rule in self.renamed(claim, [premise.left for premise in claim.premises]):
            more = instances(self.definition, rule, left, supply)
            ways += more
            if fitting := self._fitting(claim, more):
                return fitting
        return []

    def _fitting(self, claim: WrittenClaim, ways: list[Way]) -> list[str]:
        complete = (way for way in ways if len(way.premises) == len(claim.premises))
        return [way.rule for way in complete if same(self.definition, way.right, claim.right)]

    def _written(
        self, claim: WrittenClaim, asked: Phrase, used: tuple[Answer, ...]
    ) -> list[Answer]:
        answers: dict[Phrase, Answer] = {}
        kind, left = opened(asked)
        for premise in _unused(claim, used):
            if premise.arrow == (kind or claim.arrow) and same(self.definition, premise.left, left):
                answers.setdefault(premise.right, Answer(asked, premise.right, premise))
        return list(answers.values())

    def _mended(self, claim: WrittenClaim, asked: Phrase, used: tuple[Answer, ...]) -> list[Answer]:
        answers = self._written(claim, asked, used)
        for premise in _unused(claim, used):
            if premise in self.wrong:
                rights = premise.right, *self.wrong[premise], *self.truth(claim.arrow, asked)
                answers += (Answer(asked, right, premise) for right in dict.fromkeys(rights))
        return answers

    def truth(self, arrow: RelationKind, left: Phrase) -> list[Phrase]:
        """The right sides that the rules give, if they are quickly found."""
        if isinstance(left, Entry):
            return left.held()
        try:
            if isinstance(left, Relation):
                return Search(self.definition.rules, _MENDING_FUEL).answers(left)
            if arrow == STEP:
                return [step.after for step in self.steps.following(left)]
            return self.definition.big_step.results(left, _MENDING_FUEL)
        except (Exhausted, LimitError):
            return []

    def _misnamed(self, claim: WrittenClaim, fitting: list[str]) -> str | None:
        names, allowed = self.relation(claim.arrow)[1], set(fitting)
        remarks = filter(names.is_remark, claim.names)
        if message := self.steps.misdescribed(claim.right, remarks, is_final=claim.arrow != STEP):
            return message
        has_own = any(names.meaning(name) & allowed for name in claim.names)
        if claim.arrow == STEP and has_own and names.unfit(claim.names, allowed):
            allowed.update(self.steps.rules_between(claim.left, claim.right))
        beside = (name for it in claim.premises if it.arrow is Entry for name in it.names)
        written = *claim.names, *filter(names.meaning, beside)
        name = names.unfit(written, allowed)
        if name and any(premise in self.wrong for premise in claim.premises):
            # The name may suit a premise as it should have been.
            mended = self._ways(claim, [claim.left], partial(self._mended, claim))
            name = names.unfit(written, allowed.union(self._fitting(claim, mended)))
        if not name and claim.arrow == STEP:
            return self.steps.overnamed(claim.left, claim.right, claim.names)
        return name and names.complaint(name, dict.fromkeys(fitting))

    def _misapplied(self, claim: WrittenClaim, ways: list[Way]) -> str:
        """A rule has the premises that it needs, but there are more, or it gives another result."""
        right = [way for way in ways if same(self.definition, way.right, claim.right)]
        way = max(right or ways, key=lambda way: len(way.premises))
        if not right:
            return f"wrong result: {contrast(way.right, claim.right, f' by {way.rule}')}"
        lines = listing(f"line {premise.line}" for premise in _unused(claim, way.premises))
        count = len(way.premises) or "none"
        return f"extra premise: {way.rule} takes {count}, and has no use for {lines}"

    def _inapplicable(self, claim: WrittenClaim) -> str:
        """No rule has the premises that it needs."""
        if isinstance(claim.left, Memory):
            return f"expected a program before the arrow, but found {shown(claim.left)}"
        if claim.arrow == STEP and not self.steps.following(claim.left):
            return self.steps.slip(claim.left, claim.right)
        rules, names = self.relation(claim.arrow)

        def answers(asked: Phrase) -> list[Phrase]:
            return [answer.right for answer in self._written(claim, asked, ())]

        tried = list(attempts(rules, claim.left, answers))
        if claim.arrow == STEP:  # A premise that says that a value steps is never what is missing.
            values = self.definition.values
            tried = [a for a in tried if not (a.blocked and is_final(a.asked[-1], values))]
        blocked = [attempt for attempt in tried if attempt.blocked]
        if not blocked:
            if not tried and (reused := next(self._reused(claim), None)):
                return f"missing premise: {shown(reused.left)} is needed more than once"
            is_misfit = tried or claim.premises
            what = "has no rule that fits these premises" if is_misfit else "has no derivation"
            return summary(claim.left, [attempt.miss for attempt in tried], what)
        named = {rule for n in claim.names for rule in names.meaning(n)}
        best = max(blocked, key=lambda attempt: (len(attempt.asked), attempt.rule in named))
        candidates = [a.rule for a in blocked if a.asked == best.asked]
        rule = best.rule if best.rule in named else listing(candidates)
        wanted = f"{rule} needs a premise that starts {shown(best.asked[-1])} {claim.arrow}"
        if best.premise:
            wanted = f"{rule} needs the premise {shown(best.premise)}"
        for premise in claim.premises:
            is_needed = any(same(self.definition, premise.left, opened(it)[1]) for it in best.asked)
            if len(claim.premises) == len(best.asked) and not is_needed:
                found = shown(premise.left) + f" {premise.arrow}" * isinstance(premise.arrow, str)
                return f"wrong premise: {wanted}, but line {premise.line} starts {found}"
        return f"missing premise: {wanted}"

    def _reused(self, claim: WrittenClaim) -> Iterator[WrittenClaim]:
        """The premises that a rule would have to take a second time."""

        def supply(asked: Phrase, used: tuple[Answer, ...]) -> list[Answer]:
            return self._written(claim, asked, used) or self._written(claim, asked, ())

        for way in self._ways(claim, [claim.left], supply):
            origins = [it.origin for it in way.premises if not isinstance(it.asked, Entry)]
            yield from (it for it in claim.premises if origins.count(it) > 1)


def _unused(claim: WrittenClaim, used: tuple[Answer, ...]) -> list[WrittenClaim]:
    return [p for p in claim.premises if all(answer.origin is not p for answer in used)]
