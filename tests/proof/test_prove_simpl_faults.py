"""Faults planted in SIMPL's rules and equations. The proof must fail, not only the search."""

from dataclasses import replace

import pytest
from examples import open_cases

from denote import Config, Equations, Rule, operation, steps, where
from denote.core.denotations.combinators import compose, cond, constant, fix, lift, store
from denote.core.denotations.meanings import IDENTITY, Meaning
from denote.proof.door import prove
from denote.simpl import language
from denote.simpl.big_step import gives
from denote.simpl.operators import ARITHMETIC, calculate
from denote.simpl.small_step import reduces
from denote.simpl.substitution import hide
from denote.simpl.syntax import (
    B1, B2, C1, C2, E1, E2, FALSE, N1, N2, SKIP, TRUE, And, Assign, B, C, Command, I, If, N, Neg,
    Num, Op, Seq, Truth, While, b, m, m_, m__, op,
)  # fmt: skip
from denote.proof.theorem_list import theorems_of

THEOREMS = {each.id: each for each in theorems_of(language()._definition)}


def with_rules(*rules):
    return language().with_rules(rules)._definition


def with_equation(constructor, handler):
    definition, equations = language()._definition, Equations(Meaning)
    for signature, standard in definition.equations._handlers.items():
        equations.of(*signature)(handler if signature[0] is constructor else standard)
    return replace(definition, equations=equations)


def decide(definition, theorem):
    return prove(definition, [THEOREMS[theorem]])[theorem]


def assert_open(definition, theorem):
    assert open_cases(definition, THEOREMS[theorem])


def assert_caught(definition, theorem):
    assert_open(definition, theorem)
    verdict = decide(definition, theorem)
    assert verdict.verdict == "refuted"
    assert len(str(verdict.counterexample)) < 60


@operation(int, "-{0}")
def negate_but_for_1000(number):
    return 0 if number == 1000 else -number


SWAPPED = where(N, calculate(N2, op, N1))
STEP_FAULTS = {
    "loop skips its body": Rule("E-While", reduces(While(B, C), If(B, While(B, C), SKIP))),
    "loop runs once": Rule("E-While", reduces(While(B, C), If(B, C, SKIP))),
    "loop stands still": Rule("E-While", reduces(While(B, C), While(B, C))),
    "strict and": Rule("E-AndFalse", reduces(And(FALSE, Truth(b)), FALSE)),
    "memory dropped": Rule(
        "E-SeqDone", steps(Config(Seq(C1, C2), m), Config(C2, m)), [steps(Config(C1, m), m_)]
    ),
    "operands swapped": Rule("E-Op", reduces(Op(op, Num(N1), Num(N2)), Num(N)), [SWAPPED]),
}
BIG_STEP_FAULTS = {
    "loop skips its body": Rule(
        "B-WhileTrue", gives(While(B, C), m_), [gives(B, TRUE), gives(While(B, C), m_)]
    ),
    "strict and": Rule(
        "B-AndFalse", gives(And(B1, B2), FALSE), [gives(B1, FALSE), gives(B2, Truth(b))]
    ),
    "memory dropped": Rule("B-Seq", gives(Seq(C1, C2), m__), [gives(C1, m_), gives(C2, m__)]),
    "operands swapped": Rule(
        "B-Op", gives(Op(op, E1, E2), Num(N)), [gives(E1, Num(N1)), gives(E2, Num(N2)), SWAPPED]
    ),
    "two results": Rule("B-Extra", gives(And(B1, B2), TRUE), [gives(B2, TRUE)]),
    "wrong only at 1000": Rule(
        "B-Neg", gives(Neg(E1), Num(N)), [gives(E1, Num(N1)), where(N, negate_but_for_1000(N1))]
    ),
}


@pytest.mark.parametrize("fault", STEP_FAULTS)
def test_a_fault_in_a_step(fault):
    assert_caught(with_rules(STEP_FAULTS[fault]), "big-step")


