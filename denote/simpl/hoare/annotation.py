"""A Hoare derivation for reading: its substitutions carried out, as a tree or as a program."""

from typing import Final

from denote import Derivation, Layout, LimitError, Node, Part, fold
from denote.core.syntax.substitution import substitute
from denote.simpl.hoare.assertions import (
    AnnotatedWhile,
    Implies,
    Owed,
    Substituted,
    rebuilt,
    unstated,
)
from denote.simpl.hoare.backwards import CONSEQUENCE, LOGIC, triple_of
from denote.simpl.syntax import If, Seq

ASSERTION_SYMBOLS: Final = 300_000
_DEEPEST_INDENT: Final = 40


def written_out(derivation: Derivation) -> Derivation:
    """The derivation with plain assertions, and without the uses of Consequence that do nothing."""
    room = ASSERTION_SYMBOLS

    def write(node: Node, below: list[Node]) -> Node:
        nonlocal room
        if isinstance(node, Owed):
            return below[0]
        if isinstance(node, Substituted):
            replaced = substitute(below[0], below[1], node.name)
            room -= fold(replaced, lambda _, sizes: 1 + sum(sizes))
            if room < 0:
                raise LimitError(
                    "the triple is valid, but its assertions are too large to write out: "
                    f"the limit is {ASSERTION_SYMBOLS:,} symbols in all"
                )
            return replaced
        if isinstance(node, Derivation) and node.rule == CONSEQUENCE:
            needed = [each for each in below[1:] if not _is_trivial(each)]
            return needed[0] if len(needed) == 1 else node._make(node.rule, below[0], *needed)
        return rebuilt(node, below)

    written = fold(unstated(derivation), write)
    assert isinstance(written, Derivation)
    return written


def _is_trivial(premise: Node) -> bool:
    claim = premise.conclusion if isinstance(premise, Derivation) else None
    return isinstance(claim, Implies) and claim.left == claim.right


class ProgramLine(Node):
    """Fixed text and terms, in turns."""

    pieces: tuple  # type: ignore[type-arg]

    def __layout__(self) -> Layout:
        return Layout([each if isinstance(each, str) else Part(each) for each in self.pieces])


class AnnotatedProgram(Node):
    """A program with an assertion between each two commands, each on a line of its own."""

    lines: tuple  # type: ignore[type-arg]

    def __layout__(self) -> Layout:
        pieces: list[str | Part] = [piece for line in self.lines for piece in ("\n", Part(line))]
        return Layout(pieces[1:])


def annotated(derivation: Derivation) -> AnnotatedProgram:
    """The program of a derivation that is written out. Of two assertions in a row, the first
    implies the second."""
    lines: list[tuple[object, ...]] = []
    last_command = 0
    pending: list[tuple[int, Derivation | tuple[object, ...]]] = [(0, derivation)]
    while pending:
        depth, item = pending.pop()
        if isinstance(item, Derivation):
            pending += reversed([(depth + deeper, each) for deeper, each in _items(item)])
            continue
        line = ("  " * min(depth, _DEEPEST_INDENT), *item)
        if item == (";",):
            lines[last_command] += item
        elif item[0] != "{ ":
            last_command = len(lines)
            lines.append(line)
        elif [line] != lines[-1:]:
            lines.append(line)
    return AnnotatedProgram(tuple(map(ProgramLine, lines)))


def _items(node: Derivation) -> list[tuple[int, Derivation | tuple[object, ...]]]:
    """The lines and the premises of one use of a rule, each with how far it is indented."""
    triple, above = triple_of(node), [each for each in node.premises if each.rule != LOGIC]
    middle: list[tuple[int, Derivation | tuple[object, ...]]]
    match triple.command:
        case _ if node.rule == CONSEQUENCE:
            middle = [(0, above[0])]
        case Seq():
            middle = [(0, above[0]), (0, (";",)), (0, above[1])]
        case If(guard):
            middle = [(0, ("if ", guard, " then")), (1, above[0])]
            middle += (0, ("else",)), (1, above[1]), (0, ("fi",))
        case AnnotatedWhile(guard):
            middle = [(0, ("while ", guard, " do")), (1, above[0]), (0, ("od",))]
        case command:
            middle = [(0, (command,))]
    return [(0, ("{ ", triple.pre, " }")), *middle, (0, ("{ ", triple.post, " }"))]
