"""The theorems of TAPL 3.5 about arith, and the one that its equations add."""

from typing import TYPE_CHECKING, Final

from denote import Category
from denote.arith.small_step import VARIANTS
from denote.arith.syntax import FALSE, TRUE, WRONG, If, Term
from denote.core.definition import Definition

if TYPE_CHECKING:
    from denote.proof import Theorem

BOOLEAN_TERMS: Final = Category(
    Term, "b", "a term of booleans and `if` alone", lambda b: [TRUE, FALSE, If(b, b, b)]
)


def book_theorems(definition: Definition) -> "list[Theorem]":
    from denote.proof import (
        agreement_theorems,
        step_theorems,
    )  # Not at the top, so that a run starts sooner.
    from denote.proof.wrong_theorem import ErrorsAgree

    return [
        step_theorems.Determinacy(definition),  # 3.5.4 and 3.5.14
        step_theorems.ValuesAreNormal(),  # 3.5.7
        step_theorems.Progress(  # 3.5.8
            "boolean-progress", "a normal form of booleans and `if` alone is a value", BOOLEAN_TERMS
        ),
        step_theorems.UniqueNormalForms(),  # 3.5.11
        step_theorems.Termination(),  # 3.5.12
        agreement_theorems.BigStepAgrees(definition),  # 3.5.17
        agreement_theorems.DenotationAgrees(definition),
        ErrorsAgree(  # 3.5.16
            "wrong",
            "t gets stuck iff the Wrong rules take it to `wrong`; values are the same",
            WRONG,
            VARIANTS["wrong"],
        ),
    ]