@pytest.mark.parametrize("fault", ["loop skips its body", "memory dropped"])
def test_a_fault_in_a_step_breaks_the_denotation_too(fault):
    assert_caught(with_rules(STEP_FAULTS[fault]), "denotation")


@pytest.mark.parametrize("fault", BIG_STEP_FAULTS)
def test_a_fault_in_a_big_step(fault):
    assert_caught(with_rules(BIG_STEP_FAULTS[fault]), "big-step")


@pytest.mark.parametrize("theorem", ["determinacy", "big-step"])
def test_rules_that_overlap_prove_nothing(theorem):
    assert_caught(with_rules(Rule("E-Funny", reduces(If(TRUE, C1, C2), C2))), theorem)


def loop_by(functional):
    return lambda _, guard, body: fix(lambda again: functional(guard, body, again))


def strict_and(_, left, right):
    return cond(left, right, cond(right, constant(False), constant(False)))


def forgetful_sequence(_, first, second):
    return cond(compose(first, constant(True)), second, second)


def not_the_least(_, guard, body):
    """It solves the loop's equation, but gives a result for `while true do skip od`."""
    if type(guard) is type(constant(True)) and body is IDENTITY:
        return IDENTITY
    return fix(lambda again: cond(guard, compose(body, again), IDENTITY))


EQUATION_FAULTS = {
    "loop skips its body": (While, loop_by(lambda guard, _, again: cond(guard, again, IDENTITY))),
    "loop runs once": (While, loop_by(lambda guard, body, _: cond(guard, body, IDENTITY))),
    "loop is bottom": (While, loop_by(lambda _guard, _body, again: again)),
    "body comes first": (
        While,
        loop_by(lambda guard, body, again: compose(body, cond(guard, again, IDENTITY))),
    ),
    "not the least fixed point": (While, not_the_least),
    "strict and": (And, strict_and),
    "memory dropped": (Seq, forgetful_sequence),
    "operands swapped": (
        Op,
        lambda term, left, right: lift(ARITHMETIC[term.operator], right, left),
    ),
    "one name for all": (Assign, lambda _, value: store("x", value)),
    "wrong only at 77": (Neg, lambda _, it: lift(lambda n: 1 if n == 77 else -n, it)),
    "raises only at 77": (Neg, lambda _, it: lift(lambda n: -n + 0 // (n - 77), it)),
}


@pytest.mark.parametrize("fault", EQUATION_FAULTS)
def test_a_fault_in_an_equation(fault):
    assert_caught(with_equation(*EQUATION_FAULTS[fault]), "denotation")


@pytest.mark.slow
def test_a_right_equation_in_other_words_is_proved():
    def unrolled(_, guard, body):
        return fix(lambda again: cond(guard, compose(compose(body, IDENTITY), again), IDENTITY))

    assert decide(with_equation(While, unrolled), "denotation").verdict == "proved"


@pytest.mark.slow
def test_an_equation_that_looks_at_syntax_is_only_tested():
    def peeking(term, first, second):
        return second if term.first == SKIP else compose(first, second)

    verdict = decide(with_equation(Seq, peeking), "denotation")
    assert verdict.verdict == "tested"
    assert "case Seq" in verdict.details[1] and "`.first`" in verdict.details[1]


def test_an_equation_that_reads_the_spelling_of_a_name_is_not_proved():
    def picky(term, value):
        return IDENTITY if f"{term.name}" == "secret" else store(term.name, value)

    assert_open(with_equation(Assign, picky), "denotation")


class Unset(Command, notation="unset {name}"):
    name: str


@pytest.mark.slow
def test_a_memory_that_an_operation_makes_is_taken_on_trust():
    rule = Rule("E-Unset", steps(Config(Unset(I), m), hide(m, I)))
    definition = language()._definition
    extended = replace(
        definition, terms=(*definition.terms, Unset), rules=definition.rules.updated([rule])
    )
    verdict = decide(extended, "determinacy")
    assert verdict.verdict == "proved" and "the operation hide" in verdict.details[1]
