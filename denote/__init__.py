"""Executable programming-language semantics in several styles, proved to agree.

`denote.arith` and `denote.simpl` are the two languages. The names here are what their functions
give and raise, and what it takes to define another language.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from denote.core import display as _display
from denote.core.calculations import Calculation
from denote.core.comparisons import Comparison
from denote.core.definitions import Dialect
from denote.core.denotational import Denotation
from denote.core.derivations import Derivation
from denote.core.diagnosis import Explanation
from denote.core.equations import Equations, Wrong
from denote.core.errors import DefinitionError, DenoteError, LimitError, ParseError, RuleWarning
from denote.core.graphs import Graph
from denote.core.markings import Marking
from denote.core.memory import Config, Memory
from denote.core.operations import lookup, operation, update
from denote.core.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.patterns import Category, metavariables
from denote.core.rules import Judgment, Rule, Rules, evaluates, steps, where
from denote.core.terms import Node
from denote.core.traces import Step, Trace
from denote.core.verdicts import Proof, Verdict
from denote.language import Language
from denote.render import draw
from denote.render import notebook_html as _notebook_html

__version__ = "0.1.0"

_display.painters.append(_notebook_html)

if not _TYPE_CHECKING:  # A type checker would take any misspelt name for one of these.

    def __getattr__(name: str) -> object:
        """Load a language on first use, so that `import denote` is enough for `denote.arith`."""
        if name in ("arith", "simpl"):
            return _import_module(f"denote.{name}")
        raise AttributeError(f"module 'denote' has no attribute {name!r}")


__all__ = [
    "Calculation",
    "Category",
    "Comparison",
    "Config",
    "DefinitionError",
    "Denotation",
    "DenoteError",
    "Derivation",
    "Dialect",
    "Equations",
    "Explanation",
    "Graph",
    "Judgment",
    "Language",
    "LimitError",
    "Marking",
    "Memory",
    "Node",
    "OutOfFuel",
    "Outcome",
    "ParseError",
    "Proof",
    "Rule",
    "RuleWarning",
    "Rules",
    "Step",
    "Stuck",
    "Trace",
    "Value",
    "Verdict",
    "Wrong",
    "draw",
    "evaluates",
    "lookup",
    "metavariables",
    "operation",
    "steps",
    "update",
    "where",
]
