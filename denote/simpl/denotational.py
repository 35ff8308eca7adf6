"""The semantic equations of SIMPL.

Every term means a function of an environment and a memory. An expression's gives an integer or a
`Function`, a boolean's gives a truth value, and a command's gives a memory. Any may give `Wrong`.
"""

from functools import partial
from typing import Final

from denote import Equations
from denote.core.combinators import bind, compose, cond, lift, store
from denote.core.meanings import IDENTITY, Constant, Fixpoint, Function, Jump, Meaning, wrong
from denote.simpl.environments import Environment, Variable, extended, suspend
from denote.simpl.operators import ARITHMETIC, RELATIONS
from denote.simpl.syntax import (
    And, App, Assign, Fun, Ident, If, Let, Neg, Not, Num, Op, Or, Rel, Seq, Skip, Truth, While,
)  # fmt: skip

COMMON: Final = Equations(Meaning)
BY_VALUE: Final = Equations(Meaning)
BY_NAME: Final = Equations(Meaning)
equation = COMMON.of


def on_integers(symbol: str, left: Meaning, right: Meaning) -> Meaning:
    operator = ARITHMETIC.get(symbol) or RELATIONS[symbol]
    return lift(operator, left, right, f"`{symbol}` needs integers, and was given a function")


@equation(Num)
def numeral(term: Num) -> Meaning:
    return Constant(term.value)


@equation(Ident)
def identifier(term: Ident) -> Meaning:
    return Variable(term.name)


@equation(Op, Meaning, Meaning)
def arithmetic(term: Op, left: Meaning, right: Meaning) -> Meaning:
    return on_integers(term.operator, left, right)


@equation(Neg, Meaning)
def minus(_: Neg, operand: Meaning) -> Meaning:
    return on_integers("-", Constant(0), operand)


@equation(Truth)
def truth_value(term: Truth) -> Meaning:
    return Constant(term.value)


@equation(Rel, Meaning, Meaning)
def relation(term: Rel, left: Meaning, right: Meaning) -> Meaning:
    return on_integers(term.relation, left, right)


@equation(And, Meaning, Meaning)
def conjunction(_: And, left: Meaning, right: Meaning) -> Meaning:
    return cond(left, right, Constant(False))


@equation(Or, Meaning, Meaning)
def disjunction(_: Or, left: Meaning, right: Meaning) -> Meaning:
    return cond(left, Constant(True), right)


@equation(Not, Meaning)
def negation(_: Not, operand: Meaning) -> Meaning:
    return cond(operand, Constant(False), Constant(True))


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


def loop_functional(guard: Meaning, body: Meaning, again: Meaning) -> Meaning:
    """`Γ`: one round of a loop, given the meaning of the rounds after it."""
    return cond(guard, compose(body, again), IDENTITY)


@equation(While, Meaning, Meaning)
def loop(_: While, guard: Meaning, body: Meaning) -> Meaning:
    return Fixpoint(partial(loop_functional, guard, body))


@equation(Fun, Meaning)
def function(term: Fun, body: Meaning) -> Meaning:
    name, run = term.name, body.run

    def close(environment: Environment, _memory: object) -> Function:
        return Function(lambda argument, memory: run(extended(environment, name, argument), memory))

    return Meaning(close)


def _not_a_function() -> Jump:
    return wrong("an integer was applied as if it were a function")


def _call(callee: Function, argument: object, memory: object) -> Jump:
    return Jump(callee.apply, argument, memory, 1)


@BY_VALUE.of(Let, Meaning, Meaning)
def let_by_value(term: Let, bound: Meaning, body: Meaning) -> Meaning:
    name = term.name

    def enter(value: object, environment: Environment, memory: object) -> object:
        return body.run(extended(environment, name, value), memory)

    return bind(bound, enter, body)


@BY_VALUE.of(App, Meaning, Meaning)
def call_by_value(_: App, callee: Meaning, argument: Meaning) -> Meaning:
    def with_callee(function: object, environment: Environment, memory: object) -> object:
        if type(function) is not Function:
            return _not_a_function()
        value = argument.run(environment, memory)
        if type(value) is Jump:
            return value.then(partial(_call, function), memory)
        return _call(function, value, memory)

    return bind(callee, with_callee, argument)


@BY_NAME.of(Let, Meaning, Meaning)
def let_by_name(term: Let, bound: Meaning, body: Meaning) -> Meaning:
    name = term.name

    def enter(environment: Environment, memory: object) -> object:
        return body.run(extended(environment, name, suspend(bound, environment)), memory)

    return Meaning(enter, body)


@BY_NAME.of(App, Meaning, Meaning)
def call_by_name(_: App, callee: Meaning, argument: Meaning) -> Meaning:
    def with_callee(function: object, environment: Environment, memory: object) -> object:
        if type(function) is not Function:
            return _not_a_function()
        return _call(function, suspend(argument, environment), memory)

    return bind(callee, with_callee)


EQUATIONS: Final = {"value": COMMON._joined(BY_VALUE), "name": COMMON._joined(BY_NAME)}
