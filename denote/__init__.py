"""Executable programming-language semantics in several styles, proved to agree.

`denote.arith` and `denote.simpl` are the two languages. The names here are what their functions
give and raise, and what it takes to define another language.
"""

from denote.core.comparisons import Comparison
from denote.core.definitions import Dialect
from denote.core.denotational import Denotation
from denote.core.derivations import Derivation
from denote.core.equations import Equations, Wrong
from denote.core.errors import DefinitionError, DenoteError, LimitError, ParseError
from denote.core.graphs import Graph
from denote.core.memory import Config, Memory
from denote.core.operations import lookup, operation, update
from denote.core.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.patterns import Category, metavariables
from denote.core.rules import Judgment, Rule, Rules, evaluates, steps, where
from denote.core.terms import Node
from denote.core.traces import Step, Trace
from denote.language import Language

__version__ = "0.1.0"

__all__ = [
    "Category",
    "Comparison",
    "Config",
    "DefinitionError",
    "Denotation",
    "DenoteError",
    "Derivation",
    "Dialect",
    "Equations",
    "Graph",
    "Judgment",
    "Language",
    "LimitError",
    "Memory",
    "Node",
    "OutOfFuel",
    "Outcome",
    "ParseError",
    "Rule",
    "Rules",
    "Step",
    "Stuck",
    "Trace",
    "Value",
    "Wrong",
    "evaluates",
    "lookup",
    "metavariables",
    "operation",
    "steps",
    "update",
    "where",
]
