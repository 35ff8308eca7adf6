"""SIMPL with `repeat … until`, a `for` loop, and `/` and `%`, in three styles."""

import operator
from typing import Literal

from denote import (
    Config, Equations, Judgment, Memory, Node, Rule, Wrong, congruence, evaluates, metavariables,
    operation, simpl, steps, where,
)  # fmt: skip
from denote.meanings import IDENTITY, Meaning, compose, cond, constant, fix, lift, store, variable
from denote.simpl import (
    FALSE, SKIP, TRUE, Assign, Boolean, Command, Expression, Ident, If, Num, Op, Rel, Seq, While,
)  # fmt: skip

Divider = Literal["/", "%"]


class Repeat(Command, notation="repeat {body} until {guard}", precedence=4):
    body: Command
    guard: Boolean


class For(Command, notation="for {name} := {start} to {stop} do {body} od"):
    """The bound is evaluated before each round."""

    name: str
    start: Expression
    stop: Expression
    body: Command


class Divide(
    Expression, notation="{left} {by} {right}", precedence={"/": 30, "%": 30}, associativity="left"
):
    """It binds as SIMPL's `*` does, and rounds down."""

    left: Expression
    by: Divider
    right: Expression


@operation(int, "{0} {1} {2}", needs="`{2}` to be other than 0")
def divide(left: int, by: str, right: int) -> int | None:
    if right == 0:
        return None
    return left // right if by == "/" else left % right


E1, E2 = metavariables("E1 E2", Expression)
N, N1, N2 = metavariables("N N1 N2", int)
m, m1, m2 = metavariables("m m' m''", Memory)
(B,), (C,), (I,) = metavariables("B", Boolean), metavariables("C", Command), metavariables("I", str)  # noqa: E741
(by,) = metavariables("by", Divider)

REPEAT, FOR = Repeat(C, B), For(I, E1, E2, C)
COUNTING = Seq(
    Assign(I, E1), While(Rel("<=", Ident(I), E2), Seq(C, Assign(I, Op("+", Ident(I), Num(1)))))
)
QUOTIENT = where(N, divide(N1, by, N2))

SMALL_STEP = [
    Rule("E-Repeat", steps(REPEAT, Seq(C, If(B, SKIP, REPEAT)))),
    Rule("E-For", steps(FOR, COUNTING)),
    congruence("E-DivideLeft", Divide(E1, by, E2), E1),
    congruence("E-DivideRight", Divide(Num(N1), by, E2), E2),
    Rule("E-Divide", steps(Divide(Num(N1), by, Num(N2)), Num(N)), [QUOTIENT]),
]


def gives(term: Node, result: Node | Memory, memory: Memory = m) -> Judgment:
    return evaluates(Config(term, memory), result)


BIG_STEP = [
    Rule("B-RepeatTrue", gives(REPEAT, m1), [gives(C, m1), gives(B, TRUE, m1)]),
    Rule(
        "B-RepeatFalse",
        gives(REPEAT, m2),
        [gives(C, m1), gives(B, FALSE, m1), gives(REPEAT, m2, m1)],
    ),
    Rule("B-For", gives(FOR, m1), [gives(COUNTING, m1)]),
    Rule(
        "B-Divide",
        gives(Divide(E1, by, E2), Num(N)),
        [gives(E1, Num(N1)), gives(E2, Num(N2)), QUOTIENT],
    ),
]

EQUATIONS = Equations(Meaning)


@EQUATIONS.of(Repeat, Meaning, Meaning)
def repeat_until(_: Repeat, body: Meaning, guard: Meaning) -> Meaning:
    return fix(lambda again: compose(body, cond(guard, IDENTITY, again)))


@EQUATIONS.of(For, Meaning, Meaning, Meaning)
def for_loop(term: For, start: Meaning, stop: Meaning, body: Meaning) -> Meaning:
    counter = variable(term.name)
    goes_on = lift(operator.le, counter, stop, symbol="<=")
    one_round = compose(
        body, store(term.name, lift(operator.add, counter, constant(1), symbol="+"))
    )
    loop = fix(lambda again: cond(goes_on, compose(one_round, again), IDENTITY))
    return compose(store(term.name, start), loop)


@EQUATIONS.of(Divide, Meaning, Meaning)
def division(term: Divide, left: Meaning, right: Meaning) -> Meaning:
    def quotient(above: int, below: int) -> int | Wrong:
        result = divide(above, term.by, below)
        return Wrong("a division by zero") if result is None else result

    return lift(quotient, left, right, symbol=term.by)


repeat = simpl.language().extend(
    "SIMPL with repeat",
    terms=[Repeat, For, Divide],
    small_step=SMALL_STEP,
    big_step=BIG_STEP,
    equations=EQUATIONS,
)
