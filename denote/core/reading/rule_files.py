"""Reads rules that users write. A rule file is data: it yields patterns and never runs code."""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import count

from denote.core.base.errors import RuleWarning, printable
from denote.core.inference.judgments import BIG_STEP, STEP, Judgment, Premise, Relation
from denote.core.inference.rules import Rule, RuleError, Rules, name_key
from denote.core.reading.grammar_lines import check_grammar, is_grammar_line
from denote.core.reading.pattern_reader import PatternReader
from denote.core.reading.signs import ARROW, BAR
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.core.reading.tokens import NAME

_NAME = r"[^\W\d][\w'\-‐‑–]*"
_BRACKETED = re.compile(
    rf"\[\s*([^\[\]]*?)\s*\]$|\(\s*({_NAME})\s*\)$|\{{\s*({_NAME})\s*\}}$|::\s*({_NAME})$"
)
_BARE_LAST = re.compile(rf"(?<=\s)({_NAME})$")
_BARE_FIRST = re.compile(
    rf"(?:\[({_NAME})\]|\(({_NAME})\)|\{{({_NAME})\}}|({_NAME}))(?::{{1,2}}\s*|\s+)"
)


@dataclass
class _Draft:
    """The pieces of one rule as they stand in the file."""

    premises: list[Source]
    conclusion: Source
    name: Source | None


