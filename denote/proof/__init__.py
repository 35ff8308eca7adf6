"""Proves theorems about a language from the rules and equations that it runs, or refutes them.

Nothing here names a language, and Z3 is loaded only when a proof begins.
"""

from denote.core.definition import Definition
from denote.proof.agreement_theorems import BigStepAgrees, DenotationAgrees, StylesAgree
from denote.proof.prover import Theorem, prove
from denote.proof.step_theorems import Determinacy, Termination, UniqueNormalForms, ValuesAreNormal

__all__ = ["Theorem", "prove", "usual_theorems"]


def usual_theorems(definition: Definition) -> list[Theorem]:
    """The theorems that make sense for a language, given the styles that it has."""
    if definition.has_memory:
        definition.require_two_styles()
        return [StylesAgree()]
    theorems = [Determinacy(definition), ValuesAreNormal(), UniqueNormalForms(), Termination()]
    theorems += [BigStepAgrees(definition)] if definition.has_big_step else []
    return theorems + ([DenotationAgrees(definition)] if definition.equations else [])
