"""No run contradicts a `valid`, unless a fault is planted in the rules of Hoare logic."""

from functools import cache
from itertools import product
from random import Random

import pytest

from denote import Value, simpl
from denote.simpl.hoare import axiomatic, counterexamples
from denote.simpl.hoare.assertions import AnnotatedWhile, Implies, Substituted, Triple
from denote.simpl.hoare.axiomatic import P_, Q_, HoareRule, P, Q, R, line
from denote.simpl.syntax import C1, C2, And, Assign, B, C, E, I, Ident, If, Not, Rel, Seq

MEMORIES = [{"x": x, "y": y} for x, y in product(range(-2, 4), repeat=2)]


def expression(random):
    name, number = random.choice("xy"), random.randrange(3)
    return random.choice([name, f"{number}", f"{name} + 1", f"{name} - 1", "x + y", f"-{name}"])


def assertion(random):
    relation = random.choice(["<", "<=", "=", "<>", ">=", ">"])
    atom = f"{random.choice('xy')} {relation} {random.choice('xy012')}"
    if random.randrange(4):
        return atom
    return f"{atom} {random.choice(['&', 'or'])} {assertion(random)}"


def command(random, depth, assertions):
    pick = random.randrange(5 if depth else 2)
    if pick < 2:
        return f"{random.choice('xy')} := {expression(random)}" if random.randrange(6) else "skip"
    first, second = (command(random, depth - 1, assertions) for _ in range(2))
    if pick == 2:
        return f"{first}; {second}"
    if pick == 3:
        return f"if {assertion(random)} then {first} else {second} fi"
    return f"while {assertion(random)} invariant {random.choice(assertions)} do {first} od"


@cache
def triples():
    """Random triples, each with whether a run refutes it. They reuse assertions, so many hold."""
    random, found = Random(0), []
    for _ in range(400):
        assertions = assertion(random), assertion(random)
        pre, post = random.choice(assertions), random.choice(assertions)
        program = command(random, 2, assertions)
        if not random.randrange(5):  # A loop whose entry and exit hold, so that its body decides.
            program, post = f"while {post} invariant {pre} do {program} od", pre
        text = f"{{ {pre} }} {program} {{ {post} }}"
        found.append((text, is_refuted(*map(simpl.parse, (pre, text, post)))))
    return found


def is_refuted(pre, program, post):
    starts = (each for each in MEMORIES if simpl.evaluate(pre, each).value == simpl.TRUE)
    ends = (simpl.evaluate(program, start, fuel=200) for start in starts)
    return any(
        isinstance(end, Value) and simpl.evaluate(post, end.value).value == simpl.FALSE
        for end in ends
    )


@pytest.fixture
def without_search(monkeypatch):
    """Only the conditions can make a triple valid, so there is no need to wait for runs."""
    monkeypatch.setattr(counterexamples.Refuter, "search", lambda *_: None)


@pytest.mark.slow
def test_no_run_contradicts_a_valid(without_search):
    valid = [(text, refuted) for text, refuted in triples() if not simpl.verify(text).failures]
    assert [text for text, refuted in valid if refuted] == []
    assert len(valid) > 80 and sum("while" in text for text, _ in valid) > 15


def test_a_triple_that_a_short_run_refutes_is_invalid():
    refuted = [text for text, refuted in triples() if refuted][:60]
    assert {simpl.verify(text).verdict for text in refuted} == {"invalid"}


@pytest.mark.slow
def test_each_line_of_a_derivation_holds_by_itself(without_search):
    verified = (simpl.verify(text) for text, _ in triples()[:80])
    trees = [found.derivation() for found in verified if found.verdict == "valid"]
    assert len(trees) > 15
    for _, node in (pair for tree in trees for pair in tree.walk()):
        claim = node.conclusion
        text = f"{{ true }} skip {{ {claim} }}" if node.rule == "Logic" else str(claim)
        assert simpl.verify(text).verdict == "valid"


LOOP = AnnotatedWhile(B, P, C, line)
BRANCHES = Triple(And(P, B), C1, Q), Triple(And(P, Not(B)), C2, Q)
FAULTS = {
    "assignment runs forwards": (
        "Assign", Triple(Implies(Rel("=", Ident(I), E), P), Assign(I, E), P), ()),
    "assignment changes nothing": (
        "Assign", Triple(Substituted(P, Ident(I), I), Assign(I, E), P), ()),
    "sequence runs backwards": (
        "Seq", Triple(P, Seq(C1, C2), R), (Triple(P, C2, Q), Triple(Q, C1, R))),
    "branches are swapped": ("If", Triple(P, If(B, C2, C1), Q), BRANCHES),
    "else is forgotten": ("If", Triple(P, If(B, C1, C2), Q), BRANCHES[:1]),
    "guard holds after the loop": ("While", Triple(P, LOOP, And(P, B)), (Triple(And(P, B), C, P),)),
    "body is not checked": ("While", Triple(P, LOOP, And(P, Not(B))), ()),
    "precondition is free": ("Consequence", Triple(P, C, Q), (Triple(P_, C, Q_), Implies(Q_, Q))),
    "postcondition is free": ("Consequence", Triple(P, C, Q), (Implies(P, P_), Triple(P_, C, Q_))),
}  # fmt: skip


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault, monkeypatch, without_search):
    name, conclusion, given = FAULTS[fault]
    monkeypatch.setitem(axiomatic.RULES, name, HoareRule(conclusion, given))
    assert any(simpl.verify(text).verdict == "valid" for text, refuted in triples() if refuted)
