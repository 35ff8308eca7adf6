"""Proofs about users' languages: sorts, literals, side conditions, and what cannot be encoded."""

import pytest
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Literal

from denote import (
    Category,
    Config,
    Equations,
    Language,
    Memory,
    Node,
    Rule,
    Wrong,
    draw,
    evaluates,
    metavariables,
    operation,
    steps,
    where,
)


class Phrase(Node, sort=True):
    pass


class Exp(Phrase, sort=True):
    pass


class Cond(Phrase, sort=True):
    pass


class Num(Exp, notation="{value}"):
    value: int


class Op(Exp, notation="{left} {op} {right}"):
    left: Exp
    op: Literal["+", "/"]
    right: Exp


class Pick(Exp):
    guard: Cond
    then: Exp
    otherwise: Exp


class Truth(Cond, notation="{value}"):
    value: bool


class Negative(Cond):
    operand: Exp


@operation(int, "{1} {0} {2}", needs="a divisor other than 0")
def apply(op, a, b):
    return None if op == "/" and b == 0 else {"+": operator.add, "/": operator.floordiv}[op](a, b)


@operation(Truth, "{0} < 0")
def negative(n):
    return Truth(n < 0)


n, n1, n2 = metavariables("n n1 n2", int)
(b,), (op,) = metavariables("b", bool), metavariables("op", str)
e, e_, e1, e2 = metavariables("e e' e1 e2", Exp)
c, c_ = metavariables("c c'", Cond)
VALUES = Category(Phrase, "v", "a value", [Num(n), Truth(b)])
(v,) = metavariables("v", VALUES)

SMALL = [
    Rule("E-Op", steps(Op(Num(n1), op, Num(n2)), Num(n)), [where(n, apply(op, n1, n2))]),
    Rule("E-Left", steps(Op(e, op, e2), Op(e_, op, e2)), [steps(e, e_)]),
    Rule("E-Right", steps(Op(Num(n), op, e), Op(Num(n), op, e_)), [steps(e, e_)]),
    Rule("E-Then", steps(Pick(Truth(True), e1, e2), e1)),
    Rule("E-Else", steps(Pick(Truth(False), e1, e2), e2)),
    Rule("E-Pick", steps(Pick(c, e1, e2), Pick(c_, e1, e2)), [steps(c, c_)]),
    Rule("E-Sign", steps(Negative(Num(n)), negative(n))),
    Rule("E-Negative", steps(Negative(e), Negative(e_)), [steps(e, e_)]),
]
BIG = [
    Rule("B-Value", evaluates(v, v)),
    Rule(
        "B-Op",
        evaluates(Op(e1, op, e2), Num(n)),
        [evaluates(e1, Num(n1)), evaluates(e2, Num(n2)), where(n, apply(op, n1, n2))],
    ),
    Rule("B-Then", evaluates(Pick(c, e1, e2), v), [evaluates(c, Truth(True)), evaluates(e1, v)]),
    Rule("B-Else", evaluates(Pick(c, e1, e2), v), [evaluates(c, Truth(False)), evaluates(e2, v)]),
    Rule("B-Negative", evaluates(Negative(e), negative(n)), [evaluates(e, Num(n))]),
]


def calculator(divide=operator.floordiv, branches=(object,)):
    equations = Equations(int, bool, Wrong)
    equations.of(Num)(lambda term: term.value)
    equations.of(Truth)(lambda term: term.value)
    equations.of(Negative, int)(lambda _, x: x < 0)
    for pair in product(branches, repeat=2):
        equations.of(Pick, bool, *pair)(lambda _, guard, x, y: x if guard else y)
    equations.otherwise(lambda *_: Wrong())

    @equations.of(Op, int, int)
    def arithmetic(term, x, y):
        return x + y if term.op == "+" else divide(x, y) if y else Wrong()

    terms = [Num, Op, Pick, Truth, Negative]
    return Language(
        "calc", terms=terms, values=VALUES, small_step=SMALL, big_step=BIG, equations=equations
    )


