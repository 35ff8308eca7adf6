"""Finds mistakes that may come from an undefined name, a side condition or a remark."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import cache
from itertools import islice
from typing import Final, cast

from denote.core.base.errors import DenoteError, ParseError
from denote.core.inference.judgments import Relation
from denote.core.reading.source import Source
from denote.core.reports.marking import Marking
from denote.core.syntax.memory import Config, Memory, Phrase, join
from denote.marking.instances import Answer, instances, same
from denote.marking.names import ending
from denote.marking.needs import Needs
from denote.marking.reading.named_memories import plain_name
from denote.marking.reading.scanning import WIDE_GAP, unexplained
from denote.marking.work import Conclusions, Draft, Entry, Piece, Side, WrittenClaim

_MOST_CUTS: Final = 20
_LONGEST_CONTEXT: Final = 200
_CUT: Final = r"(?<=[\w')])(?:\s++(?=[\w(]|--)|\s{2,}+(?=[-–]\s))"
_WORD: Final = re.compile(r"[^\W\d][\w']*|(?<![:<>])=")


def refuse_undefined(
    draft: Draft, roots: Sequence[Piece], *, has_memory: bool, has_mistakes: bool
) -> None:
    """One name without a definition may stand for the first memory, but no second one."""
    starts = [name for piece in (*roots, *draft.pieces) for name in _undefined(piece.written)]
    starts += draft.undefined
    claims = [claim for piece in draft.pieces for claim in piece.claims]
    names = starts + [name for claim in claims for name in _undefined(claim.written, claim)]
    if not names:
        return
    first = names[0]
    if others := [it for it in names if plain_name(str(it)) != plain_name(str(first))]:
        name = min(others, key=lambda it: it.start)
        raise _nothing_says(name, f", since only `{first}` can stand for the first memory")
    if has_mistakes and not has_memory:
        raise _nothing_says(min(names, key=lambda it: it.start), ", or give a first memory")
    if has_mistakes and not starts and not first.code.startswith("[", first.end):
        raise _nothing_says(first, "")  # It names a result, which is seldom the first memory.


def _undefined(side: Side, claim: WrittenClaim | None = None) -> Sequence[Source]:
    if side.as_memory is None or side.as_memory is side.phrase:
        return side.undefined
    if not claim or claim.right is not side.as_memory:
        return ()
    is_identifier = isinstance(claim.left, Config) and str(side.text) in claim.left.memory
    return () if is_identifier else side.undefined


def _nothing_says(name: Source, more: str) -> ParseError:
    advice = f"add a line such as `{name} = {{x -> 7}}`{more}"
    return name.error_here(f"nothing says what the memory `{name}` holds; {advice}")


def without_true_entries(
    marking: Marking,
    draft: Draft,
    conclusions: Conclusions,
    needs: Needs,
    marked: Callable[[list[Piece]], Marking],
) -> Marking:
    """A true side condition is never the mistake. One that no rule takes may only be misplaced."""
    entries = [it for it in draft.pieces if isinstance(it.written.phrase, Entry)]
    if not (entries and marking.errors):
        return marking
    needs.memories.assembled(draft.pieces, conclusions)
    true = dict.fromkeys(it for it in entries if not needs.trees.fault(it.claims[0]))
    unused = (it for it in true if it not in conclusions or needs.trees.fault(conclusions[it]))
    if (first := next(unused, None)) is None:
        return marking
    rest = [it for it in draft.pieces if it not in true]
    if (marking := marked(needs.memories.assembled(rest, conclusions))).errors:
        return marking
    advice = "make it a premise of a judgment whose rule looks that name up in that context"
    at = draft.pieces.index(first)
    near = [it.claims[0] for it in draft.pieces[max(at - 1, 0) : at + 2][::-1] if it.claims]
    for claim in [conclusions[first]] if first in conclusions else near:
        if wanted := next(_lookups(claim, first, draft, needs), None):
            advice = f"for line {claim.line}, write `{wanted}`"
    raise first.written.text.error_here(
        f"this side condition is true, but it is unclear which rule asks for it; {advice}"
    )


def _lookups(claim: WrittenClaim, written: Piece, draft: Draft, needs: Needs) -> Iterator[str]:
    """How to write a claim's lookup of the name that is `written` in another context."""
    trees, entry = needs.trees, cast(Entry, written.start)

    def supply(asked: Phrase, _: object) -> list[Answer]:
        is_other = isinstance(asked, Entry) and asked.name == entry.name and asked != entry
        return [Answer(asked, it) for it in trees.truth(Entry, asked)] if is_other else []

    for rule in trees.relation(claim.arrow)[0]:
        for way in instances(trees.definition, rule, claim.left, supply):
            for asked, value, _ in way.premises:
                context = _spelled(cast(Entry, asked).context, claim.written.text, draft)
                yield f"{entry.name}:{value} ∈ {context}"


