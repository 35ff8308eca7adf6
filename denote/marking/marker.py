"""Goes through the pieces of some work, and sums up."""

from collections.abc import Iterator, Sequence
from copy import copy
from operator import attrgetter
from typing import Final, cast

from denote.core.definition import Definition
from denote.core.inference.judgments import Relation
from denote.core.reports.marking import Kind, Marking, Mistake
from denote.core.syntax.memory import Config, Memory, Phrase, join, term_of
from denote.core.syntax.terms import Node, replace_at
from denote.marking.citations import citations
from denote.marking.differences import contrast, shown
from denote.marking.instances import same
from denote.marking.trees import Trees
from denote.marking.work import Entry, Piece, WrittenClaim

_KINDS: Final[dict[Kind, str]] = {
    "trace": "a trace",
    "step": "the derivation of one step",
    "big-step": "a derivation with `⇓`",
}


def mark_pieces(
    definition: Definition,
    pieces: Sequence[Piece],
    goal: Node | None,
    memory: Memory | None,
    kind: Kind | None,
) -> Marking:
    """The worst verdict on any piece. Each must fit `goal`, `memory` and `kind`, if given."""
    marker = _Marker(definition)
    errors: list[Mistake] = []
    notes: list[str] = []
    marker.trees.cited = citations(definition, pieces)
    lemmas = set(marker.trees.cited.values())
    for run in marker.runs(pieces):
        if isinstance(run[0].start, Entry):
            message = marker.trees.fault(run[0].claims[0])
            errors.append(Mistake(run[0].line, message or "no rule asks for this side condition"))
            continue
        if lemmas.intersection(run[0].claims):  # It is a part of other work, and has no goal.
            errors += marker.mistakes(run, run[0].start, as_tree=True)
            continue
        kinds = _kinds(run)
        if kind and kind not in kinds:
            message = f"expected {_KINDS[kind]}, but found {_KINDS[kinds[0]]}"
            errors.append(Mistake(run[0].line, message))
            continue
        start = _start(run[0].start, goal, memory)
        errors += marker.mistakes(run, start, as_tree=kind == "step")
        if not errors and (kind or kinds[0]) == "trace":
            notes += marker.unfinished(run[-1])
    if errors:
        return Marking("incorrect", tuple(sorted(errors, key=attrgetter("line"))))
    if notes:
        return Marking("incomplete", note=notes[0])
    if len(pieces) == 1 and not pieces[0].claims:
        term = shown(term_of(pieces[0].start))
        return Marking("correct", note=f"no step is written, and {term} has none")
    return Marking("correct")


def _kinds(run: Sequence[Piece]) -> list[Kind]:
    """What some work can be taken for, the likeliest first."""
    if run[0].is_evaluation:
        return ["big-step"]
    if len(run) > 1 or len(run[0].claims) != 1:
        return ["trace"]
    return ["step", "trace"] if run[0].is_derivation else ["trace", "step"]


def _start(written: Phrase, goal: Node | None, memory: Memory | None) -> Phrase:
    """Where the work should start."""
    if isinstance(goal, Relation):
        return cast(Phrase, goal._asked)
    if isinstance(written, Relation) and goal and written._focus is not None:
        return cast(Phrase, replace_at(written, (written._focus,), goal))
    if isinstance(written, Config):
        return Config(goal or written.term, written.memory if memory is None else memory)
    return written if goal is None else join(goal, memory)


class _Marker:
    def __init__(self, definition: Definition) -> None:
        self.definition, self.trees = definition, Trees(definition)
        self.steps = self.trees.steps
        self.meant: list[Phrase] = []
        """What the last line should have said, if it was wrong. The next may go on from there."""

    def runs(self, pieces: Sequence[Piece]) -> list[list[Piece]]:
        """The pieces, with those together that make one trace by repeating where they left off."""
        runs: list[list[Piece]] = []
        for piece in pieces:
            if runs and self._goes_on(runs[-1][-1], piece):
                runs[-1].append(piece)
            else:
                runs.append([piece])
        return runs

    def _goes_on(self, last: Piece, piece: Piece) -> bool:
        if last.is_evaluation or piece.is_evaluation:
            return False
        if same(self.definition, last.end, piece.start):
            return True
        return not (piece.parted or last.is_derivation) and bool(self.steps.following(last.end))

    def mistakes(self, run: Sequence[Piece], start: Phrase, *, as_tree: bool) -> Iterator[Mistake]:
        self.meant, reached = [], start
        for piece in run:
            if not any(same(self.definition, piece.start, it) for it in (reached, *self.meant)):
                what = (
                    "wrong start" if piece is run[0] else "this does not go on from the last step"
                )
                yield Mistake(piece.line, f"{what}: {contrast(reached, piece.start)}")
                self.meant = [reached]
            for claim in piece.claims:
                if as_tree or claim.has_bar or claim.premises or piece.is_evaluation:
                    yield from self._tree(claim)
                elif message := self._step(claim):
                    yield Mistake(claim.line, message)
            reached = piece.end

    def _tree(self, claim: WrittenClaim) -> Iterator[Mistake]:
        found = list(self.trees.mistakes(claim))
        if claim in self.trees.wrong:
            for left in self.meant:
                mended = copy(claim)
                mended.left = left
                found = min(found, list(self.trees.mistakes(mended)), key=len)
        yield from found
        self.meant = self.trees.wrong.get(claim, [])

    def _step(self, claim: WrittenClaim) -> str | None:
        befores, self.meant = (claim.left, *self.meant), []
        taken = filter(None, (self.steps.taken(before, claim.right) for before in befores))
        complaints = [self.steps.misnamed(step, claim.names) for step in taken]
        if complaints:
            return complaints[0] if all(complaints) else None
        self.meant = [step.after for step in self.steps.following(claim.left)]
        return self.steps.slip(claim.left, claim.right)

    def unfinished(self, piece: Piece) -> Iterator[str]:
        if steps := self.steps.following(piece.end):
            line = piece.claims[-1].line if piece.claims else piece.line
            yield (
                f"the trace stops on line {line}, "
                f"but {shown(term_of(piece.end))} can still step, by {steps[0].rules[-1]}"
            )
