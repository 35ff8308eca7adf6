"""Equations are shown as they run, and a comparison shows how each style got its result."""

import json
import pickle

import pytest
from examples import example

from denote import Equations, Node, Wrong, arith, draw, simpl
from denote.meanings import Meaning, constant, lift


def lines(thing, **options):
    return [" ".join(line.split()) for line in draw(thing, **options).split("\n")]


def test_the_equations_of_both_languages():
    assert {
        "⟦succ t1⟧ = Nat(n + 1) if ⟦t1⟧ = Nat(n)",
        "⟦if t1 then t2 else t3⟧ = ⟦t3⟧ if ⟦t1⟧ = Bool(False)",
        "⟦t⟧ = Wrong otherwise",
    } < set(lines(arith.language().equations))
    assert {
        "⟦while B do C od⟧ = fix Γ where Γ(w) = cond(⟦B⟧, w ∘ ⟦C⟧, id)",
        "⟦E1 E2⟧ = apply-by-name(⟦E1⟧, ⟦E2⟧)",
        "⟦E1 = E2⟧ = (⟦E1⟧ = ⟦E2⟧)",
    } < set(lines(simpl.language("name").equations))
    divide = "⟦E1 / E2⟧ = lift(f, ⟦E1⟧, ⟦E2⟧) where f(a, b) = Wrong if b = 0; a div b if b ≠ 0"
    assert divide in lines(example("repeat").repeat.equations)


class Exp(Node, sort=True): ...


class Num(Exp, notation="{value}"):
    value: int


class Both(Exp, notation="both {left} {right}"):
    left: Exp
    right: Exp


def unreadable(_, a, b):
    """The bits that both have."""
    return a & b


def picky(_, a, b):
    if isinstance(b, Wrong) or a > 2 * (b + 1):
        return Wrong()
    return a - (b - 1)


@pytest.mark.parametrize(
    ("handler", "shown"),
    [
        (unreadable, ["= unreadable(⟦e1⟧, ⟦e2⟧) if ⟦e1⟧ = n1, The bits that both have."]),
        (
            picky,
            [
                "= Wrong if ⟦e1⟧ = n1 and ⟦e2⟧ = n2 and n1 > 2 × (n2 + 1)",
                "= n1 - (n2 - 1) if ⟦e1⟧ = n1 and ⟦e2⟧ = n2 and n1 ≤ 2 × (n2 + 1)",
                "= Wrong if ⟦e1⟧ = n1 and ⟦e2⟧ = Wrong",
            ],
        ),
    ],
)
def test_a_line_is_read_from_its_handler(handler, shown):
    equations = Equations(int, Wrong)
    equations.of(Num)(lambda term: term.value)
    equations.of(Both, int, object)(handler)
    equations.otherwise(lambda *_: Wrong())
    assert lines(equations)[1:-1] == [f"⟦both e1 e2⟧ {it}" for it in shown]


def test_a_lift_shows_its_function_and_not_its_symbol():
    equations = Equations(Meaning)
    equations.of(Num)(lambda term: constant(term.value))
    equations.of(Both, Meaning, Meaning)(lambda _, a, b: lift(lambda x, y: x - y, a, b, symbol="+"))
    assert lines(equations)[1] == "⟦both e1 e2⟧ = ⟦e1⟧ - ⟦e2⟧"


@pytest.mark.slow
def test_each_style_of_rules(denote):
    small, big = (denote("rules", "--style", it).stdout for it in ("small", "big"))
    assert "E-If" in small and "B-" not in small and "B-Succ" in big and "E-" not in big
    found = map(
        json.loads, denote("rules", "--style", "denotational", "--json").stdout.splitlines()
    )
    (succ,) = (it for it in found if it["equation"] == "succ_of_number")
    assert (succ["meaning"], succ["if"]) == ("Nat(n + 1)", ["⟦t1⟧ = Nat(n)"])


