"""Finds mistakes that may only come from where a premise stands."""

from collections.abc import Callable, Collection

from denote.core.base.errors import ParseError
from denote.core.reports.marking import Marking
from denote.marking.differences import shown
from denote.marking.indentation import is_uneven
from denote.marking.needs import MOST_NEAR, Needs
from denote.marking.reading.rows import unclear
from denote.marking.shifted_rows import realigned
from denote.marking.work import Conclusions, Draft, Piece, WrittenClaim


def refuse_misplaced(
    draft: Draft, conclusions: Conclusions, needs: Needs, lines: Collection[int]
) -> None:
    """Raise if an outline is uneven, and all `lines` follow once spare premises are shared out."""
    if not is_uneven(draft):
        return
    judgments = [it for it in draft.pieces if len(it.claims) == 1]
    piece_of = {it.claims[0]: it for it in judgments}
    settled = {it for it, claim in conclusions.items() if claim.line not in lines}
    spare = [it for it in judgments if it not in settled or it.line in lines]
    lacking: list[tuple[Piece, WrittenClaim]] = []
    for piece in (it for it in draft.pieces if any(claim.line in lines for claim in it.claims)):
        claim = piece.claims[0]
        given = [piece_of[it] for it in claim.premises if it in piece_of]
        if len(piece.claims) > 1:
            return
        if len(lacking) < MOST_NEAR and not needs.follows(claim, given):
            others = (it for it in spare if it is not piece)
            offered = [*given, *sorted(others, key=lambda it: abs(it.line - claim.line))]
            use = needs.best(claim, lambda _: offered, offered)  # noqa: B023
            if not use.follows:
                return
            lacking += [(it, claim) for it in use.premises if it not in given][:1]
    if lacking:
        raise _misplaced(*lacking[0])


def refuse_cramped(draft: Draft, needs: Needs, marked: Callable[[list[Piece]], Marking]) -> None:
    """Raise if longer runs of spaces would make a tree right."""
    if not draft.cramped:
        return
    conclusions = realigned(draft, draft.cramped, needs)
    moved = [it for it in conclusions.items() if draft.conclusions.get(it[0]) is not it[1]]
    # A bar may have slipped with its premises, and its name with it.
    names = {it: it.names for piece, _ in moved if (it := draft.conclusions.get(piece))}
    for claim in names:
        claim.names = claim.written.names
    if moved and not marked(needs.memories.assembled(draft.pieces, conclusions)).errors:
        raise _misplaced(*moved[0])
    for claim, own in names.items():
        claim.names = own


def _misplaced(premise: Piece, claim: WrittenClaim) -> ParseError:
    advice = "put it right over its bar" if claim.has_bar else "indent it one level below that"
    whose = f"{shown(claim.left)} on line {claim.line}"
    return unclear(premise.written.text, f"if this is a premise for {whose}, {advice}")
