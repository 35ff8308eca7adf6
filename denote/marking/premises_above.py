"""Finds premises above their conclusion, as on slides, or where a tree's columns do not tell."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from denote.core.syntax.memory import Phrase, term_of
from denote.marking.needs import MOST_NEAR, MOST_PREMISES, Needs
from denote.marking.work import Conclusions, Draft, Piece, WrittenClaim


class Gatherer:
    """If it `is_downwards`, it looks below each conclusion instead."""

    def __init__(self, draft: Draft, needs: Needs, *, is_downwards: bool = False) -> None:
        self._parted = [piece.parted for piece in draft.pieces]
        if is_downwards:
            draft = replace(draft, pieces=draft.pieces[::-1])
            self._parted = [False, *self._parted[:0:-1]]
        self._draft, self._needs, self._owner = draft, needs, draft.owners()
        self._order = {piece: index for index, piece in enumerate(draft.pieces)}
        self._canonical = needs.trees.definition.canonical
        self._has_taken_back = False

    def gathered(self, written: Conclusions) -> Iterator[tuple[Conclusions, Collection[Piece]]]:
        """Each judgment with the premises that it lacks, and the pieces that have a sure place.

        A premise that two judgments need goes first to the nearer, and then to the other.
        """
        yield self._gathered(written, may_take_back=True)
        if self._has_taken_back:
            yield self._gathered(written, may_take_back=False)

    def _gathered(
        self, written: Conclusions, *, may_take_back: bool
    ) -> tuple[Conclusions, Collection[Piece]]:
        upside_down = [
            tree for tree in self._outlines(written) if self._is_mostly_wrong(tree, written)
        ]
        while True:
            freed = self._draft.loose.union(*upside_down)
            kept = {piece: claim for piece, claim in written.items() if piece not in freed}
            found = self._only_adjacent(self._taken(kept, may_take_back=may_take_back), kept)
            roots = self._roots(found)
            # An indented line that is no part of the same tree either way is an extra premise.
            whole = [tree for tree in upside_down if len({roots[piece] for piece in tree}) == 1]
            if len(whole) == len(upside_down):
                guesses = {piece: written[piece] for piece in self._draft.loose if piece in written}
                return {**guesses, **found}, found.keys()
            upside_down = whole

    def _roots(self, conclusions: Conclusions) -> dict[Piece, Piece]:
        roots: dict[Piece, Piece] = {}
        for piece in self._draft.pieces:
            way = [piece]
            while way[-1] in conclusions and way[-1] not in roots:
                way.append(self._owner[conclusions[way[-1]]])
            roots.update(dict.fromkeys(way, roots.get(way[-1], way[-1])))
        return roots

    def _outlines(self, conclusions: Conclusions) -> list[list[Piece]]:
        trees: dict[Piece, list[Piece]] = {}
        for piece, root in self._roots(conclusions).items():
            trees.setdefault(root, []).append(piece)
        return [
            it
            for root, it in trees.items()
            if root.indent is not None and len(root.claims) == 1 < len(it)
        ]

    def _is_mostly_wrong(self, tree: list[Piece], conclusions: Conclusions) -> bool:
        (root,) = self._needs.memories.assembled(tree, conclusions)
        mistakes = list(self._needs.trees.mistakes(root.claims[0]))
        return 2 * len(mistakes) >= sum(bool(piece.claims[0].premises) for piece in tree)

    def _taken(self, kept: Conclusions, *, may_take_back: bool) -> dict[Piece, WrittenClaim]:
        """From the last line up, each takes the nearest that fit, which leaves most for others."""
        needs, place = self._needs, self._order.__getitem__
        needs.memories.assembled(self._draft.pieces, kept)
        judgments = [piece for piece in self._draft.pieces if len(piece.claims) == 1]
        free: dict[Phrase, list[Piece]] = {}
        for piece in (each for each in judgments if each not in kept):
            free.setdefault(self._canonical(piece.written.phrase), []).append(piece)
        found, given = dict(kept), dict[WrittenClaim, list[Piece]]()
        for piece, claim in kept.items():
            given.setdefault(claim, []).append(piece)

        def nearest(piece: Piece, lent: Sequence[Piece], asked: Phrase) -> Sequence[Piece]:
            above = []
            for key in {self._canonical(asked), self._canonical(term_of(asked))} & free.keys():
                end = bisect_left(free[key], place(piece), key=place)
                above += free[key][max(end - MOST_PREMISES, 0) : end]
            above.sort(key=place, reverse=True)
            return *given.get(piece.claims[0], ())[:MOST_PREMISES], *above, *lent

        # A judgment that follows as it is, such as `1 ⇓ 1`, only takes what no other needs.
        content: list[Piece] = []
        for is_needy, pieces in (True, judgments[::-1]), (False, content):
            for piece in pieces:
                needs.memories.fill(piece, found.get(piece))
                if is_needy and needs.follows(claim := piece.claims[0], given.get(claim, ())):
                    if claim not in given:
                        content.append(piece)
                    continue
                above = self._draft.pieces[max(place(piece) - MOST_NEAR, 0) : place(piece)]
                near = [*given.get(piece.claims[0], ()), *reversed(above)]
                use = needs.best(piece.claims[0], partial(nearest, piece, ()), near)
                lent = [it for it in near if it in found and it not in kept]
                if may_take_back and is_needy and lent and not use.follows:
                    other = needs.best(piece.claims[0], partial(nearest, piece, lent), near)
                    use = other if other.follows else use
                    self._has_taken_back |= other.follows
                for premise in (it for it in use.premises if it not in kept):
                    if premise not in found:
                        alike = free[self._canonical(premise.written.phrase)]
                        del alike[bisect_left(alike, place(premise), key=place)]
                    found[premise] = piece.claims[0]
        return found

    def _only_adjacent(self, found: Conclusions, kept: Conclusions) -> dict[Piece, WrittenClaim]:
        """Across a blank line, a premise must not have other work between it and its conclusion."""
        pieces, loose, order = self._draft.pieces, self._draft.loose, self._order
        roots = [0, *accumulate(piece not in found and piece not in loose for piece in pieces)]
        blanks = [0, *accumulate(self._parted)]

        def is_cut_off(premise: Piece) -> bool:
            top, bottom = order[premise] + 1, order[self._owner[found[premise]]]
            return roots[bottom] > roots[top] and blanks[bottom + 1] > blanks[top]

        return {
            piece: claim for piece, claim in found.items() if piece in kept or not is_cut_off(piece)
        }
