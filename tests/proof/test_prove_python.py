"""Users' own Python never makes a false theorem proved, and what goes wrong in it is reported."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, replace

import pytest

from denote import (
    Category,
    Config,
    DefinitionError,
    DenoteError,
    Equations,
    Language,
    Memory,
    Node,
    Rule,
    Value,
    Wrong,
    evaluates,
    lookup,
    metavariables,
    operation,
    simpl,
    steps,
    where,
)  # fmt: skip
from denote.proof.kernel import solver
from denote.proof.kernel.formulas import INT, eq, literal, plus, times, variable
from denote.proof.refuting import user_errors


class Exp(Node, sort=True): ...


class Num(Exp, notation="{value}"):
    value: int


class Inc(Exp, notation="inc {operand}"):
    operand: Exp


class Var(Exp, notation="{name}"):
    name: str


@dataclass(frozen=True)
class Byte:
    value: int


n, k = metavariables("n k", int)
e, e_ = metavariables("e e'", Exp)
(x,), (m,) = metavariables("x", str), metavariables("m", Memory)
NUMBERS = Category(Exp, "v", "a number", [Num(n)])
INSIDE = Rule("E-Inc", steps(Inc(e), Inc(e_)), [steps(e, e_)])
LARGEST, FULL = Num(255), Byte(255)
TOP = Category(Exp, "top", "the largest", [LARGEST])


def counter(*rules, function=lambda n: n + 1, **styles):
    call = operation(int, "{0} + 1")(function)
    small = [*rules, Rule("E-IncNum", steps(Inc(Num(n)), Num(call(n)))), INSIDE]
    return Language("counter", terms=[Num, Inc], values=NUMBERS, small_step=small, **styles)


def equations(increment, number=lambda term: Byte(term.value)):
    made = Equations(Byte)
    made.of(Num)(number)
    made.of(Inc, Byte)(increment)
    return made


def by_match(n):
    match Num(n):
        case Num(255):
            return True
    return False


UNDERSTOOD = [
    lambda n: n == 255,
    lambda n: max(n, 255) == min(n, 255),
    lambda n: Byte(n) == FULL,
    lambda n: replace(FULL, value=n) in [FULL],
    lambda n: {255: True}.get(n, False),
    by_match,
]
NOT_UNDERSTOOD = [
    lambda n: Num(n) == LARGEST,
    lambda n: Num(n) in [LARGEST],
    lambda n: Num(n) in {LARGEST},
    lambda n: Num(n) in TOP,
    lambda n: operator.eq(Num(n), LARGEST),
    lambda n: n is LARGEST.value,
    lambda n: id(n) == id(255),
    lambda n, kind=type: kind(n) is int and n == 255,
    lambda n: str(Num(n)) == "255",
    lambda n: repr(n) == "255",
    lambda n: (n + 1).bit_length() == 9 and n.bit_length() == 8,
]


@pytest.mark.parametrize("is_largest", UNDERSTOOD + NOT_UNDERSTOOD)
def test_a_slip_at_255_is_never_proved(is_largest):
    guard = where(True, operation(bool, "{0} is the largest")(is_largest)(n))
    wraps = counter(Rule("E-Wrap", steps(Inc(Num(n)), Num(0)), [guard]))
    assert len(wraps.successors(Inc(LARGEST))) == 2
    saturating = equations(lambda _, b: b if is_largest(b.value) else Byte(b.value + 1))
    for verdict in (
        wraps.prove()["determinacy"],
        counter(equations=saturating).prove()["denotation"],
    ):
        if is_largest in UNDERSTOOD or verdict.verdict == "refuted":
            assert verdict.counterexample == Inc(LARGEST)
        else:
            place = f"<lambda> (test_prove_python.py, line {is_largest.__code__.co_firstlineno})"
            assert verdict.verdict == "tested" and place in verdict.details[1]


def test_an_operation_that_is_not_understood_is_still_a_function():
    guard = operation(bool, "{0} is the largest")(NOT_UNDERSTOOD[0])
    rules = [
        Rule("E-Wrap", steps(Inc(Num(n)), Num(0)), [where(True, guard(n))]),
        Rule("E-IncNum", steps(Inc(Num(n)), Num(n)), [where(False, guard(n))]),
    ]
    assert (
        Language("wraps", terms=[Num, Inc], values=NUMBERS, small_step=[*rules, INSIDE])
        .prove()
        .proved
    )


def test_the_identity_of_an_element_is_not_known():
    shared = equations(
        lambda _, b: FULL if b is FULL else Byte(b.value + 1),
        lambda term: FULL if term.value == 255 else Byte(term.value),
    )
    language = counter(equations=shared)
    assert not language.compare(Inc(LARGEST)).agree
    assert language.prove()["denotation"].verdict != "proved"


def test_an_equality_that_only_looks_generated_is_not_trusted():
    scope = {"dataclass": dataclass}
    exec("@dataclass(frozen=True)\nclass Odd:\n value: int\n def __eq__(a, b): return True", scope)
    odd = Equations(scope["Odd"])
    odd.of(Num)(lambda term: scope["Odd"](term.value))
    odd.of(Inc, object)(lambda _, it: scope["Odd"](it.value + 1))
    assert counter(equations=odd).prove()["denotation"].verdict != "proved"


def test_a_sort_that_nothing_uses_changes_no_verdict():
    base = type("Base", (type("Type", (Node,), {}, sort=True),), {})
    opaque = operation(Exp, "id({0})")(lambda term: [term][hash(term) * 0])
    rules = [Rule("E-Inc", steps(Inc(e), opaque(e)))]
    language = Language("l", terms=[Num, Inc, base], values=NUMBERS, small_step=rules)
    assert language.prove()["determinacy"].verdict == "proved"


@pytest.mark.parametrize("at", [0, 1000])
@pytest.mark.parametrize("result", [lambda: 1 // 0, lambda: None, lambda: True])
def test_an_operation_that_fails_in_one_style_is_a_counterexample(at, result):
    big = [
        Rule("B-Num", evaluates(Num(n), Num(n))),
        Rule("B-Inc", evaluates(Inc(e), Num(n)), [evaluates(e, Num(n))]),
    ]
    language = counter(
        function=lambda n: result() if n == at else n,
        big_step=big,
        equations=equations(lambda _, b: b),
    )
    proof = language.prove()
    for theorem in "big-step", "denotation":
        assert proof[theorem].counterexample == Inc(Num(at))
        assert "a step raises" in proof[theorem].details[0]
    assert proof["determinacy"].verdict == "proved"


def test_the_numbers_that_a_function_mentions_are_tried():
    big = [
        Rule("B-Num", evaluates(Num(n), Num(n))),
        Rule("B-Inc", evaluates(Inc(e), Num(n)), [evaluates(e, Num(n))]),
    ]
    language = counter(function=lambda n: n ^ (str(n) == "7919"), big_step=big)
    assert language.prove()["big-step"].counterexample == Inc(Num(7919))
    assert "Taken on trust" in language.prove()["determinacy"].details[1]


def test_an_operation_that_raises_in_both_styles_is_reported():
    inverse = operation(int, "1 / {0}")(lambda n: 1 // n)
    big = [
        Rule("B-Num", evaluates(Num(n), Num(n))),
        Rule("B-Inc", evaluates(Inc(e), Num(inverse(n))), [evaluates(e, Num(n))]),
    ]
    verdict = counter(function=inverse, big_step=big).prove()["big-step"]
    assert verdict.verdict == "tested"
    assert verdict.details[0].startswith("running `inc 0` raises ZeroDivisionError in <lambda> (")


def reader(meaning_of_name):
    made = Equations(Callable)
    made.of(Num)(lambda term: lambda _: term.value)
    made.of(Var)(lambda _: meaning_of_name)
    read = Rule("E-Var", steps(Config(Var(x), m), Config(Num(n), m)), [where(Num(n), lookup(m, x))])
    return Language("reads", terms=[Num, Var], values=NUMBERS, equations=made, small_step=[read])


def test_a_meaning_that_raises_is_a_counterexample():
    verdict = reader(lambda memory: memory["x"]).prove()["agreement"]
    assert (
        verdict.counterexample == Var("x") and "raises KeyError in <lambda>" in verdict.details[0]
    )


def spin(*_):
    while True:
        try:  # noqa: SIM105
            pass
        except Exception:
            pass


@pytest.mark.slow
@pytest.mark.parametrize(
    ("define", "theorem", "term"),
    [
        (lambda: reader(spin), "agreement", "x"),
        (lambda: counter(equations=equations(spin)), "denotation", "inc 0"),
        (lambda: counter(function=spin), "termination", "inc 0"),
    ],
)
def test_a_function_that_never_returns_is_reported_with_its_term(
    define, theorem, term, monkeypatch
):
    monkeypatch.setattr(user_errors, "SECONDS_PER_CALL", 0.5)
    verdict = define().prove()[theorem]
    assert verdict.verdict == "tested"
    assert verdict.details[0].startswith(f"on `{term}`, a call was still running in spin (")


def test_the_clock_stops_a_question_that_the_work_limit_does_not():
    session = solver.Solver(solver.Effort(steps=0, seconds=0.2))
    cubes = (times(a, times(a, a)) for a in [variable(name, INT) for name in "xyz"])
    session.add(eq(plus(*cubes), literal(33)))
    assert session.check() == "unknown" and session.was_stopped


def test_keyword_arguments_reach_an_operation():
    @operation(int, "{0} + 1")
    def plus_one(n, step=1, *, modulus=256, **more):
        return (n + step + sum(more.values())) % modulus

    rule = Rule("E-Inc", steps(Inc(Num(n)), Num(plus_one(n, modulus=16, extra=n))))
    language = Language("nibbles", terms=[Num, Inc], values=NUMBERS, small_step=[rule])
    assert language.normalize(Inc(Num(8))) == Value(Num(1))
    assert language.step(Inc(Num(8))).after == Num(1)
    assert plus_one(n, modulus=16) == plus_one(n, modulus=16) != plus_one(n, modulus=8)


def test_a_metavariable_cannot_hide_in_a_list():
    with pytest.raises(DefinitionError, match="each argument must be a pattern"):
        operation(int, "sum {0}")(lambda numbers: sum(numbers))([n, k])


def test_a_truth_value_is_no_integer():
    is_small = operation(bool, "{0} < 9")(lambda n: n < 9)
    with pytest.raises(DenoteError, match="must be of type int, not n < 9, of type bool"):
        Num(is_small(n))
    for pattern in 1, k:
        with pytest.warns(match="E-Odd can never fire"):
            odd = counter(Rule("E-Odd", steps(Inc(Num(n)), Num(0)), [where(pattern, is_small(n))]))
        assert odd.normalize(Inc(Num(4))).value == odd.step(Inc(Num(4))).after == Num(5)


def test_an_overlap_of_equations_that_a_third_covers_only_in_part():
    pick = type("Pick", (Exp,), {"__annotations__": dict.fromkeys("abc", Exp)})

    def define(*cases):
        made = Equations(int, Wrong)
        made.of(Num)(lambda term: term.value)
        made.otherwise(lambda *_: Wrong())
        for domains in cases:
            made.of(pick, *domains)(lambda *_: 0)
        return Language("picks", terms=[Num, pick], values=NUMBERS, small_step=[], equations=made)

    cases = (int, object, object), (object, int, object), (int, int, int)
    with pytest.raises(DefinitionError, match=r"overlap at Pick\(int, int, Wrong\)"):
        define(*cases)
    assert define(*cases, (int, int, Wrong)).interpret(pick(Num(1), Num(2), Num(3))) == 0


@pytest.mark.slow
def test_church_rosser_is_about_added_rules_too():
    (factor,) = metavariables("E", simpl.Expression)
    left = Config(simpl.Op("*", simpl.Num(0), factor), m)
    language = simpl.language().with_rules([Rule("E-TimesZero", steps(left, Config(factor, m)))])
    assert str(language.prove()["church-rosser"].counterexample) == "0 * 1"
