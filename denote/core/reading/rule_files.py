"""Reads rules that users write. A rule file is data: it yields patterns and never runs code."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from denote.core.base.errors import listing, suggestion
from denote.core.inference.judgments import BIG_STEP, STEP, Judgment
from denote.core.inference.rules import Rule, RuleError, Rules, name_key
from denote.core.reading.parsing import WORD, Refusal, Token
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TemplateReader
from denote.core.syntax.patterns import Meta

ARROW: Final = re.compile(r"(?P<step>-{1,3}>|[—–−]>|[→⟶])|⇓|==>")

_NAME = r"[^\W\d][\w'\-‐‑–]*"
_BAR = re.compile(r"[-—─–−]{3,}(?![->])")
_BRACKETED = re.compile(rf"\[\s*([^\[\]]*?)\s*\]$|\(\s*({_NAME})\s*\)$")
_BARE_LAST = re.compile(rf"(?<=\s)({_NAME})$")
_BARE_FIRST = re.compile(rf"(?:\[({_NAME})\]|\(({_NAME})\)|({_NAME}))(?::\s*|\s+)")
_METAVARIABLE = re.compile(r"([^\W\d_]+)_?(\d*'*|'+\d+)")
_GAP = re.compile(r",|\s+")


@dataclass
class _Draft:
    """The pieces of one rule as they stand in the file."""

    premises: list[Source]
    conclusion: Source
    name: Source | None


def read_rules(source: Source, reader: TemplateReader, kinds: Mapping[str, Meta]) -> Rules:
    """The rules of a file. `kinds` gives the range of each stem of a metavariable's name."""
    return _RuleReader(source, reader, kinds).read()


