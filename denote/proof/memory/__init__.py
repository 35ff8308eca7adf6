"""The prover for languages with a memory. Nothing here names a language."""

from denote.proof.memory.theorems import (
    BigStepAgrees,
    ChurchRosser,
    DenotationAgrees,
    DenotationAgreesElsewhere,
    Determinacy,
    Material,
)

__all__ = [
    "BigStepAgrees",
    "ChurchRosser",
    "DenotationAgrees",
    "DenotationAgreesElsewhere",
    "Determinacy",
    "Material",
]
