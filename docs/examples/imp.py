"""IMP, from Winskel's *The Formal Semantics of Programming Languages*, in three styles.

Unlike the book's states, a memory need not set every location, and reading an unset one goes wrong.
"""

import operator
from collections.abc import Callable
from typing import Literal

from denote import (
    Category, Config, Denotation, Equations, Judgment, Language, Memory, Node, Rule, congruence,
    evaluates, lookup, metavariables, operation, steps, update, where,
)  # fmt: skip
from denote.meanings import IDENTITY, Meaning, compose, cond, constant, fix, lift, store, variable

Operator = Literal["+", "-", "*"]
Relation = Literal["=", "<="]
Connective = Literal["and", "or"]


class Aexp(Node, sort=True): ...


class Bexp(Node, sort=True): ...


class Com(Node, sort=True): ...


class Num(Aexp, notation="{value}", description="a number"):
    value: int


class Loc(Aexp, notation="{name}"):
    name: str


class Arith(
    Aexp,
    notation="{left} {op} {right}",
    precedence={"+": 20, "-": 20, "*": 30},
    associativity="left",
):
    left: Aexp
    op: Operator
    right: Aexp


class Truth(Bexp, notation="{value}", description="a truth value"):
    value: bool


class Compare(Bexp, notation="{left} {rel} {right}", precedence={"=": 14, "<=": 14}):
    left: Aexp
    rel: Relation
    right: Aexp


class Not(Bexp, notation="not {operand}", precedence=12):
    operand: Bexp


class Logic(
    Bexp, notation="{left} {con} {right}", precedence={"or": 8, "and": 10}, associativity="left"
):
    left: Bexp
    con: Connective
    right: Bexp


class Skip(Com, notation="skip"): ...


class Assign(Com, notation="{name} := {value}", precedence=4):
    name: str
    value: Aexp


class Seq(Com, notation="{first}; {second}", precedence=2, associativity="right"):
    first: Com
    second: Com


class If(Com, notation="if {guard} then {then} else {otherwise}", precedence=4):
    guard: Bexp
    then: Com
    otherwise: Com


class While(Com, notation="while {guard} do {body}", precedence=4):
    guard: Bexp
    body: Com


ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
RELATIONS: dict[str, Callable[[int, int], bool]] = {"=": operator.eq, "<=": operator.le}
CONNECTIVES: dict[str, Callable[[bool, bool], bool]] = {"and": operator.and_, "or": operator.or_}


@operation(int, "{0} {1} {2}")
def calculate(left: int, op: str, right: int) -> int:
    return ARITHMETIC[op](left, right)


@operation(bool, "({0} {1} {2})")
def holds(left: int, rel: str, right: int) -> bool:
    return RELATIONS[rel](left, right)


@operation(bool, "{0} {1} {2}")
def connect(left: bool, con: str, right: bool) -> bool:
    return CONNECTIVES[con](left, right)


a, a0, a1 = metavariables("a a0 a1", Aexp)
b, b0, b1 = metavariables("b b0 b1", Bexp)
c, c0, c1 = metavariables("c c0 c1", Com)
n, n0, n1 = metavariables("n n0 n1", int)
t, t0, t1 = metavariables("t t0 t1", bool)
s, s1, s2 = metavariables("σ σ' σ''", Memory)
(X,) = metavariables("X", str)
(op,) = metavariables("op", Operator)
(rel,) = metavariables("rel", Relation)
(con,) = metavariables("con", Connective)
TRUE, FALSE, SKIP = Truth(True), Truth(False), Skip()

READ = where(Num(n), lookup(s, X))
RESULT = where(n, calculate(n0, op, n1))
ANSWER = where(t, holds(n0, rel, n1))
BOTH = where(t, connect(t0, con, t1))

