"""What a definition may leave out."""

import pickle
from typing import Literal

import pytest

from denote import (
    Category,
    Config,
    DefinitionError,
    Dialect,
    Form,
    Language,
    Memory,
    Node,
    Rule,
    arith,
    congruence,
    metavariables,
    simpl,
    steps,
)  # fmt: skip
from denote.simpl.syntax import C1, C2, E1, E2, m, op


def test_congruence_rules_are_the_books():
    (t1,) = metavariables("t1", arith.Term)
    assert congruence("E-Succ", arith.Succ(t1), t1) == arith.language().rules["E-Succ"]
    rules = simpl.language().rules
    assert congruence("E-Seq", Config(simpl.Seq(C1, C2), m), C1) == rules["E-Seq"]
    bare = congruence("E-OpLeft", simpl.Op(op, E1, E2), E1)
    assert simpl.language().with_rules([bare]).rules == rules
    with pytest.raises(DefinitionError, match="occurs once"):
        congruence("E-Odd", simpl.Op(op, E1, E1), E1)


def test_a_rule_file_may_leave_out_a_memory_that_is_not_read():
    assert simpl.language().with_rules("true & B --> B [E-AndTrue]").rules == simpl.language().rules


class Bit(Node, sort=True): ...


class Flag(Bit, notation="{value}"):
    value: bool


class Gate(Bit, notation="{kind} {operand}"):
    kind: Literal["keep", "drop", "hold"]
    operand: Bit


def twice(operand: Bit) -> Bit:
    return Gate("keep", Gate("keep", operand))


class Loose(Dialect):
    spellings = {"pass": "keep"}  # noqa: RUF012
    forms = (Form("twice {operand}", twice),)


(b,), (x,) = metavariables("b", bool), metavariables("x", Bit)
(kind,) = metavariables("k", Literal["keep", "drop"])
gates = Language(
    "gates",
    terms=[Flag, Gate],
    values=Category(Bit, "v", "a flag", [Flag(b)]),
    small_step=[Rule("Open", steps(Config(Gate(kind, x), m), Config(x, m)))],
    dialect=Loose(),
)


def test_a_metavariable_ranges_over_just_its_literals():
    assert gates.normalize(gates.parse("pass (drop (twice true))")).value == Flag(True)
    assert gates.step(gates.parse("hold true")) is None


def test_a_memory_takes_plain_values():
    assert gates.trace(Flag(True), {"a": False}).start.memory == Memory({"a": Flag(False)})


def test_a_language_is_pickled_by_its_name():
    assert pickle.loads(pickle.dumps(gates)) is gates
    assert not pickle.loads(pickle.dumps(gates.with_rules(without="Open"))).rules
