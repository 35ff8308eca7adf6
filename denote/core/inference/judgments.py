"""What rules are made of: judgments, and side conditions."""

from typing import Final, Literal

from denote.core.syntax.memory import Memory, Phrase, split
from denote.core.syntax.operations import Call
from denote.core.syntax.patterns import Meta
from denote.core.syntax.printing import Layout, Part
from denote.core.syntax.terms import Node

Arrow = Literal["-->", "⇓"]
STEP: Final = "-->"
BIG_STEP: Final = "⇓"


class Judgment(Node):
    """`left --> right` or `left ⇓ right`. In a rule the two sides are patterns."""

    left: object
    arrow: Arrow
    right: object

    def __layout__(self) -> Layout:
        return Layout([Part(self.left), f" {self.arrow} ", Part(self.right)])


class Condition(Node, notation="{pattern} = {value}"):
    """A side condition: `value` is defined and has the form `pattern`."""

    pattern: object
    value: object

    def __layout__(self) -> Layout:
        if self.pattern is True:
            return Layout([Part(self.value)])
        *pieces, value = (layout := super().__layout__()).pieces
        is_term = isinstance(self.value, Node)
        return layout._replace(pieces=[*pieces, value if is_term else Part(self.value)])


Premise = Judgment | Condition


def steps(before: Phrase, after: Phrase) -> Judgment:
    """The judgment `before --> after`."""
    return Judgment(before, STEP, after)


def evaluates(program: Phrase, result: Phrase) -> Judgment:
    """The judgment `program ⇓ result`."""
    return Judgment(program, BIG_STEP, result)


def where(pattern: object, value: object) -> Condition:
    """The side condition that `value`, often a call of an operation, has the form `pattern`."""
    return Condition(pattern, value)


def flow(premise: Premise) -> tuple[object, object]:
    """What a premise is given, and the pattern that its answer must match."""
    if isinstance(premise, Judgment):
        return premise.left, premise.right
    return premise.value, premise.pattern


def has_memory(side: object) -> bool:
    """Whether one side of a judgment holds a memory."""
    memory = split(side)[1]
    return isinstance(memory, Memory | Meta | Call)