# A rule that names no memory leaves it as it is.
SMALL_STEP = [
    Rule("E-Loc", steps(Config(Loc(X), s), Config(Num(n), s)), [READ]),
    congruence("E-ArithLeft", Arith(a0, op, a1), a0),
    congruence("E-ArithRight", Arith(Num(n0), op, a1), a1),
    Rule("E-Arith", steps(Arith(Num(n0), op, Num(n1)), Num(n)), [RESULT]),
    congruence("E-CompareLeft", Compare(a0, rel, a1), a0),
    congruence("E-CompareRight", Compare(Num(n0), rel, a1), a1),
    Rule("E-Compare", steps(Compare(Num(n0), rel, Num(n1)), Truth(t)), [ANSWER]),
    congruence("E-Not", Not(b), b),
    Rule("E-NotTrue", steps(Not(TRUE), FALSE)),
    Rule("E-NotFalse", steps(Not(FALSE), TRUE)),
    congruence("E-LogicLeft", Logic(b0, con, b1), b0),
    congruence("E-LogicRight", Logic(Truth(t0), con, b1), b1),
    Rule("E-Logic", steps(Logic(Truth(t0), con, Truth(t1)), Truth(t)), [BOTH]),
    Rule("E-Skip", steps(Config(SKIP, s), s)),
    congruence("E-AssignArg", Assign(X, a), a),
    Rule("E-Assign", steps(Config(Assign(X, Num(n)), s), update(s, X, Num(n)))),
    congruence("E-Seq", Config(Seq(c0, c1), s), c0),
    Rule("E-SeqDone", steps(Config(Seq(c0, c1), s), Config(c1, s1)), [steps(Config(c0, s), s1)]),
    congruence("E-If", If(b, c0, c1), b),
    Rule("E-IfTrue", steps(If(TRUE, c0, c1), c0)),
    Rule("E-IfFalse", steps(If(FALSE, c0, c1), c1)),
    Rule("E-While", steps(While(b, c), If(b, Seq(c, While(b, c)), SKIP))),
]


def gives(term: Node, result: Node | Memory, memory: Memory = s) -> Judgment:
    return evaluates(Config(term, memory), result)


NUMBERS = [gives(a0, Num(n0)), gives(a1, Num(n1))]
TRUTHS = [gives(b0, Truth(t0)), gives(b1, Truth(t1))]
BIG_STEP = [
    Rule("B-Num", gives(Num(n), Num(n))),
    Rule("B-Loc", gives(Loc(X), Num(n)), [READ]),
    Rule("B-Arith", gives(Arith(a0, op, a1), Num(n)), [*NUMBERS, RESULT]),
    Rule("B-Truth", gives(Truth(t), Truth(t))),
    Rule("B-Compare", gives(Compare(a0, rel, a1), Truth(t)), [*NUMBERS, ANSWER]),
    Rule("B-NotTrue", gives(Not(b), FALSE), [gives(b, TRUE)]),
    Rule("B-NotFalse", gives(Not(b), TRUE), [gives(b, FALSE)]),
    Rule("B-Logic", gives(Logic(b0, con, b1), Truth(t)), [*TRUTHS, BOTH]),
    Rule("B-Skip", gives(SKIP, s)),
    Rule("B-Assign", gives(Assign(X, a), update(s, X, Num(n))), [gives(a, Num(n))]),
    Rule("B-Seq", gives(Seq(c0, c1), s2), [gives(c0, s1), gives(c1, s2, s1)]),
    Rule("B-IfTrue", gives(If(b, c0, c1), s1), [gives(b, TRUE), gives(c0, s1)]),
    Rule("B-IfFalse", gives(If(b, c0, c1), s1), [gives(b, FALSE), gives(c1, s1)]),
    Rule("B-WhileFalse", gives(While(b, c), s), [gives(b, FALSE)]),
    Rule(
        "B-WhileTrue",
        gives(While(b, c), s2),
        [gives(b, TRUE), gives(c, s1), gives(While(b, c), s2, s1)],
    ),
]

EQUATIONS = Equations(Meaning)
equation = EQUATIONS.of


@equation(Num)
@equation(Truth)
def value(term: Num | Truth) -> Meaning:
    return constant(term.value)


@equation(Loc)
def location(term: Loc) -> Meaning:
    return variable(term.name)


@equation(Arith, Meaning, Meaning)
def arithmetic(term: Arith, left: Meaning, right: Meaning) -> Meaning:
    return lift(ARITHMETIC[term.op], left, right, symbol=term.op)


@equation(Compare, Meaning, Meaning)
def comparison(term: Compare, left: Meaning, right: Meaning) -> Meaning:
    return lift(RELATIONS[term.rel], left, right, symbol=term.rel)


@equation(Not, Meaning)
def negation(_: Not, operand: Meaning) -> Meaning:
    return lift(operator.not_, operand, symbol="not")


@equation(Logic, Meaning, Meaning)
def connective(term: Logic, left: Meaning, right: Meaning) -> Meaning:
    return lift(CONNECTIVES[term.con], left, right, symbol=term.con)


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


imp: Language[Node, Denotation, Memory] = Language(
    "IMP",
    terms=[Num, Loc, Arith, Truth, Compare, Not, Logic, Skip, Assign, Seq, If, While],
    values=Category(Node, "v", "a value", [Num(n), Truth(t)]),
    small_step=SMALL_STEP,
    big_step=BIG_STEP,
    equations=EQUATIONS,
)