def test_a_calculation_shows_each_equation_at_work():
    calculation = arith.calculate(arith.parse("if false then wrong else succ 0"))
    assert "⟦succ 0⟧ = Nat(0 + 1) = Nat(1) since ⟦0⟧ = Nat(0)" in lines(calculation)
    assert lines(calculation)[-1].endswith("= ⟦succ 0⟧ = Nat(1) since ⟦false⟧ = Bool(False)")
    assert draw(pickle.loads(pickle.dumps(calculation))) == draw(calculation)


def test_a_program_is_calculated_part_by_part():
    program = simpl.parse("x := 1; while x > 0 do x := x - 1 od; y := let a = x in a + u")
    calculation = simpl.calculate(program)
    shown = lines(calculation)
    assert shown[0] == "⟦x := 1⟧ m = store(x, ⟦1⟧) m = {x -> 1} where m = {}"
    assert "⟦a + u⟧ m = (⟦a⟧ + ⟦u⟧) m = Wrong where m = {x -> 0} and a = 0" in shown
    assert shown.index("m0 = {x -> 1} ⊥ ⊥ m1") < next(
        i for i, it in enumerate(shown) if "⟦u⟧" in it
    )
    assert draw(pickle.loads(pickle.dumps(calculation))) == draw(calculation)


def test_verbose_prints_the_work_under_the_verdict(denote):
    text = denote("compare", "--verbose", "-e", "pred 1").stdout
    places = [text.index(it) for it in ("agree", "[E-PredSucc]", "─ B-PredSucc", "Nat(0 + 1)")]
    assert places == sorted(places)


def test_where_the_styles_part():
    comparison = arith.language("funny1").compare(arith.parse("succ (if true then 0 else 1)"))
    for each in comparison, pickle.loads(pickle.dumps(comparison)):
        assert lines(each)[5:] == [
            "The styles part at `if true then 0 else succ 0`:",
            "small-step can give `1`, by E-Funny1",
            "big-step gives `0`, by B-IfTrue",
            "denotational gives `0`, by `⟦if t1 then t2 else t3⟧ = ⟦t2⟧`, if `⟦t1⟧ = Bool(True)`",
        ]
    work = set(lines(comparison, trees=True))
    assert {"--> succ 0 [E-Succ, E-IfTrue]", "--> succ (succ 0) [E-Succ, E-Funny1]"} < work


@pytest.mark.slow
def test_styles_that_part_late_in_a_run_or_deep_in_a_term():
    language = simpl.language().with_rules("(40 + 1, m) --> (50, m)  [E-Forty]")
    comparison = language.compare(simpl.parse("x := 0; while x < 45 do x := x + 1 od"))
    parting = json.loads(draw(comparison, "json"))["parting"]
    assert (parting["term"], parting["memory"], parting["small"]) == (
        "40 + 1",
        {"x": 40},
        "E-Forty",
    )
    text = "pred (" * 20 + "if true then 700 else 900" + ")" * 20
    parted = lines(arith.language("funny1").compare(arith.parse(text)))
    assert "The styles part at `if true then 700 else 900`:" in parted


@pytest.mark.slow
def test_long_work_and_many_programs_are_cut_short(denote):
    page = draw(simpl.compare(simpl.parse("x := 0; while x < 30000 do x := x + 1 od")), "html")
    assert len(page) < 1_500_000 and "too long to show here" in page
    page = denote("compare", "--format", "html", stdin="pred 1;" * 300).stdout
    assert page.count('class="dn-card') == 300 and page.count('class="dn-card dn-worked"') == 20


def test_a_later_redex_is_narrowed_to_its_part_and_a_stuck_style_says_why():
    swapped = "(C1, m) ⇓ m'   (C2, m) ⇓ m''\n---------- B-Seq\n(C1; C2, m) ⇓ m''"
    language = simpl.language().with_rules(swapped)
    program = simpl.parse("while x < 3 do x := x + 1; x := x + 1 od")
    assert "part at `x := x + 1; x := x + 1`" in str(language.compare(program, {"x": 0}))
    stuck = arith.language(without=["B-PredZero"]).compare(arith.parse("succ (pred 0)"))
    assert "big-step goes wrong: `pred 0` has no derivation: B-PredSucc needs" in str(stuck)
