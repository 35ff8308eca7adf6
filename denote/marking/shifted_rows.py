"""Mends a tree whose rows have lost spaces, so that only the order in each row can be trusted."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Final

from denote.marking.needs import Needs
from denote.marking.work import Conclusions, Draft, Piece, Rows, WrittenClaim

_MOST_IN_A_RUN: Final = 6
_TRIES_PER_JUDGMENT: Final = 12


def realigned(draft: Draft, rows: Rows, needs: Needs) -> Conclusions:
    """The trees, with each row shared out, in its order, among the judgments of the next."""
    conclusions = dict(draft.conclusions)
    needs.memories.assembled(draft.pieces, conclusions)
    for premises, claims in reversed(rows):
        conclusions |= _shared(premises, claims, needs)
        for piece in premises:
            needs.memories.fill(piece, conclusions[piece])
    return conclusions


def _shared(premises: Sequence[Piece], claims: Sequence[WrittenClaim], needs: Needs) -> Conclusions:
    """A way that leaves the fewest claims wrong, or none if that takes long to find."""
    # A place is how many claims are served and how many premises are used. The furthest go first.
    queue, before = [(0, 0, 0, 0)], dict[tuple[int, int], int]()
    while queue and len(before) < _TRIES_PER_JUDGMENT * (len(premises) + len(claims)):
        cost, minus_served, used, last = heappop(queue)
        served = -minus_served
        if (served, used) in before:
            continue
        before[served, used] = last
        if served < len(claims):
            for end in range(used, min(used + _MOST_IN_A_RUN, len(premises)) + 1):
                is_wrong = not _takes(claims[served], premises[used:end], needs)
                heappush(queue, (cost + is_wrong, -served - 1, end, used))
        elif used == len(premises):
            found: dict[Piece, WrittenClaim] = {}
            for served in range(len(claims), 0, -1):
                found |= dict.fromkeys(premises[before[served, used] : used], claims[served - 1])
                used = before[served, used]
            return found
    return {}


def _takes(claim: WrittenClaim, run: Sequence[Piece], needs: Needs) -> bool:
    use = needs.best(claim, lambda _: run, run)
    return use.follows and len(use.premises) == len(run)
