"""The syntax that only the axiomatic style has: implication, invariants and triples."""

from collections.abc import Iterable
from typing import Literal, TypeVar, cast

from denote import Layout, Node, Part
from denote.core.syntax.printing import ATOM
from denote.core.syntax.terms import fold, subterms
from denote.simpl.syntax import (
    And, Assign, Boolean, Command, Expression, Ident, Not, Or, While,
)  # fmt: skip

N = TypeVar("N", bound=Node)
Condition = Literal["entry", "preserved", "exit", "post", "assertion"]
"""What a loop owes; `post` is for a path that meets no loop, and `assertion` for an outline."""


class Implies(Boolean, notation="{left} --> {right}", precedence=6, associativity="right"):
    left: Boolean
    right: Boolean


class Iff(Boolean, notation="{left} <-> {right}", precedence=5, associativity="right"):
    left: Boolean
    right: Boolean


class Stated(Boolean, notation="{assertion}"):
    """An assertion of an outline, with the line of the text on which it stands."""

    line: int
    assertion: Boolean

    def __layout__(self) -> Layout:
        return self.assertion.__layout__()


class Before(Command, notation="{{ {stated} }} {command}"):
    stated: Stated
    command: Command


class After(Command, notation="{command} {{ {stated} }}"):
    command: Command
    stated: Stated


class AnnotatedWhile(Command, notation="while {guard} invariant {invariant} do {body} od"):
    """A loop in a triple, with the line of the text on which it starts."""

    guard: Boolean
    invariant: Boolean
    body: Command
    line: int


class Triple(Node):
    """`{ pre } command { post }`."""

    pre: Boolean
    command: Command
    post: Boolean

    def __layout__(self) -> Layout:
        pre, command, post = map(Part, self._parts())
        return Layout(["{ ", pre, " } ", command, " { ", post, " }"])


class Substituted(Boolean):
    """`assertion[value/name]`, not carried out, since that could double the size at each `if`."""

    assertion: Boolean
    value: Expression
    name: str

    def __layout__(self) -> Layout:
        assertion, value, name = Part(self.assertion, ATOM), Part(self.value), Part(self.name)
        return Layout([assertion, "[", value, "/", name, "]"])


class Owed(Boolean, notation="{assertion}"):
    """An assertion that the user wrote, with the condition that fails where it is not met."""

    assertion: Boolean
    condition: Condition
    line: int


def plain(term: Node) -> Node:
    """A command or an assertion as the other styles have it: no invariants, and no `-->`."""

    def translated(node: Node, below: list[Node]) -> Node:
        if isinstance(node, Implies):
            return Or._make(Not._make(below[0]), below[1])
        if isinstance(node, Iff):
            return Or._make(And._make(*below), And._make(*map(Not._make, below)))
        if isinstance(node, AnnotatedWhile):
            return While._make(below[0], below[2])
        return rebuilt(node, below)

    return fold(unstated(term), translated)


def unstated(term: N) -> N:
    """An outline as the triple that it proves."""

    def stripped(node: Node, below: list[Node]) -> Node:
        if isinstance(node, Stated | Before | After):
            return below[isinstance(node, Before)]
        return rebuilt(node, below)

    return cast(N, fold(term, stripped))


def rebuilt(node: Node, below: Iterable[Node]) -> Node:
    """`node` with other children."""
    fresh = iter(below)
    return node._make(*(next(fresh) if isinstance(part, Node) else part for part in node._parts()))


def identifiers(term: Node) -> list[str]:
    """All that a triple or a part of one reads or assigns, in order."""
    return sorted({part.name for part in subterms(term) if isinstance(part, Ident | Assign)})
