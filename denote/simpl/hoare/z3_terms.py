"""Assertions as formulas of Z3. No other file of this language talks to it.

Each `Solver` has a context of its own and sets no global parameter, so threads may verify at once.
"""

import time
from collections.abc import Iterable, Mapping
from itertools import count, cycle
from typing import Any, Final, Literal, NamedTuple, NewType

from denote import Node
from denote.core.base.integers import digits, from_digits
from denote.core.base.z3_defaults import PrivateZ3
from denote.core.syntax.terms import fold
from denote.simpl.hoare.assertions import Iff, Implies, Owed, Stated
from denote.simpl.operators import ARITHMETIC, RELATIONS
from denote.simpl.syntax import And, Boolean, Expression, Ident, Neg, Not, Num, Op, Or, Rel, Truth

Formula = NewType("Formula", object)

# Z3 cannot be stopped in the middle of a product, and forty squarings would fill any machine.
# So a product that may have more bits than this, or a degree over 64, is left unknown.
_MOST_BITS: Final = 1 << 20
_BITS_OF_UNKNOWN: Final = _MOST_BITS // 64
_LONGEST_MILLISECONDS: Final = 2**31
_SHARES_OF_TIME_LEFT: Final = (0.05, 0.2, 0.5, 1)


class Integer(NamedTuple):
    """An integer as Z3 has it, and a guess at its size."""

    term: Any
    bits: int


State = Mapping[str, Integer]


class Model:
    """Values that make a formula true."""

    def __init__(self, model: Any, private: PrivateZ3) -> None:
        self._model, self._private = model, private

    def value(self, integer: Integer) -> int:
        with self._private.naming_limits():
            return from_digits(self._model.eval(integer.term, model_completion=True).as_string())

    def values(self, state: State) -> dict[str, int]:
        return {name: self.value(integer) for name, integer in state.items()}


class Solver:
    def __init__(self) -> None:
        self._private = PrivateZ3()
        self._z3, self._context = self._private.z3, self._private.context
        self._serial = count()
        self.is_approximate = False
        """Whether a product was left unknown, so that a model may be no real one."""

    def unknown(self, bits: int = _BITS_OF_UNKNOWN) -> Integer:
        return Integer(self._z3.Int(next(self._serial), self._context), bits)

    def number(self, value: int) -> Integer:
        return Integer(self._z3.IntVal(digits(value), self._context), value.bit_length())

    def compare(self, left: Integer, relation: str, right: Integer) -> Formula:
        return Formula(RELATIONS[relation](left.term, right.term))

    def all(self, formulas: Iterable[Formula]) -> Formula:
        return Formula(self._z3.And(*formulas, self._context))

    def any(self, formulas: Iterable[Formula]) -> Formula:
        return Formula(self._z3.Or(*formulas, self._context))

    def holds(self, assertion: Boolean, state: State) -> Formula:
        return Formula(fold(assertion, lambda node, below: self._translated(node, below, state)))

    def value(self, expression: Expression, state: State) -> Integer:
        found: Integer = fold(expression, lambda node, below: self._translated(node, below, state))
        return found

    def _translated(self, node: Node, below: list[Any], state: State) -> Any:
        match node:
            case Num(value):
                return self.number(value)
            case Ident(name):
                return state[name]
            case Neg():
                return Integer(-below[0].term, below[0].bits)
            case Op(symbol):
                left, right = below
                bits = left.bits + right.bits if symbol == "*" else max(left.bits, right.bits)
                if bits > _MOST_BITS:
                    self.is_approximate = True
                    return self.unknown()
                return Integer(ARITHMETIC[symbol](left.term, right.term), bits)
            case Truth(value):
                return self._z3.BoolVal(value, self._context)
            case Rel(relation):
                return self.compare(below[0], relation, below[1])
            case Owed() | Stated():
                return below[0]
            case Iff():
                return below[0] == below[1]
        connectives = {And: "And", Or: "Or", Not: "Not", Implies: "Implies"}
        return getattr(self._z3, connectives[type(node)])(*below, self._context)

    def solve(self, formula: Formula, seconds: float) -> Model | Literal["unsat", "unknown"]:
        z3, deadline = self._z3, time.monotonic() + seconds
        # The bare core starts quickly, and either may solve at once what the other never does.
        for with_tactics, share in zip(cycle([False, True]), _SHARES_OF_TIME_LEFT):
            milliseconds = min((deadline - time.monotonic()) * share * 1000, _LONGEST_MILLISECONDS)
            if milliseconds < 1:
                continue
            solver = self._private.solver(with_tactics=with_tactics)
            solver.set(timeout=int(milliseconds))
            try:
                with self._private.naming_limits():
                    solver.add(formula)
                    if (answer := self._private.check(solver)) == z3.sat:
                        return Model(solver.model(), self._private)
                if answer == z3.unsat:
                    return "unsat"
            except z3.Z3Exception:
                continue  # Some of its tactics report a timeout or a lack of memory that way.
        return "unknown"
