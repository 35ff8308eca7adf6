"""The syntax that only the axiomatic style has: implication, invariants and triples."""

from denote import Node
from denote.core.notation import LOOSEST, Layout, Part
from denote.simpl.syntax import DISJUNCTION, Boolean, Command


class Implies(Boolean):
    left: Boolean
    right: Boolean

    def layout(self) -> Layout:
        return Layout([Part(self.left, DISJUNCTION), " --> ", Part(self.right)], LOOSEST)


class AnnotatedWhile(Command, notation="while {guard} invariant {invariant} do {body} od"):
    """A loop in a triple, with the line of the text on which it starts."""

    guard: Boolean
    invariant: Boolean
    body: Command
    line: int


class Triple(Node, notation="{{ {pre} }} {command} {{ {post} }}"):
    """`{ pre } command { post }`."""

    pre: Boolean
    command: Command
    post: Boolean
