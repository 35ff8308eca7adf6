"""Finds what is attached to an arrow, as in `→β`, `-->_v` or `→_{E-App}`, and so is no term."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from denote.core.base.errors import ParseError
from denote.core.definition import Definition
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME
from denote.marking.names import Names, merged
from denote.marking.reading.scanning import BARE_NAME, blanked
from denote.marking.work import Draft

_GREEK: Final = re.compile(r"[αβδηιᵦᵝ]|\\?(?:alpha|beta|delta|eta|iota)")
_USUAL: Final = re.compile(rf"(?:{_GREEK.pattern})+_?(?:cb)?[vnᵥₙ₁]?|[bvn]|bv|(?i:cb[vn])")
_NO_STEP: Final = re.compile(r"[αη]|\\?(?:alpha|eta)")
_POWERS: Final = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ"
_SUBSCRIPTS: Final = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵣᵥ"
_MANY: Final = re.compile(
    rf"[_^]?\{{?(?:[*∗⋆⁺]|\+(?![\w(]))|\^\{{?(?:[2-9]|\d\d+|[kmn])\b|(?!¹\s)[{_POWERS}]"
)
_SCRIPT: Final = re.compile(r"[_^](?:\{((?:[^{}\n]|\{[^{}\n]*\}){1,80})\}|\(([^()\n]{1,80})\))")
_WORD: Final = re.compile(rf"([_^]?)({BARE_NAME}|\\?(?:(?![{_POWERS}])[\w']){{1,80}})")
_APART: Final = re.compile(rf" ?[({{]({_USUAL.pattern})[)}}]| _?({_USUAL.pattern})(?![\w'])")
_INSIDE: Final = re.compile(rf"(?<!\S)[-−–—]{{1,2}}[(\[]?({_USUAL.pattern})[)\]]?\Z")
_GOES_ON: Final = re.compile(r"[^\S\n]*+\n?[^\S\n]*+[\w(\\⟨<{∅]| [-−–!~¬]\S")


class ArrowMark(NamedTuple):
    """If it `is_sure`, no term would start like this. One that `is_name` names a rule."""

    text: Source
    word: str
    is_sure: bool
    is_name: bool = False
    is_apart: bool = False


class Unmarked(NamedTuple):
    """A text without some marks. Unless they are all sure, a verdict on it would be a guess."""

    source: Source
    marks: Sequence[ArrowMark]

    def finish(self, draft: Draft) -> Draft:
        claims = sorted(draft.owners(), key=lambda it: it.written.start) if self.marks else []
        for mark in self.marks:
            at = bisect_left(claims, mark.text.start, key=lambda it: it.written.start)
            if mark.is_name and at < len(claims):
                claims[at].names = merged(claims[at].names, [mark.word])
            if not (mark.is_sure or draft.guess):
                draft.guess = mark.text.error_here(
                    f"this is ambiguous: `{mark.word}` may belong to the arrow or to the term; "
                    f"write `_{{{mark.word}}}` right after the arrow, or the term in parentheses",
                )
        return draft


class ArrowMarks:
    def __init__(self, definition: Definition, source: Source) -> None:
        self._source, self._lexer = source, definition.term_reader.lexer
        self._names = Names(definition.rules, definition.rule_names)
        self.refusal: ParseError | None = None
        """For the first arrow that is marked as something other than one step."""
        reader = definition.reader
        found = [
            mark
            for line in reader.signs.lines(source)
            for arrow in reader.signs.arrows(line)
            if (mark := self._mark(arrow))
            and not (arrow[0] in reader.signs.held and reader.judgments.count(line))
        ]
        rest = blanked(source, ((it.text.start, it.text.end) for it in found))
        used = {it.text for it in self._lexer.tokens(rest)} if found else set()
        found = [it for it in found if not (it.is_apart and it.word in used)]
        self._usual = {it.text for it in found if it.is_sure}
        self._marks = [it._replace(is_sure=it.is_sure and str(it.text) not in used) for it in found]
        for mark in (it for it in self._marks if it.is_sure and _NO_STEP.fullmatch(it.word)):
            self._refuse(
                mark.text.start,
                f"it is unclear which rule `{mark.word}` is; "
                "bound names may change in any step, and need no arrow of their own",
            )

    def _refuse(self, at: int, message: str) -> None:
        self.refusal = self.refusal or self._source.error(at, message)

    def readings(self) -> Iterator[Unmarked]:
        """The likeliest first."""
        sure = [it for it in self._marks if it.is_sure]
        usual = [it for it in self._marks if it.text in self._usual]
        choices: list[list[ArrowMark]] = [[]] if self.refusal else [sure, [], usual, self._marks]
        for marks in {len(it): it for it in choices}.values():
            spans = ((it.text.start, it.text.end) for it in marks)
            yield Unmarked(blanked(self._source, spans) if marks else self._source, marks)

    def _mark(self, arrow: re.Match[str]) -> ArrowMark | None:
        source, code = self._source, self._source.code
        if inside := _INSIDE.search(code, max(arrow.start() - 12, 0), arrow.start()):
            return ArrowMark(source.part(*inside.span()), inside[1], is_sure=True)
        mark = self._after(arrow.end())
        ends = [arrow.end(), *([mark.text.end] if mark and not mark.is_apart else [])]
        if arrow["step"] and any(_MANY.match(code, it) for it in ends):
            self._refuse(arrow.start(), "write each step with an arrow of its own")
            return None
        if mark and mark.word in ("β", "beta") and arrow[0] in ("=>", "==>", "⇒", "⟹"):
            self._refuse(arrow.start(), f"`{arrow[0]}` stands for `⇓`; write a step with `-->`")
        return mark if mark and _GOES_ON.match(code, mark.text.end) else None

    def _after(self, at: int) -> ArrowMark | None:
        source, code, literals = self._source, self._source.code, self._lexer.literals
        if found := _SCRIPT.match(code, at):
            word = (found[1] or found[2]).strip()
            return ArrowMark(source.part(*found.span()), word, True, self._is_name(word))
        if (found := _APART.match(code, at)) and (word := found[1] or found[2]) not in literals:
            is_sure = bool(_GREEK.match(word))
            return ArrowMark(source.part(*found.span()), word, is_sure, is_apart=True)
        if not (found := _WORD.match(code, at)):
            return None
        text = source.part(*found.span())
        # The name may end before the word does, as in `→βλx. x`.
        first = next(self._lexer.tokens(source.part(at, min(found.end() + 200, source.end))))
        if first.kind == NAME and len(found[1]) < len(first.text) < len(found[0]):
            text = text if "-" in found[0] else source.part(at, at + len(first.text))
        word = str(text)[len(found[1]) :]
        if _USUAL.fullmatch(word) and word not in literals:
            return ArrowMark(text, word, is_sure=True)
        if found[1] or word[0] in _SUBSCRIPTS:
            return ArrowMark(text, word, True, self._is_name(word))
        if first.kind != NAME and (word[0].isdigit() or first.kind in literals):
            return None
        is_name = not word.islower() and bool(self._names.meaning(word))
        return ArrowMark(text, word, is_name, is_name)

    def _is_name(self, word: str) -> bool:
        is_likely = self._names.meaning(word) or re.fullmatch(BARE_NAME, word)
        return bool(is_likely) and not _USUAL.fullmatch(word)
