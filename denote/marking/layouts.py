"""Marks work under each reading of its layout, and gives the writer the best.

The plainest reading comes first, and stands unless another has fewer mistakes.
"""

from collections.abc import Collection, Iterator
from functools import partial
from typing import get_args

from denote.core.base.arguments import one_of
from denote.core.definition import Definition
from denote.core.reports.marking import Kind, Marking
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node
from denote.marking.doubts import Misreadings, refuse_undefined, without_true_entries
from denote.marking.indentation import chosen, reindented
from denote.marking.marker import mark_pieces
from denote.marking.needs import Needs
from denote.marking.premises_above import Gatherer
from denote.marking.reading.drafts import Work
from denote.marking.work import Conclusions, Draft, Memories, Piece


def mark(
    definition: Definition, work: Work, goal: Node | None, memory: Memory | None, kind: Kind | None
) -> Marking:
    """Raises `ParseError` if the mistakes may only come from a layout that is unclear."""
    if kind is not None:
        one_of(kind, get_args(Kind), "kind of work")
    memories = Memories(definition, work.memory)
    markings: list[tuple[Marking, Draft, Conclusions, Collection[Piece]]] = []
    tried: set[object] = set()
    has_memory = work.memory is not None
    for draft in work.drafts:
        shape = tuple(
            (
                draft.is_fallback,
                it.written.start,
                len(it.claims),
                draft.conclusions[it].written.start if it in draft.conclusions else 0,
            )
            for it in draft.pieces
        )
        if shape in tried:
            continue
        tried.add(shape)
        placed: set[Piece] = set()
        for conclusions in _layouts(definition, memories, draft, placed):
            pieces = memories.assembled(draft.pieces, conclusions)
            marking = mark_pieces(definition, pieces, goal, memory, kind)
            if marking.verdict == "correct":
                refuse_undefined(draft, pieces, has_memory=has_memory, has_mistakes=False)
                return marking
            markings.append((marking, draft, conclusions, placed))
    needs = Needs(definition, memories)
    marked = partial(mark_pieces, definition, goal=goal, memory=memory, kind=kind)
    markings.sort(key=lambda each: _rank(*each[:2]))
    markings = [(without_true_entries(*it[:3], needs, marked), *it[1:]) for it in markings]
    best, draft, conclusions, sure = min(markings, key=lambda each: _rank(*each[:2]))
    lines = {error.line for error in best.errors}
    pieces = memories.assembled(draft.pieces, conclusions)
    refuse_undefined(draft, pieces, has_memory=has_memory, has_mistakes=bool(lines))
    Misreadings(draft, needs, lines).refuse()
    for doubt in draft.doubts if lines else ():
        if (doubt.line is None or doubt.line in lines) and doubt.piece not in sure:
            raise doubt.error
    return best


def _rank(marking: Marking, draft: Draft) -> tuple[bool, int]:
    return draft.is_fallback and bool(marking.errors), len(marking.errors)


def _layouts(
    definition: Definition, memories: Memories, draft: Draft, placed: set[Piece]
) -> Iterator[Conclusions]:
    """Each different one. It adds to `placed` the pieces that a rule has a use for."""
    yield draft.conclusions
    if len(draft.pieces) == 1:
        return
    needs = Needs(definition, memories)
    outlines: list[Conclusions] = [draft.conclusions]
    if draft.choices and (by_rules := chosen(draft, needs, placed)) not in outlines:
        outlines.append(by_rules)
        yield by_rules
    if (mended := reindented(draft, needs)) != draft.conclusions:
        outlines.append(mended)
        yield mended
    for outline in outlines:
        gathered, pieces = Gatherer(draft, needs).gathered(outline)
        placed.update(pieces)
        if gathered not in outlines:
            yield gathered
