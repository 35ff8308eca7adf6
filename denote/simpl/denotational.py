"""The semantic equations of SIMPL.

Every term means a function of an environment and a memory. An expression's gives an integer or a
function, a boolean's gives a truth value, and a command's gives a memory. Any may give `Wrong`.
"""

import operator
from collections.abc import Callable
from typing import Final, TypeVar

from denote import Equations
from denote.meanings import (
    IDENTITY, Meaning, apply, compose, cond, constant, fix, function, let, lift, store, variable,
)  # fmt: skip
from denote.simpl.operators import ARITHMETIC, RELATIONS
from denote.simpl.syntax import (
    And, App, Assign, Fun, Ident, If, Let, Neg, Not, Num, Op, Or, Rel, Seq, Skip, Term, Truth,
    While,
)  # fmt: skip

BY_VALUE: Final = Equations(Meaning)
BY_NAME: Final = Equations(Meaning)
Handler = TypeVar("Handler", bound=Callable[..., Meaning])


def equation(constructor: type[Term], *parts: type) -> Callable[[Handler], Handler]:
    """Register an equation that holds under both strategies."""

    def register(handler: Handler) -> Handler:
        for equations in BY_VALUE, BY_NAME:
            equations.of(constructor, *parts)(handler)
        return handler

    return register


@equation(Num)
def numeral(term: Num) -> Meaning:
    return constant(term.value)


@equation(Ident)
def identifier(term: Ident) -> Meaning:
    return variable(term.name)


@equation(Op, Meaning, Meaning)
def arithmetic(term: Op, left: Meaning, right: Meaning) -> Meaning:
    return lift(ARITHMETIC[term.operator], left, right, symbol=term.operator)


@equation(Neg, Meaning)
def minus(_: Neg, operand: Meaning) -> Meaning:
    return lift(operator.neg, operand, symbol="-")


@equation(Truth)
def truth_value(term: Truth) -> Meaning:
    return constant(term.value)


@equation(Rel, Meaning, Meaning)
def relation(term: Rel, left: Meaning, right: Meaning) -> Meaning:
    return lift(RELATIONS[term.relation], left, right, symbol=term.relation)


@equation(And, Meaning, Meaning)
def conjunction(_: And, left: Meaning, right: Meaning) -> Meaning:
    return cond(left, right, constant(False))


@equation(Or, Meaning, Meaning)
def disjunction(_: Or, left: Meaning, right: Meaning) -> Meaning:
    return cond(left, constant(True), right)


@equation(Not, Meaning)
def negation(_: Not, operand: Meaning) -> Meaning:
    return cond(operand, constant(False), constant(True))


@equation(Skip)
def skip(_: Skip) -> Meaning:
    return IDENTITY


@equation(Assign, Meaning)
def assignment(term: Assign, value: Meaning) -> Meaning:
    return store(term.name, value)


@equation(Seq, Meaning, Meaning)
def sequence(_: Seq, first: Meaning, second: Meaning) -> Meaning:
    return compose(first, second)


@equation(If, Meaning, Meaning, Meaning)
def conditional(_: If, guard: Meaning, then: Meaning, otherwise: Meaning) -> Meaning:
    return cond(guard, then, otherwise)


@equation(While, Meaning, Meaning)
def loop(_: While, guard: Meaning, body: Meaning) -> Meaning:
    return fix(lambda again: cond(guard, compose(body, again), IDENTITY))


@equation(Fun, Meaning)
def abstraction(term: Fun, body: Meaning) -> Meaning:
    return function(term.name, body)


@BY_VALUE.of(Let, Meaning, Meaning)
def let_by_value(term: Let, bound: Meaning, body: Meaning) -> Meaning:
    return let(term.name, bound, body)


@BY_VALUE.of(App, Meaning, Meaning)
def call_by_value(_: App, callee: Meaning, argument: Meaning) -> Meaning:
    return apply(callee, argument)


@BY_NAME.of(Let, Meaning, Meaning)
def let_by_name(term: Let, bound: Meaning, body: Meaning) -> Meaning:
    return let(term.name, bound, body, by_name=True)


@BY_NAME.of(App, Meaning, Meaning)
def call_by_name(_: App, callee: Meaning, argument: Meaning) -> Meaning:
    return apply(callee, argument, by_name=True)


EQUATIONS: Final = {"value": BY_VALUE, "name": BY_NAME}