class RuleReader:
    """`own` are the language's rules, `aliases` their other names, and `optional` the
    constructors that a grammar line may leave out."""

    def __init__(
        self, patterns: PatternReader, own: Rules, aliases: Mapping[str, str], optional: set[type]
    ) -> None:
        self.patterns, self.signs, self.own = patterns, patterns.phrases.signs, own
        self.aliases, self.optional = {name_key(k): name for k, name in aliases.items()}, optional

    def read(self, source: Source) -> Rules:
        rules: dict[str, tuple[Rule, int]] = {}
        for draft in self.drafts(source):
            rule, place = self.rule(draft), (draft.name or draft.conclusion).start
            if name_key(rule.name) in rules:
                line = source.line_number(rules[name_key(rule.name)][1])
                raise source.error(
                    place, f"the name {rule.name} is used twice; it is also on line {line}"
                )
            rules[name_key(rule.name)] = rule, place
        return Rules(*(rule for rule, _ in rules.values()))

    def lines(self, source: Source) -> list[Source]:
        """The lines of rules, with a judgment that is broken at its arrow put together again."""
        lines: list[Source] = []
        for line in source.lines():
            text, last = str(line), str(lines[-1]) if lines and not BAR.match(str(line)) else ""
            if last and is_grammar_line(lines[-1], self.patterns):
                is_part = not line.follows_blank_line() and not self.signs.arrows(line)
                goes_on = is_part and not is_grammar_line(line, self.patterns)
            else:
                is_open = last.endswith("||") or any(
                    it.end() == len(last) for it in ARROW.finditer(last[-8:].rjust(len(last)))
                )
                goes_on = bool(last) and bool(ARROW.match(text) or is_open)
            lines.append(line.part(lines.pop().start, line.end) if goes_on else line)
        for line in lines:
            if is_grammar_line(line, self.patterns):
                check_grammar(line, self.patterns, self.optional)
        return [line for line in lines if not is_grammar_line(line, self.patterns)]

    def drafts(self, source: Source) -> Iterator[_Draft]:
        lines = iter(self.lines(source))
        above: list[Source] = []
        for line in lines:
            bar = self.bar(line)
            if above and line.follows_blank_line():
                if bar:
                    _warn_of_gap(above[-1])
                else:
                    yield from (_Draft([], each, None) for each in above)
                    above = []
            if bar:
                below = next(lines, None)
                if below is None or self.bar(below):
                    raise line.error(line.start, "expected a conclusion under this bar")
                yield _Draft(
                    above, *((below, _unbracketed(bar)) if str(bar) else self.named(below))
                )
                above = []
                continue
            line, name = self.named(line)
            if bars := list(self.signs.top_level(line, r"\|\|")):
                above.append(line.part(line.start, bars[-1].start()))
                yield _Draft(above, line.part(bars[-1].end(), line.end), name)
            elif name is None:
                above.append(line)
                continue
            else:
                yield from (*(_Draft([], each, None) for each in above), _Draft([], line, name))
            above = []
        yield from (_Draft([], each, None) for each in above)

    def bar(self, line: Source) -> Source | None:
        """If a line is a bar, the name on either side of it, which may be empty."""
        first = _BARE_FIRST.match(str(line))
        if found := BAR.match(str(line)):
            return line.part(line.start + found.end(), line.end)
        if first and BAR.fullmatch(str(line), first.end()):
            return line.part(*(line.start + at for at in first.span(first.lastindex or 0)))
        return None

    def named(self, line: Source) -> tuple[Source, Source | None]:
        """A line without the rule's name that stands at either end of it, and that name."""
        text = str(line)
        tail = max(0, len(text) - 200)
        at_end = _BRACKETED.search(text, tail), _BARE_LAST.search(text, tail)
        for found in filter(None, (*at_end, _BARE_FIRST.match(text))):
            name = line.part(*(line.start + at for at in found.span(found.lastindex or 0)))
            is_apart = found.re is _BARE_FIRST or text[found.start() - 1].isspace()
            if self.is_name(name, found[0][0], is_apart):
                rest = (found.end(), len(text)) if found.re is _BARE_FIRST else (0, found.start())
                return line.part(line.start + rest[0], line.start + rest[1]), name
        return line, None

    def is_name(self, word: Source, mark: str, is_apart: bool) -> bool:
        """Whether a word cannot belong to a term. A bare one needs a dash, or it may be a typo."""
        text, lexer = str(word), self.patterns.lexer
        if name_key(text) in map(name_key, (rule.name for rule in self.own)) and "-" in text:
            return True
        if mark in "[{" and mark not in lexer.literals:
            return True
        if mark not in "[({:" and not re.search(r"\w[-_‐‑–]\w", text):
            return False
        tokens = list(lexer.tokens(word))
        is_foreign = any(
            t.kind == NAME and not self.patterns.vocabulary.metavariable(t.text) for t in tokens
        )
        is_dashed = len(tokens) > 1 and "-" not in lexer.literals and re.fullmatch(_NAME, text)
        is_far = mark == "[" and word.code[max(word.start - 3, 0) : word.start] == "  ["
        return bool(is_dashed or is_far or (is_foreign and (is_apart or mark == "(")))

    def rule(self, draft: _Draft) -> Rule:
        name = self.name(draft)
        written = "".join(map(str, (*draft.premises, draft.conclusion)))
        for rule in self.own:
            # What `denote rules` printed is that very rule, even where two notations look alike.
            printed = "".join(map(str, (*rule.given, rule.conclusion)))
            if name_key(rule.name) == name_key(name) and _squeezed(printed) == _squeezed(written):
                return Rule(name, rule.conclusion, rule.given)
        places = self.patterns.places = {}
        given = [
            it for line in draft.premises for it in self.signs.side_by_side(line, self.premise)
        ]
        conclusion = self.judgment(draft.conclusion, is_premise=False)
        try:
            return Rule(name, conclusion, given)
        except RuleError as error:
            raise draft.conclusion.error(
                places.get(error.part, draft.conclusion.start), str(error)
            ) from None

    def name(self, draft: _Draft) -> str:
        if draft.name is None or not name_key(str(draft.name)):
            line = f"line {draft.conclusion.line_number(draft.conclusion.start)}"
            taken = {name_key(rule.name) for rule in self.own}  # Perhaps from another file.
            return next(it for n in count() if name_key(it := line + "'" * n) not in taken)
        if not re.fullmatch(r"[\w'\-‐‑–+*&<=. ]{1,80}", name := str(draft.name)):
            raise draft.name.error(
                draft.name.start, "a rule's name is up to 80 letters, digits, dashes and spaces"
            )
        is_big_step = any(not arrow["step"] for arrow in self.signs.arrows(draft.conclusion))
        return self.aliases.get(name_key(name), name) if is_big_step else name

    def premise(self, text: Source) -> Premise:
        readings: list[Callable[[], Premise]] = [
            partial(self.judgment, text, is_premise=True),
            partial(self.patterns.condition, text),
        ]
        premise: Premise = first_readable(
            readings
            if re.search("[=∈]", str(text)) or not self.signs.arrows(text)
            else readings[:1]
        )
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
            raise text.error(text.start, "expected a judgment, with `-->` or `⇓` between two terms")
        if len(arrows) > 1 and not self.signs.in_terms:
            advice = "put `||` or a bar between the premises and the conclusion"
            advice = "put a comma or a wide gap between two premises" if is_premise else advice
            error = text.error(arrows[1].start(), f"a second arrow; {advice}")
            error._reached = arrows[1].start()
            raise error
        return first_readable(partial(self._split_at, text, arrow, is_premise) for arrow in arrows)

    def _split_at(self, text: Source, arrow: re.Match[str], is_premise: bool) -> Judgment:
        left = self.patterns.side(text.part(text.start, arrow.start()), is_built=is_premise)
        right = self.patterns.side(text.part(arrow.end(), text.end), is_built=not is_premise)
        return Judgment(left, STEP if arrow["step"] else BIG_STEP, right)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s,]", "", text)


def _unbracketed(name: Source) -> Source:
    found = _BRACKETED.match(str(name))
    return (
        name.part(*(name.start + at for at in found.span(found.lastindex or 0))) if found else name
    )


def _warn_of_gap(premise: Source) -> None:
    warnings.warn(
        f"{printable(premise.name)}:{premise.line_number(premise.start)}: "
        "this judgment is taken as a "
        "premise of the bar below it, across a blank line; if it is a rule of its own, "
        "give it a name",
        RuleWarning,
        stacklevel=2,
    )
