"""Written work as data: who claims what, on which line, from which premises."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from typing import Final

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP, Arrow
from denote.core.reading.source import Source
from denote.core.syntax.memory import Config, Memory, Phrase
from denote.marking.scanning import Gap, Sign, gaps
from denote.marking.sides import Side, SideReader, follows_blank_line

_TAB: Final = 4


@dataclass(eq=False)
class Claim:
    """A step of a trace or a line of a derivation, with the memories that were left out."""

    line: int
    left: Phrase
    arrow: Arrow
    right: Phrase
    names: tuple[str, ...]
    premises: list["Claim"] = field(default_factory=list)


@dataclass
class Piece:
    """A phrase and the arrows that lead on from it. A blank line is before one that is `parted`."""

    line: int
    start: Phrase
    parted: bool
    claims: list[Claim] = field(default_factory=list)

    @property
    def end(self) -> Phrase:
        return self.claims[-1].right if self.claims else self.start

    @property
    def is_evaluation(self) -> bool:
        return bool(self.claims) and self.claims[0].arrow == BIG_STEP

    @property
    def is_derivation(self) -> bool:
        return self.is_evaluation or (len(self.claims) == 1 and bool(self.claims[0].premises))


def read_work(definition: Definition, source: Source, memory: Memory | None) -> list[Piece]:
    """The traces and derivations of a text. One that names no memory starts from `memory`."""
    return _WorkReader(definition, source, memory or Memory()).read()


class _WorkReader:
    def __init__(self, definition: Definition, source: Source, memory: Memory) -> None:
        self.definition, self.source, self.memory = definition, source, memory
        self.line_starts = [0, *(found.end() for found in re.finditer("\n", source.code))]
        results = (rule.conclusion.right for rule in definition.rules.concluding(BIG_STEP))
        self.results_are_bare = not any(isinstance(result, Config) for result in results)
        self.pieces: list[Piece] = []
        self.open: list[tuple[int, Piece]] = []  # From a conclusion to its innermost premise.

    def read(self) -> list[Piece]:
        reader = SideReader(self.definition)
        for gap in gaps(self.definition, self.source):
            self.refuse_empty(gap)
            sides = reader.sides(gap)
            if gap.before:
                self.link(gap.before, sides.pop(0))
            for side in sides:
                self.begin(side, has_arrow=side is sides[-1] and gap.after is not None)
        return self.pieces

    def refuse_empty(self, gap: Gap) -> None:
        if gap.before and gap.lines and str(gap.lines[0]).startswith("*"):
            if self.source.code[gap.lines[0].start - 1].isspace():
                return
            raise self.source.error(gap.before.start, "write each step with an arrow of its own")
        if gap.lines:
            return
        if gap.before:
            raise self.source.error(gap.before.start, "expected something after this arrow")
        if gap.after:
            raise self.source.error(gap.after.start, "expected a program before this arrow")
        what = "has only comments" if self.source.text.strip() else "is empty"
        raise self.source.error(0, f"expected a trace or a derivation, but the text {what}")

    def line(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset)

    def column(self, offset: int) -> int:
        start = self.line_starts[self.line(offset) - 1]
        return len(self.source.code[start:offset].expandtabs(_TAB))

    def begin(self, side: Side, *, has_arrow: bool) -> None:
        """Start a piece of work, or a premise of the nearest line that is indented less."""
        if side.names:
            message = "a rule's name goes at the end of its step, not before the arrow"
            raise self.source.error(side.start, message)
        indent, parted = self.column(side.start), follows_blank_line(self.source.code, side.start)
        while self.open and (self.open[-1][0] >= indent or not self.open[-1][1].claims):
            self.open.pop()
        if self.pieces and not parted and not (has_arrow and self.pieces[-1].claims):
            message = "expected an arrow before this line"
            if self.open or self.pieces[-1].is_derivation:
                message = "expected a judgment, with an arrow; side conditions are not written"
            raise self.source.error(side.start, message)
        if not has_arrow:
            self.open.clear()
        around = self.open[-1][1].claims[-1].left if self.open else None
        piece = Piece(self.line(side.start), self.with_memory(side.phrase, around), parted)
        if not self.open:
            self.pieces.append(piece)
        self.open.append((indent, piece))

    def link(self, sign: Sign, side: Side) -> None:
        """Add a claim that leads on from the last phrase."""
        if len(self.open) > 1 and self.open[-1][1].claims:
            # A trace may go on below the derivation of one of its steps.
            if self.column(sign.start) > self.open[1][0]:
                raise self.source.error(sign.start, "a second arrow; a premise is one judgment")
            del self.open[1:]
        piece = self.open[-1][1]
        if piece.claims and (piece.is_evaluation or sign.arrow == BIG_STEP):
            message = "a second arrow; a judgment with `⇓` has a line of its own"
            raise self.source.error(sign.start, message)
        is_premise = len(self.open) > 1
        line = piece.line if is_premise or sign.arrow == BIG_STEP else self.line(side.start)
        complete = self.with_memory if sign.arrow == STEP else self.as_result
        claim = Claim(line, piece.end, sign.arrow, complete(side.phrase, piece.end), side.names)
        piece.claims.append(claim)
        if is_premise:
            self.open[-2][1].claims[-1].premises.append(claim)

    def with_memory(self, phrase: Phrase, around: Phrase | None) -> Phrase:
        if not self.definition.has_memory or isinstance(phrase, Config | Memory):
            return phrase
        return Config(phrase, around.memory if isinstance(around, Config) else self.memory)

    def as_result(self, phrase: Phrase, left: Phrase) -> Phrase:
        """`5` for `(5, m)`, where `m` is the memory that the evaluation started from."""
        if self.results_are_bare and isinstance(phrase, Config) and isinstance(left, Config):
            before, after = map(self.definition.canonical, (left.memory, phrase.memory))
            if before == after and phrase.term in self.definition.values:
                return phrase.term
        return phrase
