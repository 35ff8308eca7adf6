"""Marks work under each reading of its layout, and gives the writer the best.

The plainest reading comes first, and stands unless another has fewer mistakes.
"""

from collections.abc import Collection, Iterator
from typing import get_args

from denote.core.base.arguments import one_of
from denote.core.definition import Definition
from denote.core.reports.marking import Kind, Marking
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node
from denote.marking.indentation import reindented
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
    markings: list[tuple[Marking, Draft, Collection[Piece]]] = []
    tried: set[object] = set()
    for draft in work.drafts:
        shape = tuple(
            (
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
                return marking
            markings.append((marking, draft, placed))
    best, draft, sure = min(markings, key=lambda each: len(each[0].errors))
    lines = {error.line for error in best.errors}
    for doubt in draft.doubts if lines else ():
        if (doubt.line is None or doubt.line in lines) and doubt.piece not in sure:
            raise doubt.error
    return best


def _layouts(
    definition: Definition, memories: Memories, draft: Draft, placed: set[Piece]
) -> Iterator[Conclusions]:
    """Each different one. It adds to `placed` the pieces that a rule has a use for."""
    yield draft.conclusions
    if len(draft.pieces) == 1:
        return
    needs = Needs(definition, memories)
    outlines: list[Conclusions] = [draft.conclusions]
    if (mended := reindented(draft, needs)) != draft.conclusions:
        outlines.append(mended)
        yield mended
    for outline in outlines:
        gathered, pieces = Gatherer(draft, needs).gathered(outline)
        placed.update(pieces)
        if gathered not in outlines:
            yield gathered
