"""SIMPL, an imperative language with memory, loops and functions by value or by name.

A memory is any mapping from names to integers and `Fun`s, and is empty if left out.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal, TypeVar

import denote
from denote import (
    FUEL, GRAPH_NODES, ArgumentTypeError, ArgumentValueError, Calculation, Comparison, Config,
    Confluent, Denotation, Derivation, Explanation, Graph, Language, Marking, Memory, OutOfFuel,
    Outcome, Proof, Step, Stuck, Trace, Verdict,
)  # fmt: skip
from denote.simpl.big_step import BIG_STEP
from denote.simpl.denotational import EQUATIONS
from denote.simpl.dialect import SimplDialect
from denote.simpl.hoare.verification import TIMEOUT, Verification
from denote.simpl.small_step import SMALL_STEP, Strategy
from denote.simpl.syntax import (
    EXPRESSION_VALUES, FALSE, SKIP, TERMS, TRUE, VALUES, And, App, Assign, Boolean, Command,
    Expression, Fun, Ident, If, Let, Neg, Not, Num, Op, Or, Rel, Seq, Skip, Term, Truth, While,
)  # fmt: skip

__all__ = [
    "EXPRESSION_VALUES",
    "FALSE",
    "SKIP",
    "TRUE",
    "And",
    "App",
    "Assign",
    "Boolean",
    "Command",
    "Expression",
    "Fun",
    "Ident",
    "If",
    "Let",
    "Neg",
    "Not",
    "Num",
    "Op",
    "Or",
    "Rel",
    "Seq",
    "Skip",
    "Term",
    "Truth",
    "Verification",
    "While",
    "alpha_equivalent",
    "approximant",
    "calculate",
    "check",
    "common_reduct",
    "compare",
    "derive",
    "equivalent",
    "evaluate",
    "explain",
    "free_identifiers",
    "graph",
    "interpret",
    "language",
    "normalize",
    "parse",
    "parse_memory",
    "prove",
    "step",
    "substitute",
    "successors",
    "trace",
    "verify",
]  # fmt: skip

_Entries = Mapping[str, object] | None
_Simpl = Language[Term, Denotation, Memory]


_Checked = TypeVar("_Checked")

_CHURCH_ROSSER = Confluent(
    "church-rosser",
    "in any order, an expression in a fixed memory has at most one normal form",
    SMALL_STEP["any"],
    (Expression, Boolean),
)


def _define(strategy: Strategy) -> _Simpl:
    return Language(
        "SIMPL in any order" if strategy == "any" else "SIMPL",
        terms=TERMS,
        values=VALUES,
        small_step=SMALL_STEP[strategy],
        big_step=BIG_STEP.get(strategy),
        equations=EQUATIONS.get(strategy),
        dialect=SimplDialect(),
        theorems=[_CHURCH_ROSSER],
    )


# Each has a name here, by which it is pickled.
_BY_VALUE, _BY_NAME, _IN_ANY_ORDER = _define("value"), _define("name"), _define("any")
_LANGUAGES = {"value": _BY_VALUE, "name": _BY_NAME, "any": _IN_ANY_ORDER}


def language(strategy: Strategy = "value", *, without: Iterable[str] = ()) -> _Simpl:
    """SIMPL under a strategy, less the rules named in `without`."""
    if strategy not in list(_LANGUAGES):
        raise ArgumentValueError(
            f"there is no strategy {strategy!r}; choose `value`, `name` or `any`"
        )
    return _LANGUAGES[strategy].with_rules(without=without) if without else _LANGUAGES[strategy]


def _checked(value: object, sort: type[_Checked]) -> _Checked:
    if not isinstance(value, sort):
        wanted = "str" if sort is str else f"denote.simpl.{sort.__name__}"
        raise ArgumentTypeError(f"expected a {wanted}, not {type(value).__name__}")
    return value


def parse(text: str) -> Term:
    """The program that `text` holds. `str(term)` reads back as the same term."""
    return language().parse(text)


def parse_memory(text: str) -> Memory:
    """The memory that `text` holds, as in `{x -> 7, y -> -2}`."""
    return language().parse_memory(text)


def substitute(term: Term, value: Term, name: str) -> Expression:
    """`term[value/name]`. A binder is renamed only if it would capture a name in `value`."""
    return denote.substitute(
        _checked(term, Expression), _checked(value, Expression), _checked(name, str)
    )


def free_identifiers(term: Term) -> frozenset[str]:
    """The identifiers that a term reads from the memory."""
    return denote.free_identifiers(_checked(term, Term))


def alpha_equivalent(first: Term, second: Term) -> bool:
    """Whether two terms are equal up to the names of their binders."""
    first, second = _checked(first, Term), _checked(second, Term)
    return denote.alpha_equivalent(first, second)


def interpret(term: Term, *, strategy: Strategy = "value", fuel: int = FUEL) -> Denotation:
    """The term's meaning, a function from a memory to an outcome."""
    return language(strategy).interpret(term, fuel=fuel)


