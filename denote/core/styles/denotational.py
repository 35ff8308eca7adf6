"""Runs the denotational style: from a term's meaning to an outcome like the other styles'."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import compress
from typing import Any

from denote.core.base import limits
from denote.core.base.arguments import checked_fuel, natural
from denote.core.base.errors import ArgumentTypeError, LimitError, listing
from denote.core.denotations.endings import NoResult
from denote.core.denotations.equations import Interpretation, Wrong
from denote.core.denotations.meaning_machine import result_of
from denote.core.denotations.meanings import Environment, Fix, Function, Meaning
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import Config, Memory, Phrase
from denote.core.syntax.printing import brief, quoted
from denote.core.syntax.terms import Node, children, fold

Load = Callable[[str, object], Node]
"""From a name and what a user gave for it to the value that the rules keep in the memory."""


class Approximant:
    """A function of a memory that is defined where a loop ends in fewer than `n` rounds."""

    def __init__(self, n: int, run: Callable[[Any], Outcome[object] | None]) -> None:
        self.n, self._run = n, run

    def __call__(self, memory: Mapping[str, object] | None = None) -> Outcome[object] | None:
        """The outcome from this memory, or `None` where the approximant is undefined."""
        return self._run(memory)

    def __repr__(self) -> str:
        return f"<Approximant {self.n}>"


class Denotation:
    """The meaning of a program that uses a memory. Call it on one to get the outcome."""

    def __init__(
        self,
        style: "Denotational",
        term: Node,
        meaning: Meaning,
        fuel: int,
        reword: Callable[[Phrase, Outcome[object]], Outcome[object]],
    ) -> None:
        self._style, self._term, self._meaning = style, term, meaning
        self._fuel, self._reword = fuel, reword

    def __call__(
        self, memory: Mapping[str, object] | None = None, *, fuel: int | None = None
    ) -> Outcome[object]:
        fuel = self._fuel if fuel is None else checked_fuel(fuel)
        outcome = self._style.run(self._term, self._meaning, memory, fuel) or OutOfFuel(fuel)
        return self._reword(Config(self._term, Memory(memory)), outcome)

    def approximant(self, n: int) -> "Approximant":
        """`Γⁿ(⊥)`, if this is the least fixed point of `Γ`, as the meaning of a loop is."""
        if not isinstance(self._meaning, Fix):
            raise ArgumentTypeError("only a loop, whose meaning is a `fix`, has approximants")
        if natural(n, "an approximant's index") > limits.APPROXIMANT:
            raise LimitError(f"the index is too large: the limit is {limits.APPROXIMANT:,}")
        meaning = self._meaning.approximant(n)
        return Approximant(
            n, lambda memory: self._style.run(self._term, meaning, memory, self._fuel)
        )

    def __repr__(self) -> str:
        return f"⟦{brief(self._term)}⟧"


def outcome_of(
    term: Node, meaning: Meaning, environment: Environment, memory: Memory, fuel: int
) -> Outcome[Any] | None:
    """The outcome of a term's meaning in a memory of elements, or `None` if it is plainly `⊥`."""
    result = result_of(meaning, memory, fuel, environment)
    if not isinstance(result, NoResult):
        return _ended(term, result)
    return None if result is NoResult.BOTTOM else OutOfFuel(fuel, loops=result is NoResult.LOOPS)


def _ended(term: Node, result: object) -> Outcome[Any]:
    if isinstance(result, Wrong):
        return Stuck(term, result.reason or f"{quoted(term)} means Wrong in this memory")
    return Value(result)


class Denotational:
    """The denotational style of one language."""

    def __init__(self, interpret: Interpretation, load: Load, has_memory: bool) -> None:
        self.interpret, self._load, self._has_memory = interpret, load, has_memory

    def outcome(self, term: Node, memory: Mapping[str, object] | None, fuel: int) -> Outcome[Any]:
        meaning = self.interpret(term)
        if isinstance(meaning, Meaning):
            return self.run(term, meaning, memory, fuel) or OutOfFuel(fuel)
        if self._has_memory and callable(meaning):
            result = meaning(self.elements(memory))
            return _ended(term, Memory(result) if isinstance(result, Mapping) else result)
        if isinstance(meaning, Wrong):
            return Stuck(term, meaning.reason or partial(self._reason, term))
        return Value(meaning)

    def run(
        self, term: Node, meaning: Meaning, memory: Mapping[str, object] | None, fuel: int
    ) -> Outcome[Any] | None:
        """The outcome of a meaning in a memory, or `None` where it is plainly `⊥`."""
        return outcome_of(term, meaning, {}, self.elements(memory), fuel)

    def element(self, value: Node) -> object:
        """The element of the domains that a value means."""
        meaning = self.interpret(value)
        if isinstance(meaning, Meaning):
            return result_of(meaning, Memory(), limits.FUEL)
        return meaning(Memory()) if self._has_memory and callable(meaning) else meaning

    def elements(self, memory: Mapping[str, object] | None) -> Memory:
        """A user's memory with the meanings of its values in their place."""
        cells = Memory(memory)._cells.items()
        return Memory({
            name: cell if isinstance(cell, Function) else self.element(self._load(name, cell))
            for name, cell in cells
        })  # fmt: skip

    def _reason(self, term: Node) -> str:
        """Name the innermost part that means `Wrong`, and what its own parts mean."""

        def blame(node: Node, below: list[tuple[object, Any]]) -> tuple[object, Any]:
            meanings = [meaning for meaning, _ in below]
            meaning = self.interpret.apply(node, meanings)
            if not isinstance(meaning, Wrong):
                return meaning, None
            # An equation that hands a part's meaning on leaves the blame with that part.
            handed_on = next((fault for inner, fault in below if inner is meaning), None)
            strict = below[0][1] if below else None
            return meaning, handed_on or strict or (node, meanings)

        part, meanings = fold(term, blame)[1]
        pairs = zip(children(part), meanings, strict=True)
        own = [each[1:] for each in self.interpret.handlers if each[0] is type(part)]
        matters = [any(it is not object for it in column) for column in zip(*own, strict=True)]
        telling = compress(pairs, matters) if any(matters) else pairs
        known = [f"{quoted(child)} means {meaning}" for child, meaning in telling]
        return f"{quoted(part)} means Wrong" + (f", as {listing(known, 'and')}" if known else "")
