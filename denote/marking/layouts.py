"""Marks work under each reading of its layout, and gives the writer the best.

The plainest reading comes first, and stands unless another has fewer mistakes.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import chain, tee
from typing import get_args

from denote.core.base.arguments import one_of
from denote.core.definition import Definition
from denote.core.reading.roles import no_program
from denote.core.reports.marking import Kind, Marking
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node
from denote.marking.doubts.misreadings import Misreadings, refuse_undefined, without_true_entries
from denote.marking.doubts.negations import refuse_negations
from denote.marking.doubts.placements import refuse_cramped, refuse_misplaced
from denote.marking.doubts.rule_names import drop_unsure_names
from denote.marking.indentation import chosen, reindented, retabbed
from denote.marking.marker import mark_pieces
from denote.marking.needs import Needs
from denote.marking.premises_above import Gatherer
from denote.marking.reading.drafts import Work
from denote.marking.shifted_rows import realigned
from denote.marking.work import Conclusions, Draft, Memories, Piece


def mark(
    definition: Definition, work: Work, goal: Node | None, memory: Memory | None, kind: Kind | None
) -> Marking:
    """Raises `ParseError` if the mistakes may only come from a layout that is unclear."""
    if kind is not None:
        one_of(kind, get_args(Kind), "kind of work")
    drafts, again = tee(work.drafts)
    marked = partial(mark_pieces, definition, goal=goal, memory=memory, kind=kind)
    best = partial(_best, Memories(definition, work.memory), marked)
    marking = best(map(partial(_of_programs, definition), drafts))
    if not marking.errors:
        return marking
    if not (unsure := drop_unsure_names(definition, kept := list(again))):
        return marking
    if (without := best(kept)).errors:
        return without
    raise unsure[min(unsure.keys() & {it.line for it in marking.errors} or unsure)]


def _best(
    memories: Memories, marked: Callable[[list[Piece]], Marking], drafts: Iterable[Draft]
) -> Marking:
    has_memory = memories.has_first
    markings: list[tuple[Marking, Draft, Conclusions, Collection[Piece]]] = []
    tried: set[object] = set()
    for draft in drafts:
        if (shape := _shape(draft)) in tried:
            continue
        tried.add(shape)
        placed: set[Piece] = set()
        for conclusions in _layouts(memories, draft, placed):
            marking = marked(pieces := memories.assembled(draft.pieces, conclusions))
            if marking.verdict == "correct" and not draft.guess:
                refuse_undefined(draft, pieces, has_memory=has_memory, has_mistakes=False)
                return marking
            markings.append((marking, draft, conclusions, placed))
    needs = Needs(memories)
    markings.sort(key=lambda each: _rank(*each[:2]))
    markings = [(without_true_entries(*it[:3], needs, marked), *it[1:]) for it in markings]
    best, draft, conclusions, sure = min(markings, key=lambda each: _rank(*each[:2]))
    if draft.guess:
        raise draft.guess
    lines = {error.line for error in best.errors}
    pieces = memories.assembled(draft.pieces, conclusions)
    refuse_undefined(draft, pieces, has_memory=has_memory, has_mistakes=bool(lines))
    Misreadings(draft, needs, lines).refuse()
    refuse_negations(needs.trees, [it for it in draft.owners() if it.line in lines])
    if lines:
        for doubt in draft.doubts:
            if (doubt.line is None or doubt.line in lines) and doubt.piece not in sure:
                raise doubt.error
        refuse_misplaced(draft, conclusions, needs, lines)
        refuse_cramped(draft, needs, marked)
    return best


def _of_programs(definition: Definition, draft: Draft) -> Draft:
    for piece in draft.pieces:
        if not piece.claims and (why := no_program(piece.written.phrase, definition.program_sorts)):
            raise piece.written.text.error_here(why)
    return draft


def _shape(draft: Draft) -> object:
    """Drafts of one shape get one verdict."""
    above = {piece: claim.written.start for piece, claim in draft.conclusions.items()}
    return draft.is_fallback, *(
        (it.written.start, above.get(it), *(claim.written.start for claim in it.claims))
        for it in draft.pieces
    )


def _rank(marking: Marking, draft: Draft) -> tuple[bool, int, bool]:
    return draft.is_fallback and bool(marking.errors), len(marking.errors), bool(draft.guess)


def _is_flush(draft: Draft) -> bool:
    """Whether all lines start in one column, with no bar between them."""
    indents: dict[int, int] = {}
    for text in (piece.written.text for piece in draft.pieces):
        line = text.line_start(text.start)
        indents.setdefault(line, text.start - line)
    return len({*indents.values()}) == 1 and not any(it.has_bar for it in draft.owners())


def _layouts(memories: Memories, draft: Draft, placed: set[Piece]) -> Iterator[Conclusions]:
    """Each different one. It adds to `placed` the pieces that a rule has a use for."""
    yield draft.conclusions
    if len(draft.pieces) == 1:
        return
    needs = Needs(memories)
    outlines: list[Conclusions] = [draft.conclusions]
    if draft.shifted and (in_order := realigned(draft, draft.shifted, needs)) not in outlines:
        yield in_order
    by_rules = [chosen(draft, needs, placed)] if draft.choices else []
    for mended in chain(by_rules, retabbed(draft), reindented(draft, needs)):
        if mended not in outlines:
            outlines.append(mended)
            yield mended
    for outline in outlines:
        for gathered, pieces in Gatherer(draft, needs).gathered(outline):
            placed.update(pieces)
            if gathered not in outlines:
                yield gathered
    if not draft.conclusions and _is_flush(draft):
        # An outline that has lost its indentation has its premises below.
        yield from (it for it, _ in Gatherer(draft, needs, is_downwards=True).gathered({}) if it)