def verdicts(proof):
    return {verdict.theorem: verdict.verdict for verdict in proof}


@pytest.mark.slow
def test_sorts_literals_and_side_conditions():
    proof = calculator().prove()
    assert len(proof) == 6
    assert proof.proved, str(proof)


def test_equations_need_not_cover_what_the_sorts_rule_out():
    assert calculator(branches=(int, Wrong)).prove().proved


@pytest.mark.slow
def test_a_fault_at_one_integer_is_found_in_the_model():
    proof = calculator(lambda x, y: 0 if x == 123_456 and y == 789 else x // y).prove()
    assert proof["denotation"].counterexample == Op(Num(123_456), "/", Num(789))


@pytest.mark.slow
def test_a_language_gets_the_theorems_of_the_styles_that_it_has():
    terms = [Num, Op, Pick, Truth, Negative]
    small = Language("calc", terms=terms, values=VALUES, small_step=SMALL)
    assert list(verdicts(small.prove())) == [
        "determinacy",
        "values-are-normal",
        "unique-normal-forms",
        "termination",
    ]
    both = Language("calc", terms=terms, values=VALUES, small_step=SMALL, big_step=BIG)
    assert both.prove()["big-step"].verdict == "proved"


class Real(Node):
    value: float


class Halve(Node):
    operand: Real


@pytest.mark.slow
def test_a_field_that_the_solver_lacks_is_only_tested():
    (x,) = metavariables("x", float)
    values = Category(Node, "v", "a value", [Real(x)])
    rules = [Rule("E-Halve", steps(Halve(Real(x)), Real(x)))]
    proof = Language("reals", terms=[Real, Halve], values=values, small_step=rules).prove()
    assert set(verdicts(proof).values()) == {"tested"}
    assert "but not float" in str(proof["determinacy"])


@dataclass(frozen=True)
class Thunk:
    force: object


def test_meanings_that_are_functions_are_neither_proved_nor_refuted():
    equations = Equations(Thunk)
    equations.of(Num)(lambda term: Thunk(lambda: term.value))
    equations.of(Negative, Thunk)(lambda _, x: Thunk(lambda: x.force()))
    language = Language(
        "thunks",
        terms=[Num, Negative],
        values=Category(Phrase, "v", "a value", [Num(n)]),
        small_step=[Rule("E-Drop", steps(Negative(e), e))],
        equations=equations,
    )
    assert language.prove()["denotation"].verdict == "tested"


def test_a_language_with_a_memory():
    (m,) = metavariables("m", Memory)
    rules = [Rule("E-Drop", steps(Config(Negative(e), m), Config(e, m)))]
    values = Category(Phrase, "v", "a value", [Num(n)])
    big_step = [
        Rule("B-Num", evaluates(Config(Num(n), m), Num(n))),
        Rule(
            "B-Drop", evaluates(Config(Negative(e), m), Num(n)), [evaluates(Config(e, m), Num(n))]
        ),
    ]
    cells = partial(Language, "cells", terms=[Num, Negative], values=values, small_step=rules)
    assert cells(big_step=big_step).prove().proved
    assert cells(big_step=big_step[:1]).prove()["agreement"].counterexample == Negative(Num(0))
    assert [verdict.theorem for verdict in cells().prove()] == ["determinacy"]


@pytest.mark.slow
def test_a_meaning_is_not_called_where_the_steps_never_end():
    (m,) = metavariables("m", Memory)
    called = set()
    equations = Equations(Callable)
    equations.of(Num)(lambda term: lambda _: term.value)
    equations.of(Negative, object)(lambda term, _: lambda _: called.add(term))
    language = Language(
        "spin",
        terms=[Num, Negative],
        values=Category(Phrase, "v", "a value", [Num(n)]),
        small_step=[Rule("E-Spin", steps(Config(Negative(e), m), Config(Negative(e), m)))],
        equations=equations,
    )
    assert language.prove()["agreement"].verdict == "tested" and not called
    assert draw(language.calculate(Num(3))) == "⟦3⟧ {} = 3"
