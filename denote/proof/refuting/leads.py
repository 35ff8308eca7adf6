"""What a failed proof tells the search for a counterexample."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node

ModelRow = tuple[Mapping[Meta, object], Mapping[str, object]]
"""A term for some metavariables, and an element for some names in the memory.

An element is an `int`, a `bool` or the class `Function`. Where a model says only what the meaning
of a metavariable gives, that element stands in the place of a term.
"""


class Leads(NamedTuple):
    """Terms to try, the constructors whose cases are open, the integers in the solver's models,
    and a row for each open case."""

    terms: Sequence[Node] = ()
    constructors: Sequence[type[Node]] = ()
    numbers: Sequence[int] = ()
    rows: Sequence[ModelRow] = ()