def _spelled(context: Memory, judgment: Source, draft: Draft) -> str:
    """A context in the writer's own words, if a judgment starts with it."""
    for end in range(judgment.start + 1, min(judgment.end, judgment.start + _LONGEST_CONTEXT)):
        with suppress(DenoteError):
            if draft.read_context(text := judgment.before(end)) == context:
                return str(text)
    return str(context)


class Misreadings:
    """Looks at the `lines` with mistakes for one that is right if it is read in another way."""

    def __init__(self, draft: Draft, needs: Needs, lines: Collection[int]) -> None:
        self._draft, self._needs, self._lines = draft, needs, lines
        self._definition, self._truth = needs.trees.definition, cache(needs.trees.truth)

    def refuse(self) -> None:
        for piece in self._draft.pieces:
            for claim in piece.claims:
                if claim.line in self._lines and not isinstance(claim.left, Relation):
                    self._refuse_tail(claim)
                    self._refuse_remark(claim)
            if piece.claims and piece.claims[0].line in self._lines:
                self._refuse_head(piece, piece.claims[0])

    def _holds(self, claim: WrittenClaim, left: Phrase, right: Phrase) -> bool:
        return any(same(self._definition, right, it) for it in self._truth(claim.arrow, left))

    def _holds_up_to(self, claim: WrittenClaim, head: Source) -> bool:
        with suppress(DenoteError):
            shorter = WrittenClaim(claim.arrow, self._draft.read(head))
            return self._holds(claim, claim.left, self._needs.memories.right(claim.left, shorter))
        return False

    def _holds_from(self, claim: WrittenClaim, tail: Source) -> bool:
        memory = claim.left.memory if isinstance(claim.left, Config) else None
        with suppress(DenoteError):
            term = self._definition.term_reader.term(tail)
            return self._holds(claim, join(term, memory), claim.right)
        return False

    def _cuts(self, text: Source) -> Iterator[tuple[Source, bool, Source]]:
        """Where an operand or a dash follows an operand, and whether the gap is wide."""
        keywords = self._definition.term_reader.lexer.keywords
        for gap in islice(self._definition.reader.signs.top_level(text, _CUT), _MOST_CUTS):
            word = _WORD.match(text.code, gap.end(), text.end)
            if not (word and word[0].lower() in keywords):
                head, tail = text.before(gap.start()), text.after(gap.end())
                yield head, bool(WIDE_GAP.search(gap[0])), tail

    def _refuse_tail(self, claim: WrittenClaim) -> None:
        """A remark after a term parses, in a language that has application."""
        if not (cuts := list(self._cuts(claim.written.text))):
            return
        known = set(_WORD.findall(str(claim.left))) - {"="}
        for head, is_wide, tail in cuts:
            is_apart = is_wide and not str(tail).startswith(("-", "–"))
            is_foreign = not known.issuperset(_WORD.findall(str(tail)))
            if (is_apart or is_foreign) and self._holds_up_to(claim, head):
                raise unexplained(tail)

    def _refuse_head(self, piece: Piece, claim: WrittenClaim) -> None:
        """So does a side condition that stands before a premise."""
        for head, is_wide, tail in self._cuts(piece.written.text):
            if is_wide and not isinstance(claim.left, Relation) and self._holds_from(claim, tail):
                raise unexplained(head)

    def _refuse_remark(self, claim: WrittenClaim) -> None:
        """`(value)` may be a true remark, or the name of B-Value where that does not apply."""
        text, trees, unnamed = claim.written.text, self._needs.trees, copy(claim)
        names = trees.relation(claim.arrow)[1]
        both = [
            it for it in claim.written.names if it.islower() and ending(it) and names.meaning(it)
        ]
        unnamed.names = tuple(it for it in claim.names if it not in both)
        if not both or (at := text.code.find(f"({both[0]})", text.end)) < 0:
            return
        if (
            text.line_number(at) == claim.written.line
            and trees.fault(claim)
            and not trees.fault(unnamed)
        ):
            message = f"`({both[0]})` may be a remark or a rule's name; put a remark after `//`"
            raise text.error(at, f"this is ambiguous: {message}")