class _RuleReader:
    def __init__(self, source: Source, reader: TemplateReader, kinds: Mapping[str, Meta]) -> None:
        self.source, self.reader, self.kinds = source, reader, kinds
        self.places: dict[object, int] = {}

    def read(self) -> Rules:
        rules: dict[str, tuple[Rule, int]] = {}
        for draft in self.drafts():
            rule = self.rule(draft)
            assert draft.name
            if name_key(rule.name) in rules:
                line = self.source.line_number(rules[name_key(rule.name)][1])
                message = f"the name {rule.name} is used twice; it is also on line {line}"
                raise self.source.error(draft.name.start, message)
            rules[name_key(rule.name)] = rule, draft.name.start
        return Rules(*(rule for rule, _ in rules.values()))

    def lines(self) -> list[Source]:
        """The file's lines, with a judgment that is broken at its arrow put together again."""
        lines: list[Source] = []
        for line in self.source.lines():
            broken = (
                lines
                and not _BAR.match(str(line))
                and (ARROW.match(str(line)) or str(lines[-1]).endswith((">", "→", "⟶", "⇓", "||")))
            )
            lines.append(line.part(lines.pop().start, line.end) if broken else line)
        return lines

    def drafts(self) -> list[_Draft]:
        drafts, lines = [], iter(self.lines())
        above: list[Source] = []
        for line in lines:
            if bar := _BAR.match(str(line)):
                below = next(lines, None)
                if below is None or _BAR.match(str(below)):
                    raise line.error(line.start, "expected a conclusion under this bar")
                beside = line.part(line.start + bar.end(), line.end)
                conclusion, name = (
                    (below, _unbracketed(beside)) if str(beside) else self.named(below)
                )
                drafts.append(_Draft(above, conclusion, name))
                above = []
                continue
            line, name = self.named(line)
            if (at := str(line).find("||")) >= 0:
                above.append(line.part(line.start, line.start + at))
                drafts.append(_Draft(above, line.part(line.start + at + 2, line.end), name))
                above = []
            elif name is None:
                above.append(line)
            else:
                drafts += [_Draft([], each, None) for each in above]
                drafts.append(_Draft([], line, name))
        return drafts + [_Draft([], each, None) for each in above]

    def named(self, line: Source) -> tuple[Source, Source | None]:
        """A line without the rule's name that stands at either end of it, and that name."""
        text = str(line)
        tail = max(0, len(text) - 200)
        at_end = _BRACKETED.search(text, tail), _BARE_LAST.search(text, tail)
        for found in (*at_end, _BARE_FIRST.match(text)):
            if not found:
                continue
            start, end = found.span(found.lastindex or 0)
            name = line.part(line.start + start, line.start + end)
            if found[0].startswith("[") or self.is_name(name, bare="(" not in found[0]):
                rest = (found.end(), len(text)) if found.re is _BARE_FIRST else (0, found.start())
                return line.part(line.start + rest[0], line.start + rest[1]), name
        return line, None

    def is_name(self, word: Source, bare: bool) -> bool:
        """Whether a word cannot belong to a term. A bare one needs a dash, or it may be a typo."""
        text = str(word)
        if bare and not re.search(r"\w[-_‐‑–]\w", text):
            return False
        tokens = list(self.reader.grammar.tokens(word))
        return len(tokens) > 1 or (tokens[0].type == WORD and not self.meta(text))

    def meta(self, word: str) -> Meta | None:
        found = _METAVARIABLE.fullmatch(unicodedata.normalize("NFKC", word))
        if not found or found[1].lower() not in self.kinds:
            return None
        kind = self.kinds[found[1].lower()]
        digits, primes = found[2].strip("'"), "'" * found[2].count("'")
        return Meta(kind.name + digits + primes, kind.sort, kind.category)

    def metavariable(self, token: Token) -> Meta:
        if meta := self.meta(token.text):
            self.places[meta] = token.start
            return meta
        hint = suggestion(token.text, self.reader.grammar.keywords)
        stems = listing(f"`{stem}`" for stem in self.kinds)
        raise Refusal(
            token.start,
            f"`{token.text[:40]}` is no keyword and no metavariable"
            + (hint or f"; a metavariable is {stems}, with digits and primes"),
        )

    def rule(self, draft: _Draft) -> Rule:
        self.places = {}
        given = [self.judgment(part) for line in draft.premises for part in _premises(line)]
        conclusion = self.judgment(draft.conclusion)
        if draft.name is None or not name_key(str(draft.name)):
            message = "this rule has no name; write one after it, as in `[E-Mine]`"
            raise self.source.error(draft.conclusion.end, message)
        if not re.fullmatch(r"[\w'\-‐‑–+*&<=. ]{1,80}", str(draft.name)):
            message = "a rule's name is up to 80 letters, digits, dashes and spaces"
            raise self.source.error(draft.name.start, message)
        try:
            return Rule(str(draft.name), conclusion, given)
        except RuleError as error:
            place = self.places.get(error.part, draft.conclusion.start)
            raise self.source.error(place, str(error)) from None

    def judgment(self, text: Source) -> Judgment:
        arrows = list(ARROW.finditer(text.code, text.start, text.end))
        if not arrows:
            raise text.error(text.start, "expected a judgment, with `-->` or `⇓` between two terms")
        if len(arrows) > 1:
            message = "a second arrow; put `||` or a bar between the premises and the conclusion"
            raise text.error(arrows[1].start(), message)
        sides = text.part(text.start, arrows[0].start()), text.part(arrows[0].end(), text.end)
        left, right = (self.reader.pattern(side, self.metavariable) for side in sides)
        judgment = Judgment(left, STEP if arrows[0]["step"] else BIG_STEP, right)
        self.places.setdefault(judgment, text.start)
        return judgment


def _unbracketed(name: Source) -> Source:
    return name.part(name.start + 1, name.end - 1) if _BRACKETED.match(str(name)) else name


def _premises(line: Source) -> list[Source]:
    """The premises on one line: between each two arrows is a comma, or else a widest gap."""
    line = line.part(line.start, line.start + len(str(line).rstrip(",")))
    parts, start = [], line.start
    for first, second in pairwise(ARROW.finditer(line.code, line.start, line.end)):
        between = line.part(first.end(), second.start())
        gaps = _GAP.finditer(line.code, between.start, between.end)
        gap = max(gaps, key=_width, default=None)
        if gap is None or _width(gap) < 2:
            raise line.error(second.start(), "expected a comma or a wide gap between two premises")
        parts.append(line.part(start, gap.start()))
        start = gap.end()
    return [*parts, line.part(start, line.end)] if str(line) else []


def _width(gap: re.Match[str]) -> float:
    return float("inf") if gap[0] == "," else len(gap[0].expandtabs())
