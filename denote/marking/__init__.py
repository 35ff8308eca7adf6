"""Marks written traces and derivations, line by line, against the rules of any language."""

from denote.marking.layouts import mark
from denote.marking.reading.drafts import Work

__all__ = ["Work", "mark"]
