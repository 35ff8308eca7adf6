"""Faults are planted in arith's rules and equations, and none may come out proved.

Each is also put to the induction alone, which the search for counterexamples would shield.
"""

from dataclasses import replace

import pytest
from examples import open_cases

from denote import Equations, Judgment, Rule, Wrong, arith, metavariables
from denote.arith import FALSE, NUMERIC_VALUES, TRUE, ZERO, Bool, If, IsZero, Nat, Pred, Succ, Term
from denote.arith.denotational import EQUATIONS
from denote.core.syntax.operations import metas_in
from denote.proof.prover import Prover
from denote.proof.theorem_list import theorems_of

BOOK = arith.language()
THEOREMS = {theorem.id: theorem for theorem in theorems_of(BOOK._definition)}


def refuted(definition, name):
    """The counterexample to a theorem, none of whose proofs may go through."""
    assert open_cases(definition, THEOREMS[name])
    verdict = Prover(definition).decide(THEOREMS[name])
    assert verdict.verdict == "refuted"
    return verdict.counterexample


def assert_caught(language, rule):
    name = "denotation" if rule.conclusion.arrow == "-->" else "big-step"
    assert not language.compare(refuted(language._definition, name), fuel=1000).agree


@pytest.mark.filterwarnings("ignore:.*can never fire")
@pytest.mark.parametrize("rule", BOOK.rules, ids=lambda rule: rule.name)
def test_a_rule_is_dropped(rule):
    assert_caught(BOOK.with_rules(without=[rule.name]), rule)


@pytest.mark.filterwarnings("ignore:.*can never fire")
@pytest.mark.parametrize("rule", BOOK.rules, ids=lambda rule: rule.name)
def test_a_rule_gives_another_result(rule):
    left, arrow, right = rule.conclusion._parts()
    swaps = {TRUE: FALSE, FALSE: TRUE}
    if isinstance(right, If):
        other = If(right.guard, right.otherwise, right.then)
    elif isinstance(left, If) and not rule.given:
        other = left.otherwise if right == left.then else left.then
    else:
        other = swaps.get(right) or (Succ(right) if arrow == "-->" else TRUE)
    assert_caught(
        BOOK.with_rules([Rule(rule.name, Judgment(left, arrow, other), rule.given)]), rule
    )


def numeric_metavariables(rule):
    return [meta for meta in metas_in(rule.conclusion) if meta.category is NUMERIC_VALUES]


@pytest.mark.parametrize("name", ["E-PredSucc", "E-IsZeroSucc", "B-Succ"])
def test_a_numeric_value_is_weakened_to_any_term(name):
    rule = BOOK.rules[name]
    (anything,) = metavariables("t9", Term)
    weaker = rule._renamed(dict.fromkeys(numeric_metavariables(rule), anything))
    assert_caught(BOOK.with_rules([weaker]), rule)


def with_equation(signature, handler):
    equations = Equations(Bool, Nat, Wrong)
    for each, known in (EQUATIONS._handlers | {signature: handler}).items():
        equations.of(*each)(known)
    equations.otherwise(EQUATIONS._otherwise)
    return replace(BOOK._definition, equations=equations)


@pytest.mark.parametrize(
    ("signature", "handler"),
    [
        ((type(TRUE),), lambda _: Bool(False)),
        ((type(FALSE),), lambda _: Bool(True)),
        ((type(ZERO),), lambda _: Nat(1)),
        ((type(arith.WRONG),), lambda _: Nat(0)),
        ((Succ, Nat), lambda _, n: Nat(n.value + 2)),
        ((Succ, Nat), lambda _, n: Nat(n.value + (n.value != 1000))),
        ((Succ, Nat), lambda _, n: Nat(n.value + 1 + (n.value == 1000))),
        ((Succ, Bool), lambda _, b: b),
        ((Pred, Nat), lambda _, n: n),
        ((Pred, Nat), lambda _, n: Nat(n.value - 1)),
        ((Pred, Nat), lambda _, n: Nat(max(n.value - 1, 0) % 256)),
        ((IsZero, Nat), lambda _, n: Bool(n.value in (0, 777))),
        ((If, Bool, object, object), lambda _, b, x, y: y if b.value else x),
        ((If, Bool, object, object), lambda _, b, x, y: y if y == Wrong() or not b.value else x),
        ((If, Nat, object, object), lambda _, n, x, y: x),
    ],
)
def test_an_equation_is_changed(signature, handler):
    refuted(with_equation(signature, handler), "denotation")


def swallows_errors(_, n):
    try:
        return Nat(n.value + 1 + (n.value >> 40))
    except BaseException:
        return Nat(n.value + 1)


def matches_its_subterm(term, n):
    match term:
        case Succ(Pred(Pred(Pred(Pred(Pred(Pred(Pred(Pred(Pred(_)))))))))):
            return Wrong()
    return Nat(n.value + 1)


FAR = 10**12
DEEP = arith.parse("pred 900")


@pytest.mark.parametrize(
    ("handler", "reason"),
    [
        (lambda term, n: Wrong() if term.operand is DEEP else Nat(n.value + 1), "`.operand`"),
        (lambda term, n: Wrong() if term == Succ(DEEP) else Nat(n.value + 1), "compares terms"),
        (matches_its_subterm, "`.operand`"),
        (lambda _, n: Nat(n.value + 1 + (str(n.value) == str(FAR))), "text"),
        (lambda _, n: Nat(n.value + 1 + (hash(n) == FAR)), "`hash`"),
        (lambda _, n: Nat(n.value + 1 + (n.value.bit_length() > 40)), "`bit_length`"),
        (lambda _, n: Nat(n.value + 1 + (id(n.value) == FAR)), "`id`"),
        (swallows_errors, "`>>`"),
    ],
)
def test_an_equation_that_cannot_be_followed_leaves_its_case_open(handler, reason):
    case, *_ = open_cases(with_equation((Succ, Nat), handler), THEOREMS["denotation"])
    assert case.name == "Succ"
    assert reason in case.reason and "(test_prove_faults.py, line " in case.reason


@pytest.mark.slow
def test_a_fault_beyond_any_term_that_can_be_built_is_only_tested():
    definition = with_equation((Succ, Nat), lambda _, n: Nat(n.value + (n.value != FAR)))
    assert Prover(definition).decide(THEOREMS["denotation"]).verdict == "tested"


def test_that_no_rule_applies_is_a_case_of_its_own():
    stepless = BOOK.with_rules(without=[rule.name for rule in BOOK.rules.concluding("-->")])
    verdict = Prover(stepless._definition).decide(THEOREMS["determinacy"])
    assert verdict.verdict == "proved"
    assert [(c.name, c.status) for c in verdict.lemmas[-1].cases] == [("no rule", "vacuous")]
