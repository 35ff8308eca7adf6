"""Marks written traces and derivations, line by line, against the rules of any language."""

from denote.marking.marker import mark_pieces
from denote.marking.work import read_work

__all__ = ["mark_pieces", "read_work"]
