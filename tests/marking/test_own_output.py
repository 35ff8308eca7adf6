"""What `derive` prints is marked correct, whatever its memories hold, and after it loses spaces."""

import re

import pytest
from examples import example

from denote import (
    Category,
    Config,
    Context,
    Language,
    Memory,
    Node,
    ParseError,
    Rule,
    draw,
    evaluates,
    metavariables,
    simpl,
    update,
)

s = example("stlc")
TYPING = s.stlc.derive(s.HasType(Context(), s.stlc.parse("λf:Bool → Bool. λx:Bool. f (f x)"), s.T))
SUM = simpl.derive(simpl.parse("1 + (2 + (3 * 4 + 5))"))
LOSSES = {
    "leading spaces": lambda text: re.sub(r"(?m)^ +", "", text),
    "wide gaps": lambda text: re.sub(r" {2,}", "  ", text),
    "the first spaces": str.strip,
}


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize(
    ("language", "tree", "right", "wrong"),
    [(s.stlc, TYPING, "⊢ x : Bool", "⊢ x : Bool × Bool"), (simpl, SUM, "⇓ 3", "⇓ 7")],
)
def test_a_tree_that_has_lost_spaces(language, tree, right, wrong, loss):
    work = LOSSES[loss](draw(tree, width=1000))
    assert str(language.check(work)) == "correct"
    assert [error.line for error in language.check(work.replace(right, wrong)).errors] == [2]


def test_an_outline_that_has_lost_its_indentation():
    lines = [line.strip() for line in draw(SUM, "outline").splitlines()]
    assert str(simpl.check("\n".join(lines))) == "correct"
    assert simpl.check("\n".join(lines[:-1])).verdict == "incorrect"


def test_a_name_whose_bar_has_slid_is_unclear():
    work = "2 ⇓ 2\n------- B-Neg\n1000 ⇓ 1000   -(2) ⇓ -2\n------------------\n1000 + -(2) ⇓ 998"
    with pytest.raises(ParseError, match="the layout is unclear"):
        simpl.check(work)


LONG = ", ".join(f"x{n}:Bool → Bool" for n in range(80))


@pytest.mark.parametrize(
    "work",
    [
        f"{LONG} ⊢ x0 : Bool → Bool   [T-Var]",
        f"x0:Bool → Bool ∈ {LONG}\n------ T-Var\n{LONG} ⊢ x0 : Bool → Bool",
        f"{LONG} ⊢ x0 : Bool → Bool    {LONG} ⊢ true : Bool\n------\n{LONG} ⊢ x0 true : Bool",
        f"{LONG} ⊢ x0 : Bool → Bool, {LONG} ⊢ true : Bool\n------\n{LONG} ⊢ x0 true : Bool",
    ],
    ids=["name", "entry", "gap", "comma"],
)
def test_a_long_context(work):
    assert str(s.stlc.check(work)) == "correct"
    assert s.stlc.check(work.replace("x0:Bool → Bool,", "x0:Bool,")).verdict == "incorrect"


class Exp(Node, sort=True): ...


class Com(Node, sort=True): ...


class Num(Exp, notation="{value}"):
    value: int


class Fun(Exp, notation="fun {name} => {body}"):
    name: str
    body: Com


class Assign(Com, notation="{name} := {value}", precedence=4):
    name: str
    value: Exp


class Both(Com, notation="{first}; {second}", precedence=2, associativity="right"):
    first: Com
    second: Com


class Define(Com, notation="proc {name} is {body} end"):
    name: str
    body: Com


(n,), (x,), (c,), (m,) = map(metavariables, "nxcm", (int, str, Com, Memory))
VALUES = Category(Exp, "v", "a value", [Num(n), Fun(x, c)])
(v,) = metavariables("v", VALUES)
procedures = Language(
    "procedures",
    terms=[Num, Fun, Assign, Both, Define],
    values=VALUES,
    big_step=[
        Rule("B-Assign", evaluates(Config(Assign(x, v), m), update(m, x, v))),
        Rule("B-Define", evaluates(Config(Define(x, c), m), update(m, x, c))),
    ],
)
ONE, TWO = Assign("x", Num(1)), Assign("y", Num(2))


@pytest.mark.parametrize(
    "program",
    [Define("p", ONE), Define("p", Both(ONE, TWO)), Assign("f", Fun("a", Both(ONE, TWO)))],
)
def test_a_memory_that_holds_commands(program):
    work = draw(procedures.derive(program, {"z": 0}), "outline")
    assert str(procedures.check(work)) == "correct"
    assert procedures.check(work.replace("x := 1", "x := 3", 1)).verdict == "incorrect"


def test_semicolons_still_part_entries():
    assert procedures.parse_memory("{x := 1; y := 2}") == {"x": Num(1), "y": Num(2)}
    assert procedures.parse_memory("{x -> 1; y := 2}") == {"x": Num(1), "y": Num(2)}


class Statement(Exp, notation="{name} = {value};"):
    name: str
    value: Exp


def test_a_term_that_ends_in_a_semicolon():
    (e,) = metavariables("e", Exp)
    values = Category(Exp, "v", "a value", [Num(n), Statement(x, e)])
    rule = Rule("B-Value", evaluates(Config(e, m), e))
    language = Language("statements", terms=[Num, Statement], values=values, big_step=[rule])
    term = Statement("x", Num(1))
    assert str(language.check(draw(language.derive(term, {"y": term}), "outline"))) == "correct"
