"""Cuts a rule file into the premises, conclusion and name of each rule."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from denote.core.base.errors import RuleWarning, printable
from denote.core.inference.rules import Rules, name_key
from denote.core.reading.rules.grammar_lines import check_grammar, has_arrow, is_grammar_line
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.signs import ARROW, BAR, DASHES
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME

_NAME = r"[^\W\d][\w'\-‐‑–]*"
_BRACKETED = re.compile(
    rf"\[\s*([^\[\]]*?)\s*\]$|\(\s*({_NAME})\s*\)$|\{{\s*({_NAME})\s*\}}$|::\s*({_NAME})$"
)
_BARE_LAST = re.compile(rf"(?<=\s)({_NAME})$")
_BARE_FIRST = re.compile(
    rf"(?:\[({_NAME})\]|\(({_NAME})\)|\{{({_NAME})\}}|({_NAME}))(?::{{1,2}}\s*|\s+)"
)

# These could start a term, so they are bars only if no more than a name follows.
_OTHER_BAR = re.compile(
    rf"(?:[{DASHES}=]++(?: [{DASHES}]++)*+|[~.]{{4,}}+)"
    rf"(?=\s*(?:\[[^\[\]]*\]|[({{]?[A-Z]\w*-[A-Z][\w'-]+[)}}]?)?$)"
)
_FOREIGN_COMMENT = re.compile(r"(?:#|%|--(?![->])|\(\*)(?=[#%]*\s)")
_SIDE_SIGN = re.compile("[=∈∉≠≤≥<>]")
_AND = r"\sand\s|\n"
_PROVISO = r"(?:,\s*)?(?<![\w'])(if|where|when|provided(?: that)?)\s"


@dataclass
class RuleDraft:
    """The pieces of one rule as they stand in the file."""

    premises: list[Source]
    conclusion: Source
    name: Source | None


class RuleLayout:
    def __init__(self, patterns: PatternReader, own: Rules, optional: set[type]) -> None:
        self.patterns, self.signs = patterns, patterns.phrases.signs
        self.own, self.optional = own, optional

    def lines(self, source: Source) -> list[Source]:
        """The lines of rules, with a judgment that is broken at its arrow put together again."""
        lines: list[Source] = []
        for line in source.lines():
            self._refuse_comment(line)
            text, last = str(line), str(lines[-1]) if lines and not BAR.match(str(line)) else ""
            if last and is_grammar_line(lines[-1], self.patterns):
                is_new = has_arrow(line, self.patterns) or is_grammar_line(line, self.patterns)
                goes_on = not (is_new or line.follows_blank_line(is_strict=True))
            else:
                ends = (it.end() for it in ARROW.finditer(last[-8:].rjust(len(last))))
                is_open = last.endswith("||") or len(last) in ends
                goes_on = bool(last and (ARROW.match(text) or is_open or self._is_proviso(line)))
            lines.append(line.after(lines.pop().start) if goes_on else line)
        for line in lines:
            if is_grammar_line(line, self.patterns):
                check_grammar(line, self.patterns, self.optional)
        return [line for line in lines if not is_grammar_line(line, self.patterns)]

    def drafts(self, source: Source) -> Iterator[RuleDraft]:
        lines = iter(self.lines(source))
        above: list[Source] = []
        for line in lines:
            bar = self.bar(line)
            if above and line.follows_blank_line(is_strict=True):
                if bar:
                    _warn_of_gap(above[-1])
                else:
                    yield from (RuleDraft([], each, None) for each in above)
                    above = []
            if bar:
                below = next(lines, None)
                if below is None or self.bar(below):
                    raise line.error_here("expected a conclusion under this bar")
                yield self._beside_bar(above, bar, below)
                above = []
                continue
            line, name = self.named(line)
            if bars := list(self.signs.top_level(line, r"\|\|")):
                above.append(line.before(bars[-1].start()))
                yield RuleDraft(above, line.after(bars[-1].end()), name)
            elif name is None:
                above.append(line)
                continue
            else:
                yield from (RuleDraft([], each, None) for each in above)
                yield RuleDraft([], line, name)
            above = []
        yield from (RuleDraft([], each, None) for each in above)

    def _refuse_comment(self, line: Source) -> None:
        mark = _FOREIGN_COMMENT.match(str(line))
        if not mark or self.bar(line) or mark[0] in self.patterns.lexer.literals:
            return
        if mark[0] in "#%" or not (self.signs.arrows(line) or "=" in str(line)):
            raise line.error_here("a comment starts with `//`, or stands between `/*` and `*/`")

    def _is_proviso(self, line: Source) -> bool:
        found = re.match(_PROVISO, str(line))
        if not found or line.follows_blank_line(is_strict=True) or self.signs.arrows(line):
            return False
        return found[1] not in self.patterns.lexer.literals and bool(_SIDE_SIGN.search(str(line)))

    def with_provisos(self, draft: RuleDraft) -> Iterator[RuleDraft]:
        """The ways to take `where ...` or `if ...` after a conclusion as further premises."""
        text = draft.conclusion
        for found in islice(self.signs.top_level(text, _PROVISO), 20):
            head, name = self.named(text.before(found.start()))
            tail = text.after(found.end())
            if str(head) and str(tail):
                premises = [*draft.premises, *self.signs.split(tail, _AND)]
                yield RuleDraft(premises, head, draft.name or name)

    def _beside_bar(self, above: list[Source], label: Source, below: Source) -> RuleDraft:
        found = next(self.signs.top_level(label, _PROVISO), None)
        if found and _SIDE_SIGN.search(str(label)):
            tail, name = self.named(label.after(found.end()))
            above = [*above, *self.signs.split(tail, _AND)]
            label = name or label.before(found.start())
        return RuleDraft(
            above, *((below, _unbracketed(label)) if str(label) else self.named(below))
        )

    def bar(self, line: Source) -> Source | None:
        """If a line is a bar, the name on either side of it, which may be empty."""
        first = _BARE_FIRST.match(str(line))
        if found := BAR.match(str(line)) or _OTHER_BAR.match(str(line)):
            return line.after(line.start + found.end())
        if first and BAR.fullmatch(str(line), first.end()):
            return _last_group(line, first)
        return None

    def named(self, line: Source) -> tuple[Source, Source | None]:
        """A line without the rule's name that stands at either end of it, and that name."""
        text = str(line)
        tail = max(0, len(text) - 200)
        at_end = _BRACKETED.search(text, tail), _BARE_LAST.search(text, tail)
        for found in filter(None, (*at_end, _BARE_FIRST.match(text))):
            name = _last_group(line, found)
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
        # A bracket that touches is an update or a substitution, and one apart is the terms' own.
        is_free = (
            mark == "[" and is_apart and mark not in self.patterns.phrases.terms.lexer.literals
        )
        if is_free and re.fullmatch(_NAME, text):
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


def _last_group(text: Source, found: re.Match[str]) -> Source:
    """What a match in `str(text)` captured."""
    return text.part(*(text.start + at for at in found.span(found.lastindex or 0)))


def _unbracketed(name: Source) -> Source:
    return _last_group(name, found) if (found := _BRACKETED.match(str(name))) else name


def _warn_of_gap(premise: Source) -> None:
    warnings.warn(
        f"{printable(premise.name)}:{premise.line_number(premise.start)}: "
        "this judgment is taken as a "
        "premise of the bar below it, across a blank line; if it is a rule of its own, "
        "give it a name",
        RuleWarning,
        stacklevel=2,
    )
