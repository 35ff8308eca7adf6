"""Executable programming-language semantics in several styles, proved to agree.

`denote.arith` and `denote.simpl` are the two languages. The names here are what their functions
give and raise, and what it takes to define another language.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from denote._released import keep_old_paths as _keep_old_paths
from denote.core.base import notebook as _notebook
from denote.core.base.errors import (
    ArgumentTypeError,
    ArgumentValueError,
    DefinitionError,
    DenoteError,
    LimitError,
    ParseError,
    RuleWarning,
)
from denote.core.base.limits import FUEL, GRAPH_NODES
from denote.core.denotations.equations import Equations, Wrong
from denote.core.inference.derivations import Derivation
from denote.core.inference.evaluation_contexts import EvaluationContext
from denote.core.inference.judgments import Judgment, Relation, evaluates, steps, where
from denote.core.inference.rules import Rule, Rules
from denote.core.inference.shorthand import congruence
from denote.core.reading.dialect import Dialect
from denote.core.reading.forms import Form
from denote.core.reading.tokens import Token
from denote.core.reports.calculation import Calculation
from denote.core.reports.comparison import Comparison
from denote.core.reports.explanation import Explanation
from denote.core.reports.graph import Graph
from denote.core.reports.marking import Marking
from denote.core.reports.proof import Proof, Verdict
from denote.core.statements import Confluent, NeverStuck, Theorem, WrongWhenStuck, type_safety
from denote.core.styles.denotational import Denotation
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.styles.traces import Step, Trace
from denote.core.syntax.binders import alpha_equivalent, free_identifiers
from denote.core.syntax.memory import Config, Context, Memory
from denote.core.syntax.operations import lookup, operation, update
from denote.core.syntax.patterns import Category, metavariables
from denote.core.syntax.printing import Layout, Part
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import Node, fold
from denote.language import Language
from denote.render import draw
from denote.render import notebook_html as _notebook_html
from denote.shelf import load

__version__ = "0.2.0"

_notebook.painters.append(_notebook_html)
_keep_old_paths()

if not _TYPE_CHECKING:  # A type checker would take any misspelt name for one of these.

    def __getattr__(name: str) -> object:
        """Load a language on first use, so that `import denote` is enough for `denote.arith`."""
        if name in ("arith", "simpl"):
            return _import_module(f"denote.{name}")
        raise AttributeError(f"module 'denote' has no attribute {name!r}")


__all__ = [
    "FUEL",
    "GRAPH_NODES",
    "ArgumentTypeError",
    "ArgumentValueError",
    "Calculation",
    "Category",
    "Comparison",
    "Config",
    "Confluent",
    "Context",
    "DefinitionError",
    "Denotation",
    "DenoteError",
    "Derivation",
    "Dialect",
    "Equations",
    "EvaluationContext",
    "Explanation",
    "Form",
    "Graph",
    "Judgment",
    "Language",
    "Layout",
    "LimitError",
    "Marking",
    "Memory",
    "NeverStuck",
    "Node",
    "OutOfFuel",
    "Outcome",
    "ParseError",
    "Part",
    "Proof",
    "Relation",
    "Rule",
    "RuleWarning",
    "Rules",
    "Step",
    "Stuck",
    "Theorem",
    "Token",
    "Trace",
    "Value",
    "Verdict",
    "Wrong",
    "WrongWhenStuck",
    "alpha_equivalent",
    "congruence",
    "draw",
    "evaluates",
    "fold",
    "free_identifiers",
    "load",
    "lookup",
    "metavariables",
    "operation",
    "steps",
    "substitute",
    "type_safety",
    "update",
    "where",
]
