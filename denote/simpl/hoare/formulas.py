"""Assertions as formulas of the prover's logic.

Each part gets a name, since a program that doubles `x` forty times has a formula that is small
only if its parts are shared.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Final, Literal, NamedTuple, cast

from denote import Node
from denote.core.syntax.terms import fold
from denote.proof.kernel.formulas import INT, Expr, and_, eq, literal, minus, not_, or_, variable
from denote.proof.kernel.readings import OPERATORS
from denote.proof.models.finder import ArithmeticSolver
from denote.simpl.hoare.assertions import Iff, Implies, Owed, Stated
from denote.simpl.syntax import And, Boolean, Expression, Ident, Neg, Not, Num, Op, Or, Rel, Truth

# Z3 cannot be stopped in the middle of a product, and forty squarings would fill any machine.
# So a product that may have more bits than this, or a degree over 64, is left unknown.
_MOST_BITS: Final = 1 << 20
_BITS_OF_UNKNOWN: Final = _MOST_BITS // 64
_RELATIONS: Final = {**OPERATORS, "=": eq, "<>": OPERATORS["!="]}
_CONNECTIVES: Final[dict[type, Callable[..., Expr]]] = {
    And: and_, Or: or_, Not: not_, Iff: eq, Implies: lambda a, b: or_(not_(a), b),
}  # fmt: skip


class Integer(NamedTuple):
    """An integer in the logic, and a guess at its size."""

    term: Expr
    bits: int


State = Mapping[str, Integer]


class Model(NamedTuple):
    """Values that make a formula true."""

    evaluated: Callable[[Expr], Expr]

    def value(self, integer: Integer) -> int:
        return int(self.evaluated(integer.term).head.origin)

    def values(self, state: State) -> dict[str, int]:
        return {name: self.value(integer) for name, integer in state.items()}


class Formulas:
    def __init__(self) -> None:
        self._solver = ArithmeticSolver()
        self.is_approximate = False
        """Whether a product was left unknown, so that a model may be no real one."""

    def unknown(self, bits: int = _BITS_OF_UNKNOWN) -> Integer:
        return Integer(variable("n", INT, "unknown"), bits)

    def number(self, value: int) -> Integer:
        return Integer(literal(value), value.bit_length())

    def compare(self, left: Integer, relation: str, right: Integer) -> Expr:
        return _RELATIONS[relation](left.term, right.term)

    def all(self, formulas: Iterable[Expr]) -> Expr:
        return self._solver.named(and_(*formulas))

    def any(self, formulas: Iterable[Expr]) -> Expr:
        return self._solver.named(or_(*formulas))

    def holds(self, assertion: Boolean, state: State) -> Expr:
        return cast(Expr, fold(assertion, partial(self._translated, state)))

    def value(self, expression: Expression, state: State) -> Integer:
        return cast(Integer, fold(expression, partial(self._translated, state)))

    def _translated(self, state: State, node: Node, below: list[Any]) -> Any:
        named = self._solver.named
        match node:
            case Num(value):
                return self.number(value)
            case Ident(name):
                return state[name]
            case Neg():
                return Integer(named(minus(below[0].term)), below[0].bits)
            case Op(symbol):
                left, right = below
                bits = left.bits + right.bits if symbol == "*" else max(left.bits, right.bits)
                if bits > _MOST_BITS:
                    self.is_approximate = True
                    return self.unknown()
                return Integer(named(OPERATORS[symbol](left.term, right.term)), bits)
            case Truth(value):
                return literal(value)
            case Rel(relation):
                return self.compare(below[0], relation, below[1])
            case Owed() | Stated():
                return below[0]
        return named(_CONNECTIVES[type(node)](*below))

    def solve(self, formula: Expr, seconds: float) -> Model | Literal["unsat", "unknown"]:
        answer = self._solver.solve(formula, seconds)
        return Model(answer) if callable(answer) else answer