def approximant(
    loop: Term, n: int, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Callable[..., Outcome[object] | None]:
    """`Γⁿ(⊥)` for a loop: a function from a memory to an outcome, or to `None` if undefined."""
    return interpret(loop, strategy=strategy, fuel=fuel).approximant(n)


def evaluate(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Outcome[Term | Memory]:
    """The big-step outcome."""
    return language(strategy).evaluate(term, memory, fuel=fuel)


def derive(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Derivation | Stuck | OutOfFuel:
    """The big-step derivation, or the reason why there is none."""
    return language(strategy).derive(term, memory, fuel=fuel)


def step(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Step | None:
    """The next small step with its derivation, or `None` for a normal form."""
    return language(strategy).step(term, memory, fuel=fuel)


def successors(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> tuple[Step, ...]:
    """A step to each configuration that can come next."""
    return language(strategy).successors(term, memory, fuel=fuel)


def trace(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Trace[Term | Memory]:
    """The small steps, lazily."""
    return language(strategy).trace(term, memory, fuel=fuel)


def normalize(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Outcome[Term | Memory]:
    """The small-step outcome."""
    return language(strategy).normalize(term, memory, fuel=fuel)


def compare(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Comparison[Term | Memory]:
    """The outcomes of all three styles, and whether they agree."""
    return language(strategy).compare(term, memory, fuel=fuel)


def graph(
    term: Term,
    memory: _Entries = None,
    *,
    strategy: Strategy = "value",
    max_nodes: int = GRAPH_NODES,
    fuel: int = FUEL,
) -> Graph:
    """All that the term can reach."""
    return language(strategy).graph(term, memory, max_nodes=max_nodes, fuel=fuel)


def common_reduct(
    first: Term,
    second: Term,
    memory: _Entries = None,
    *,
    strategy: Strategy = "any",
    max_nodes: int = GRAPH_NODES,
) -> Config | Memory | None:
    """A configuration or a final memory that both terms reach, or `None` if there is none."""
    found = language(strategy).common_reduct(first, second, memory, max_nodes=max_nodes)
    assert found is None or isinstance(found, Config | Memory)
    return found


def explain(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Explanation | None:
    """Why the program gets stuck, or `None` if it does not."""
    return language(strategy).explain(term, memory, fuel=fuel)


def calculate(
    term: Term, memory: _Entries = None, *, strategy: Strategy = "value", fuel: int = FUEL
) -> Calculation:
    """How the equations give the program its meaning, with the approximants of its loops."""
    return language(strategy).calculate(term, memory, fuel=fuel)


def check(
    work: str,
    *,
    goal: Term | None = None,
    memory: _Entries = None,
    kind: Literal["trace", "step", "big-step"] | None = None,
    strategy: Strategy = "value",
) -> Marking:
    """Mark written work. It must start from `goal` and `memory`, and be of `kind`, if given."""
    return language(strategy).check(work, goal=goal, memory=memory, kind=kind)


def prove(*, strategy: Strategy = "value") -> Proof:
    """A verdict on each theorem, from the rules and equations that run."""
    return language(strategy).prove()


def verify(triple: str, *, timeout: float = TIMEOUT) -> Verification:
    """Decide a Hoare triple, `{ P } C { Q }`. The solver gets `timeout` seconds a condition."""
    from denote.simpl.hoare.checking import verify_source  # It loads the prover's logic.

    return verify_source(triple, timeout)


def equivalent(left: Term | str, right: Term | str, *, strategy: Strategy = "value") -> Verdict:
    """Whether two terms mean the same in all memories, whatever stands for `E`, `B` and `C`."""
    return language(strategy).equivalent(left, right)
