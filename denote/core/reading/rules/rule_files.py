"""Reads rules that users write. A rule file is data: it yields patterns and never runs code."""

import re
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from functools import partial
from itertools import count

from denote.core.base.errors import DefinitionError, Mistakes
from denote.core.inference.evaluation_contexts import lowered
from denote.core.inference.judgments import BIG_STEP, STEP, Judgment, Premise, Relation
from denote.core.inference.rules import Rule, RuleError, Rules, name_key
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.rules.rule_layout import RuleDraft, RuleLayout
from denote.core.reading.rules.side_conditions import ConditionReader
from denote.core.reading.rules.slips import refuse_partial_calls, warn_if_not_computed
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable, tried


class RuleReader:
    """`own` are the language's rules. A grammar line may leave out the `optional` constructors."""

    def __init__(self, patterns: PatternReader, own: Rules, optional: set[type]) -> None:
        self.patterns, self.signs, self.own = patterns, patterns.phrases.signs, own
        self.layout = RuleLayout(patterns, own, optional)

    def read(self, source: Source) -> Rules:
        rules = self.written([source])
        for rule, place in rules.items():
            try:
                lowered([rule])
            except DefinitionError as error:
                raise place.error_here(str(error)) from None
        return Rules(*rules)

    def written(
        self, stretches: Iterable[Source], mistakes: Mistakes | None = None
    ) -> dict[Rule, Source]:
        """Each rule with its contexts still in it, and where it stands."""
        places: dict[str, Source] = {}
        rules: dict[Rule, Source] = {}
        for draft in (it for text in stretches for it in self.layout.drafts(text)):
            with mistakes or nullcontext():
                draft = self._whole(draft)
                rule, place = self.rule(draft), draft.name or draft.conclusion
                if (first := places.setdefault(name_key(rule.name), place)) is not place:
                    line = first.line_number(first.start)
                    raise place.error_here(
                        f"the name {rule.name} is used twice; it is also on line {line}"
                    )
                rules[rule] = draft.conclusion
        return rules

    def claim(self, source: Source) -> tuple[str, Premise, list[Premise]]:
        """The name, conclusion and premises of a theorem, which may conclude a side condition."""
        drafts = list(self.layout.drafts(source))
        if len(drafts) != 1:
            raise source.error_here("expected one rule here, for the theorem to claim")
        (draft,) = drafts
        return self.name(draft), self.premise(draft.conclusion), self._premises(draft)

    def _premises(self, draft: RuleDraft) -> list[Premise]:
        return [it for line in draft.premises for it in self.signs.side_by_side(line, self.premise)]

    def _whole(self, draft: RuleDraft) -> RuleDraft:
        """The draft, or if its conclusion reads only so, with side conditions cut off its end."""
        if not (others := list(self.layout.with_provisos(draft))):
            return draft
        read = partial(self.judgment, is_premise=False)
        return next((it for it in (draft, *others) if tried(read, it.conclusion)), draft)

    def rule(self, draft: RuleDraft) -> Rule:
        name = self.name(draft)
        written = "".join(map(str, (*draft.premises, draft.conclusion)))
        for rule in self.own:
            # What `denote rules` printed is that very rule, even where two notations look alike.
            printed = map(str, (*rule.given, rule.conclusion))
            if name_key(rule.name) == name_key(name) and _squeezed("".join(printed)) == _squeezed(
                written
            ):
                return Rule(name, rule.conclusion, rule.given)
        places = self.patterns.places = {}
        given = self._premises(draft)
        conclusion = self.judgment(draft.conclusion, is_premise=False)
        for part in (*given, conclusion):
            refuse_partial_calls(part, self.patterns, draft.conclusion)
        try:
            rule = Rule(name, conclusion, given)
        except RuleError as error:
            raise draft.conclusion.error(
                places.get(error.part, draft.conclusion.start), str(error)
            ) from None
        warn_if_not_computed(rule, self.own, self.patterns, draft.conclusion)
        return rule

    def name(self, draft: RuleDraft) -> str:
        if draft.name is None or not name_key(str(draft.name)):
            line = f"line {draft.conclusion.line_number(draft.conclusion.start)}"
            taken = {name_key(rule.name) for rule in self.own}  # Perhaps from another file.
            return next(it for n in count() if name_key(it := line + "'" * n) not in taken)
        if not re.fullmatch(r"[\w'\-‐‑–+*&<=. ]{1,80}", name := str(draft.name)):
            raise draft.name.error_here(
                "a rule's name is up to 80 letters, digits, dashes and spaces"
            )
        is_big_step = any(not arrow["step"] for arrow in self.signs.arrows(draft.conclusion))
        return self.patterns.phrases.terms.dialect._own_name(name) if is_big_step else name

    def premise(self, text: Source) -> Premise:
        readings: list[Callable[[], Premise]] = [partial(self.judgment, text, is_premise=True)]
        if re.search("[=∈≠]", str(text)) or not self.signs.arrows(text):
            readings.append(partial(ConditionReader(self.patterns).read, text))
        premise: Premise = first_readable(readings)
        self.patterns.places.setdefault(premise, text.start)
        return premise

    def judgment(self, text: Source, *, is_premise: bool) -> Relation:
        readings: list[Callable[[], Relation]] = []
        if self.patterns.phrases.judgments.count(text):
            readings.append(partial(self.patterns.judgment, text, is_premise=is_premise))
        readings.append(partial(self._with_arrow, text, is_premise=is_premise))
        return first_readable(readings)

    def _with_arrow(self, text: Source, *, is_premise: bool) -> Judgment:
        arrows = self.signs.arrows(text)
        if not arrows:
            message = "expected a judgment, with `-->` or `⇓` between two terms"
            if forms := self.patterns.phrases.judgments.forms:
                message += f", or of the form {forms}"
            elif self.patterns.vocabulary.declared.forms:
                message += "; any other judgment needs a `relation` line"
            raise text.error_here(message)
        if len(arrows) > 1 and not self.signs.in_terms:
            advice = "put `||` or a bar between the premises and the conclusion"
            advice = "put a comma or a wide gap between two premises" if is_premise else advice
            # A mistake in the first judgment, which a shorter cut shows, comes before this one.
            self.patterns.side(text.before(arrows[0].start()), is_built=is_premise)
            raise text.error(arrows[1].start(), f"a second arrow; {advice}", arrows[0].end())
        return first_readable(partial(self._split_at, text, arrow, is_premise) for arrow in arrows)

    def _split_at(self, text: Source, arrow: re.Match[str], is_premise: bool) -> Judgment:
        left = self.patterns.side(text.before(arrow.start()), is_built=is_premise)
        right = self.patterns.side(text.after(arrow.end()), is_built=not is_premise)
        return Judgment(left, STEP if arrow["step"] else BIG_STEP, right)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s,]", "", text)
