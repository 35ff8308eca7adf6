"""Sums and products, compiled to a stack machine."""

from typing import Literal

from denote import (
    Language,
    Node,
    Relation,
    Rule,
    Theorem,
    evaluates,
    metavariables,
    operation,
    where,
)

Operator = Literal["+", "-", "*"]


class Exp(Node, sort=True): ...


class Num(Exp, notation="{value}"):
    value: int


class Op(
    Exp,
    notation="{left} {op} {right}",
    precedence={"+": 10, "-": 10, "*": 20},
    associativity="left",
):
    left: Exp
    op: Operator
    right: Exp


class Code(Node, sort=True): ...


class Halt(Code, notation="halt"): ...


class Push(Code, notation="push {value}; {rest}"):
    value: int
    rest: Code


class Apply(Code, notation="apply {op}; {rest}"):
    op: Operator
    rest: Code


class Stack(Node, sort=True): ...


class Empty(Stack, notation="empty"): ...


class On(Stack, notation="[{top}] {below}"):
    top: int
    below: Stack


class Compiles(Relation, notation="{exp} before {rest} is {code}", gives=["code"]):
    exp: Exp
    rest: Code
    code: Code


class Runs(Relation, notation="{code} on {stack} leaves {result}", gives=["result"]):
    code: Code
    stack: Stack
    result: Stack


@operation(int, "{0} {1} {2}")
def calculate(left: int, op: str, right: int) -> int:
    return left + right if op == "+" else left - right if op == "-" else left * right


e, e1, e2 = metavariables("e e1 e2", Exp)
c, c1, k = metavariables("c c1 k", Code)
s, s1 = metavariables("s s'", Stack)
n, n1, n2 = metavariables("n n1 n2", int)
(op,) = metavariables("op", Operator)
RESULT = where(n, calculate(n1, op, n2))

machine: Language[Node] = Language(
    "machine",
    terms=[Num, Op, Halt, Push, Apply, Empty, On],
    big_step=[
        Rule("B-Num", evaluates(Num(n), Num(n))),
        Rule(
            "B-Op",
            evaluates(Op(e1, op, e2), Num(n)),
            [evaluates(e1, Num(n1)), evaluates(e2, Num(n2)), RESULT],
        ),
    ],
    relations=[
        Rule("C-Num", Compiles(Num(n), k, Push(n, k))),
        Rule(
            "C-Op",
            Compiles(Op(e1, op, e2), k, c),
            [Compiles(e2, Apply(op, k), c1), Compiles(e1, c1, c)],
        ),
        Rule("R-Halt", Runs(Halt(), s, s)),
        Rule("R-Push", Runs(Push(n, k), s, s1), [Runs(k, On(n, s), s1)]),
        Rule("R-Apply", Runs(Apply(op, k), On(n2, On(n1, s)), s1), [RESULT, Runs(k, On(n, s), s1)]),
    ],
    theorems=[
        # The code for `e` pushes its value, and then goes on with `k`.
        Theorem(
            "compiler",
            Runs(c, s, s1),
            [evaluates(e, Num(n)), Compiles(e, k, c), Runs(k, On(n, s), s1)],
        ),
    ],
)
