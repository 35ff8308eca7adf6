"""arith, the language of booleans and numbers from chapter 3 of Pierce's *Types and Programming
Languages*. The functions here use the book's rules; `language` gives the same under other rules.
"""

from collections.abc import Iterable
from typing import Final, Literal

from denote import (
    FUEL, GRAPH_NODES, ArgumentValueError, Calculation, Comparison, Derivation, Explanation, Graph,
    Language, Marking, NeverStuck, OutOfFuel, Outcome, Proof, Rule, Step, Stuck, Trace, Verdict,
    Wrong,
    WrongWhenStuck,
)  # fmt: skip
from denote.arith.big_step import BIG_STEP
from denote.arith.denotational import EQUATIONS
from denote.arith.dialect import ArithDialect
from denote.arith.domains import Bool, Domain, Nat
from denote.arith.sets import consts, depth, size, terms
from denote.arith.small_step import SMALL_STEP, VARIANTS, Variant
from denote.arith.syntax import (
    BOOLEAN_TERMS, FALSE, NUMERIC_VALUES, TERMS, TRUE, VALUES, WRONG, ZERO, If, IsZero, Pred, Succ,
    Term,
)  # fmt: skip

__all__ = [
    "FALSE",
    "NUMERIC_VALUES",
    "TRUE",
    "VALUES",
    "WRONG",
    "ZERO",
    "Bool",
    "Domain",
    "If",
    "IsZero",
    "Nat",
    "Pred",
    "Succ",
    "Term",
    "Wrong",
    "calculate",
    "check",
    "compare",
    "consts",
    "depth",
    "derive",
    "equivalent",
    "evaluate",
    "explain",
    "graph",
    "interpret",
    "language",
    "normalize",
    "parse",
    "prove",
    "size",
    "step",
    "successors",
    "terms",
    "trace",
]  # fmt: skip

_BOOK: Final[Language[Term, Domain]] = Language(
    "arith",
    terms=TERMS,
    values=VALUES,
    small_step=SMALL_STEP,
    big_step=BIG_STEP,
    equations=EQUATIONS,
    dialect=ArithDialect(),
    theorems=[
        NeverStuck(  # 3.5.8
            "boolean-progress", "a normal form of booleans and `if` alone is a value", BOOLEAN_TERMS
        ),
        WrongWhenStuck(  # 3.5.16
            "wrong",
            "t gets stuck iff the Wrong rules take it to `wrong`; values are the same",
            WRONG,
            VARIANTS["wrong"],
        ),
    ],
)


def language(
    variant: Variant | None = None,
    *,
    rules: str | Iterable[Rule] = (),
    without: Iterable[str] = (),
) -> Language[Term, Domain]:
    """arith under a variant, then with `rules` (or a rule file's text), then less `without`."""
    if variant and variant not in list(VARIANTS):
        known = ", ".join(f"`{name}`" for name in VARIANTS)
        raise ArgumentValueError(f"there is no variant {variant!r}; choose one of {known}")
    base = _BOOK.with_rules(VARIANTS[variant]) if variant else _BOOK
    return base.with_rules(rules, without=without) if rules or without else base


def parse(text: str) -> Term:
    """The one term that `text` holds. `str(term)` reads back as the same term."""
    return _BOOK.parse(text)


def interpret(term: Term) -> Domain:
    """The term's meaning: `Bool(b)`, `Nat(n)` or `Wrong()`."""
    return _BOOK.interpret(term)


def evaluate(term: Term, *, fuel: int = FUEL) -> Outcome[Term]:
    """The big-step outcome."""
    return _BOOK.evaluate(term, fuel=fuel)


def derive(term: Term, *, fuel: int = FUEL) -> Derivation | Stuck | OutOfFuel:
    """The big-step derivation, or the reason why there is none."""
    return _BOOK.derive(term, fuel=fuel)


def step(term: Term, *, fuel: int = FUEL) -> Step | None:
    """The next small step with its derivation, or `None` for a normal form."""
    return _BOOK.step(term, fuel=fuel)


def successors(term: Term, *, fuel: int = FUEL) -> tuple[Step, ...]:
    """A step to each term that can come next."""
    return _BOOK.successors(term, fuel=fuel)


def trace(term: Term, *, fuel: int = FUEL) -> Trace[Term]:
    """The small steps, lazily."""
    return _BOOK.trace(term, fuel=fuel)


def normalize(term: Term, *, fuel: int = FUEL) -> Outcome[Term]:
    """The small-step outcome."""
    return _BOOK.normalize(term, fuel=fuel)


def compare(term: Term, *, fuel: int = FUEL) -> Comparison[Term]:
    """The outcomes of all three styles, and whether they agree."""
    return _BOOK.compare(term, fuel=fuel)


def graph(term: Term, *, max_nodes: int = GRAPH_NODES, fuel: int = FUEL) -> Graph:
    """All that the term can reach."""
    return _BOOK.graph(term, max_nodes=max_nodes, fuel=fuel)


def explain(term: Term, *, fuel: int = FUEL) -> Explanation | None:
    """Why the term gets stuck, or `None` if it does not."""
    return _BOOK.explain(term, fuel=fuel)


def calculate(term: Term) -> Calculation:
    """How the equations give the term its meaning."""
    return _BOOK.calculate(term)


def check(
    work: str, *, goal: Term | None = None, kind: Literal["trace", "step", "big-step"] | None = None
) -> Marking:
    """Mark written work. It must start from `goal`, and be of `kind`, if given."""
    return _BOOK.check(work, goal=goal, kind=kind)


def prove() -> Proof:
    """A verdict on each of the eight theorems."""
    return _BOOK.prove()


def equivalent(left: Term | str, right: Term | str) -> Verdict:
    """Whether two terms mean the same, whatever stands for `t`, `v` and `nv` in them."""
    return _BOOK.equivalent(left, right)
