"""The theorems about SIMPL, each with the programs that it covers."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Final

from denote.core.definitions import Definition
from denote.core.source import Source
from denote.simpl.notation import SimplReader
from denote.simpl.small_step import SMALL_STEP, Strategy
from denote.simpl.syntax import EXPRESSION_VALUES, App, Boolean, Expression, Fun, Let

if TYPE_CHECKING:
    from denote.proof import Theorem

_WITH_FUNCTIONS: Final = Let, Fun, App

# Random programs grow from the parts of these, which chance alone would rarely build.
_SAMPLES: Final = (
    "x := 0; y := 1; while x < 2 do y := y * 2 - x; x := x + 1 od",
    "if x = 0 & not y < x or false then x := 1 else y := -x fi",
    "y := fun y -> x + y; x := 2; x := y 1",
    "y := let y = x in fun x -> y; x := 2; x := y 0",
    "(fun x -> fun y -> x - y) y 1",
    "let x = -(1) in -x + x",
    "(fun x -> x 1) (let y = 0 in fun x -> y)",
    "(fun x -> fun y -> x (x y)) (fun x -> x * 2 + y) 1",
    "let x = 1 + 1 in let y = fun y -> x + y in let x = 0 in y x",
    "(fun y -> 0) ((fun x -> x x) (fun x -> x x))",
)


def _in_any_order(strategy: Strategy, definition: Definition) -> Definition:
    """The language under the rules for any order, less those that `definition` has dropped."""
    if strategy == "any":
        return definition
    dropped = {rule.name for rule in SMALL_STEP[strategy]} - {r.name for r in definition.rules}
    rules = SMALL_STEP["any"].without(*(r.name for r in SMALL_STEP["any"] if r.name in dropped))
    return replace(definition, rules=rules, equations=None, has_big_step=False)


def simpl_theorems(strategy: Strategy) -> "list[Theorem]":
    """The rules for any order have no other style, so only two theorems apply to them."""
    from denote.proof import memory  # Not at the top, so that a run starts sooner.

    samples = [SimplReader().program(Source(text)) for text in _SAMPLES]
    material = memory.Material(EXPRESSION_VALUES, samples)
    determinacy = memory.Determinacy(
        "determinacy", "a configuration has at most one successor (all programs)", material
    )
    between_styles: list[Theorem] = [
        memory.BigStepAgrees(
            "big-step", "the steps end in a result iff ⇓ gives it (all programs)", material
        ),
        memory.DenotationAgrees(
            "denotation",
            "the steps end in a result iff that is the meaning "
            "(all programs without let, fun and application)",
            material,
            without=_WITH_FUNCTIONS,
        ),
        memory.DenotationAgreesElsewhere(
            "denotation-with-functions",
            "the same, for programs with let, fun or application",
            material,
            without=_WITH_FUNCTIONS,
        ),
    ]
    church_rosser = memory.ChurchRosser(
        "church-rosser",
        "in any order, an expression in a fixed memory has at most one normal form",
        material,
        free=partial(_in_any_order, strategy),
        sorts=(Expression, Boolean),
    )
    return [determinacy, *([] if strategy == "any" else between_styles), church_rosser]
