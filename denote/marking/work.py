"""Written work as data: who claims what, on which line, from which premises."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from denote.core.base.errors import ParseError
from denote.core.base.graphs import reachable
from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP, Relation, RelationKind
from denote.core.reading.source import Source
from denote.core.syntax.memory import Config, Context, Memory, Phrase, term_of
from denote.core.syntax.terms import Node


class Entry(Relation, notation="{name}:{value} ∈ {context}", gives=["value"]):
    """A rule's `lookup` in a context, written out. It stands as an optional premise."""

    name: str
    value: Node
    context: Context

    def held(self) -> list[Any]:
        """What the context really has for the name, if anything."""
        return [self.context._cells[self.name]] if self.name in self.context._cells else []


class Side(NamedTuple):
    """A phrase as it was written. Its `text` is without the names of rules.

    A lone name such as `σ` may be an identifier, or else stand for the memory `as_memory`.
    The names of memories that no line defines are `undefined`.
    """

    phrase: Phrase
    names: tuple[str, ...]
    text: Source
    as_memory: Memory | None = None
    undefined: tuple[Source, ...] = ()

    @property
    def start(self) -> int:
        return self.text.start

    @property
    def line(self) -> int:
        return self.text.line_number(self.text.start)


class WrittenClaim:
    """A step of a trace or a line of a derivation. `Memories` fills in its two sides."""

    left: Phrase
    right: Phrase

    def __init__(self, arrow: RelationKind, written: Side) -> None:
        self.arrow: RelationKind = arrow
        self.written, self.line, self.names = written, written.line, written.names
        self.premises: list[WrittenClaim] = []
        self.has_bar = False
        self.unsure_names: dict[str, ParseError] = {}
        """Those of its names that may be meant for another claim."""

    def tree(self) -> "list[WrittenClaim]":
        """This claim and all that it rests on, each before its premises."""
        return reachable([self], lambda claim: claim.premises)


@dataclass(eq=False)
class Piece:
    """A phrase and the arrows that lead on from it. A blank line is before one that is `parted`.

    `indent` is `None` where it says nothing, as in a tree with bars.
    """

    written: Side
    parted: bool
    indent: int | None = None
    claims: list[WrittenClaim] = field(default_factory=list)
    start: Phrase = field(init=False)

    @property
    def line(self) -> int:
        return self.written.line

    @property
    def end(self) -> Phrase:
        return self.claims[-1].right if self.claims else self.start

    @property
    def is_evaluation(self) -> bool:
        return bool(self.claims) and self.claims[0].arrow != STEP

    @property
    def is_derivation(self) -> bool:
        return len(self.claims) == 1 and (
            self.is_evaluation or self.claims[0].has_bar or bool(self.claims[0].premises)
        )


Conclusions = Mapping[Piece, WrittenClaim]
"""For each piece that is a premise, what it is a premise of."""

Rows = list[tuple[list[Piece], list[WrittenClaim]]]
"""Rows of premises in a tree, from the top, each with the claims below it."""


class Doubt(NamedTuple):
    """A mistake on `line`, or on any if that is `None`, may only come from how the text was read.

    There is no doubt once the rules find a place for `piece`.
    """

    line: int | None
    error: ParseError
    piece: Piece | None = None


@dataclass
class Draft:
    """One way to read a text. The places of the `loose` pieces are only a guess.

    A piece under a line with several judgments has those as its `choices`. A draft that
    `is_fallback` takes no bare word for a rule's name, and counts only if it has no mistakes.
    """

    pieces: list[Piece] = field(default_factory=list)
    conclusions: dict[Piece, WrittenClaim] = field(default_factory=dict)
    loose: set[Piece] = field(default_factory=set)
    doubts: list[Doubt] = field(default_factory=list)
    choices: dict[Piece, list[Piece]] = field(default_factory=dict)
    shifted: Rows = field(default_factory=list)
    """The rows whose columns may be off."""
    cramped: Rows = field(default_factory=list)
    """The rows of a tree that looks tidy, but may have had its runs of spaces shortened."""
    undefined: list[Source] = field(default_factory=list)
    """The names of memories that definitions use, and none defines."""
    is_fallback: bool = False
    guess: ParseError | None = None
    """Why there is no verdict, if this is the best reading."""
    read: Callable[[Source], Side] = field(init=False)
    read_context: Callable[[Source], Memory] = field(init=False)

    def owners(self) -> dict[WrittenClaim, Piece]:
        return {claim: piece for piece in self.pieces for claim in piece.claims}

    def extend(self, other: "Draft") -> None:
        self.pieces += other.pieces
        self.conclusions |= other.conclusions
        self.loose |= other.loose
        self.doubts += other.doubts
        self.choices |= other.choices
        self.shifted += other.shifted
        self.cramped += other.cramped


class Memories:
    """Puts in the memories that were left out. Work that names none starts from `first`."""

    def __init__(self, definition: Definition, first: Memory | None) -> None:
        self.definition, self._first = definition, first or Memory()
        self.has_first = first is not None
        results = (rule.conclusion.right for rule in definition.rules.concluding(BIG_STEP))
        self._results_are_bare = not any(isinstance(result, Config) for result in results)
        self._with_values = tuple(
            cls.__mro__[1]
            for cls in map(type, definition.values._forms)
            if definition.endings.get(cls) is not Memory
        )

    def assembled(self, pieces: list[Piece], conclusions: Conclusions) -> list[Piece]:
        """The pieces that are no premises, each with its own premises and memories in place."""
        above: dict[WrittenClaim, list[Piece]] = {}
        for piece in pieces:
            if piece in conclusions:
                above.setdefault(conclusions[piece], []).append(piece)
        roots = [piece for piece in pieces if piece not in conclusions]
        pending: list[tuple[Piece, WrittenClaim | None]] = [(root, None) for root in roots]
        while pending:
            piece, conclusion = pending.pop()
            self.fill(piece, conclusion)
            for claim in piece.claims:
                claim.premises = [premise.claims[0] for premise in above.get(claim, ())]
                pending += ((premise, claim) for premise in above.get(claim, ()))
        return roots

    def fill(self, piece: Piece, conclusion: WrittenClaim | None) -> None:
        left = piece.start = self._with_memory(
            piece.written.phrase, conclusion.left if conclusion else None
        )
        for claim in piece.claims:
            is_judgment = conclusion or claim.has_bar or claim.arrow != STEP
            claim.line = piece.line if is_judgment else claim.written.line
            claim.left, claim.right = left, self.right(left, claim)
            left = claim.right

    def right(self, left: Phrase, claim: WrittenClaim) -> Phrase:
        written = claim.written
        if isinstance(left, Relation):
            return written.phrase
        if written.as_memory is not None and not isinstance(term_of(left), self._with_values):
            return written.as_memory
        return (self._with_memory if claim.arrow == STEP else self._as_result)(written.phrase, left)

    def _with_memory(self, phrase: Phrase, around: Phrase | None) -> Phrase:
        if not self.definition.has_memory or isinstance(phrase, Config | Memory | Relation):
            return phrase
        return Config(phrase, around.memory if isinstance(around, Config) else self._first)

    def _as_result(self, phrase: Phrase, left: Phrase | None) -> Phrase:
        """`5` for `(5, m)`, where `m` is the memory that the evaluation started from."""
        if self._results_are_bare and isinstance(phrase, Config) and isinstance(left, Config):
            before, after = map(self.definition.canonical, (left.memory, phrase.memory))
            if before == after and phrase.term in self.definition.values:
                return phrase.term
        return phrase
