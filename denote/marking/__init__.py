"""Marks written traces and derivations, line by line, against the rules of any language."""

from denote.core.definitions import Definition
from denote.core.markings import Marking
from denote.core.memory import Memory
from denote.core.source import Source
from denote.core.terms import Node
from denote.marking.verdict import mark_pieces
from denote.marking.work import read_work

__all__ = ["mark", "mark_pieces", "read_work"]


def mark(
    definition: Definition, source: Source, goal: Node | None, memory: Memory | None
) -> Marking:
    """The verdict on the work in `source`, which must start from `goal` and `memory` if given."""
    return mark_pieces(definition, read_work(definition, source, memory), goal, memory)
