"""Proves theorems about a language from the rules and equations that it runs, or refutes them.

Nothing here names a language, and Z3 is loaded only when a proof begins.
"""

from denote.core.definitions import Definition
from denote.core.equations import Wrong
from denote.proof.agreement import StylesAgree
from denote.proof.prover import Theorem, prove
from denote.proof.theorems import (
    BigStepAgrees,
    DenotationAgrees,
    Determinacy,
    Termination,
    UniqueNormalForms,
    ValuesAreNormal,
)

__all__ = ["Theorem", "prove", "usual_theorems"]


def usual_theorems(definition: Definition) -> list[Theorem]:
    """The theorems that make sense for a language, given the styles that it has."""
    if definition.has_memory:
        return [StylesAgree()]
    theorems: list[Theorem] = [Determinacy(), ValuesAreNormal(), UniqueNormalForms(), Termination()]
    theorems += [BigStepAgrees()] if definition.has_big_step else []
    if definition.equations:
        theorems.append(DenotationAgrees(has_wrong=Wrong in definition.equations._domains))
    return theorems
