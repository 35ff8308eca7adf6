"""Users' own languages: what they get for free, and how their mistakes surface."""

from dataclasses import dataclass
from typing import Literal

import pytest
from hypothesis import given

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
    Rules,
    RuleWarning,
    Stuck,
    Value,
    Wrong,
    arith,
    draw,
    evaluates,
    lookup,
    metavariables,
    operation,
    steps,
    testing,
    update,
    where,
)


class Shape(Node, sort=True):
    pass


class Dot(Shape):
    pass


class Ring(Shape):
    inner: "Shape"


class Beside(Shape, notation="{left} | {right}"):
    left: Shape
    right: Shape


class Label(Shape, notation="label {name} {size} {side} {bold} [{inner}]"):
    name: str
    size: int
    side: Literal["up", "down"]
    bold: bool
    inner: Shape


class Size(Shape):
    size: int


s, s_ = metavariables("s s'", Shape)
(n,) = metavariables("n", int)
DOTS = Category(Shape, "d", "a dot", [Dot()])
(d,) = metavariables("d", DOTS)
OPEN = Rule("Open", steps(Ring(s), s))


def shapes(rules=(OPEN,), terms=(Dot, Ring), **more):
    return Language("shapes", terms=terms, values=DOTS, small_step=rules, **more)


def test_a_language_prints_and_reads_with_no_notation():
    assert str(Ring(Ring(Dot()))) == "ring (ring dot)"
    assert shapes().normalize(shapes().parse("ring ring dot")) == Value(Dot())


@given(testing.terms(shapes(terms=(Dot, Ring, Beside, Label))))
def test_notations_read_back(term):
    assert NOTATED.parse(str(term)) == term


def test_braces_in_a_notation():
    class Block(Shape, notation="{{ {inner} }}"):
        inner: Shape

    block = Block(Ring(Dot()))
    assert (
        str(block) == "{ ring dot }" and shapes(terms=(Dot, Ring, Block)).parse(str(block)) == block
    )


NOTATED = shapes(terms=(Dot, Ring, Beside, Label))


def counting(*signatures):
    equations = Equations(int, Wrong)
    for signature in signatures:
        equations.of(*signature)(lambda *_: 0)
    return equations


@pytest.mark.parametrize(
    ("define", "words"),
    [
        (lambda: Rule("Odd", steps(Ring(s), s_)), "nothing binds the metavariable s' in Odd"),
        (lambda: Rule("Odd", steps(Dot(), Dot()), [steps(s, s_)]), "of Odd cannot be run"),
        (lambda: Rules(OPEN, Rule("OPEN", steps(Dot(), Dot()))), "OPEN is used for two rules"),
        (lambda: shapes([Rule("Big", evaluates(d, d))]), "Big stands among the rules for -->"),
        (lambda: shapes([Rule("Far", steps(Beside(s, s_), s))]), "Far uses Beside"),
        (lambda: shapes(terms=(Shape, Dot, Ring)), "not a constructor"),
        (lambda: shapes(equations=counting((Dot,))), "Ring has no equation"),
        (lambda: shapes(equations=counting((Dot,), (Ring, int))), r"no equation for Ring\(Wrong\)"),
        (lambda: counting((Dot,), (Dot,)), r"two equations for Dot\(\)"),
        (lambda: counting((Ring,)), "Ring has 1 subterms"),
        (lambda: shapes(equations=counting((Dot,), (Ring, str))), "can never apply"),
        (
            lambda: shapes(
                terms=(Dot, Ring, Beside),
                equations=counting(
                    (Dot,), (Ring, object), (Beside, int, object), (Beside, object, int)
                ),
            ),
            "overlap",
        ),
        (lambda: type("Sub", (Ring,), {}), "not a sort"),
        (lambda: dataclass(frozen=True)(Ring), "leave out `@dataclass`"),
        (lambda: Language("l", terms=[Dot], values=[Dot()], small_step=[]), "must be a `Category`"),
        (lambda: Rule("Odd", steps(Ring(s), Ring(s_)), steps(s, s_)), "Odd: `given` is a list"),
        (lambda: Rule("Odd", steps(Ring, Dot())), "Odd: each side of an arrow is a term"),
        (lambda: Rule("Odd", steps(Size(n), n)), "Odd: each side of an arrow is a term"),
        (lambda: Size(n + 1), "n has no value until its rule fires"),
        (lambda: operation(int, "{n}")(lambda n: n), "braces must hold the numbers"),
        (lambda: operation(int, "{1}")(lambda n: n), "braces must hold the numbers"),
        (lambda: operation(int, "{0}")(lambda a, b: a)(n), "missing a required argument"),
        (
            lambda: type("Many", (Shape,), {"__annotations__": {"all": list[Shape]}}),
            "must be a sort",
        ),
    ],
)
def test_mistakes_surface_when_a_language_is_defined(define, words):
    with pytest.raises(DefinitionError, match=words):
        define()


def test_a_rule_that_can_never_fire_is_reported():
    with pytest.warns(RuleWarning, match="Idle can never fire"):
        shapes([OPEN, Rule("Idle", steps(Ring(d), s), [steps(d, s)])])


def test_a_name_that_is_almost_another_rules_is_reported():
    with pytest.warns(RuleWarning, match="PredZero does not replace E-PredZero"):
        arith.language(rules="pred 0 --> true [PredZero]")


@pytest.mark.parametrize("run", ["normalize", "evaluate", "step"])
@pytest.mark.parametrize("result", [0.5, None, True])
def test_an_operation_must_give_what_it_declares(run, result):
    call = operation(int, "f({0})")(lambda _: result)
    language = shapes(
        [Rule("E", steps(Ring(Size(n)), Size(call(n))))],
        terms=(Dot, Ring, Size),
        big_step=[Rule("B", evaluates(Ring(Size(n)), Size(call(n))))],
    )
    with pytest.raises(DefinitionError, match=f"gave {result}, which is not of type int"):
        getattr(language, run)(Ring(Size(1)))


def test_a_guard_is_drawn_as_it_is_written():
    is_small = operation(bool, "{0} < {1}")(lambda n, most=3: n < most)
    rule = Rule("Vanish", steps(Size(n), Dot()), [where(True, is_small(n=n))])
    language = shapes([rule], terms=(Dot, Size))
    assert str(rule) == "n < 3 || size n --> dot    [Vanish]"
    assert [bool(language.step(Size(size))) for size in (2, 3)] == [True, False]


def test_two_styles_are_compared():
    peel = [
        Rule("B-Dot", evaluates(d, d)),
        Rule("B-Ring", evaluates(Ring(s), d), [evaluates(s, d)]),
    ]
    comparison = shapes(big_step=peel).compare(Ring(Dot()))
    assert comparison.agree and comparison.results == (Dot(), Dot(), None)
    for format in ("text", "html", "json"):
        assert "denotational" not in draw(comparison, format)
    with pytest.raises(DenoteError, match="no denotational style"):
        _ = comparison.denotational
    assert shapes(big_step=peel[:1]).compare(Ring(Dot())).verdict == "disagree"
    assert shapes(equations=counting((Dot,), (Ring, object))).compare(Ring(Dot())).agree
    with pytest.raises(DenoteError, match="nothing to compare"):
        shapes().compare(Dot())


def test_rules_that_differ_disagree_even_if_the_equations_cannot_tell():
    language = Language(
        "sizes",
        terms=[Size, Ring],
        values=Category(Shape, "v", "a size", [Size(n)]),
        small_step=[OPEN],
        big_step=[Rule("B-Ring", evaluates(Ring(s), Size(7)))],
        equations=counting((Size,), (Ring, object)),
    )
    comparison = language.compare(Ring(Size(1)))
    assert comparison.verdict == "disagree"
    assert str(comparison).split()[3:11] == [
        *("small-step", "size", "1", "big-step", "size", "7", "denotational", "0")
    ]


class Pair(arith.Term, notation="<{first}, {second}>"):
    first: arith.Term
    second: arith.Term


def test_an_extension_can_add_values_and_leaves_arith_alone():
    t1, t2, t_ = metavariables("t1 t2 t'", arith.Term)
    v1, v2 = metavariables("v1 v2", arith.VALUES)
    equations = Equations(tuple)
    equations.of(Pair, object, object)(lambda _, *parts: Wrong() if Wrong() in parts else parts)
    before = arith.language().rules
    pairs = arith.language().extend(
        "pairs",
        terms=[Pair],
        values=[Pair(v1, v2)],
        small_step=[
            Rule("E-First", steps(Pair(t1, t2), Pair(t_, t2)), [steps(t1, t_)]),
            Rule("E-Second", steps(Pair(v1, t2), Pair(v1, t_)), [steps(t2, t_)]),
        ],
        big_step=[
            Rule(
                "B-Pair",
                evaluates(Pair(t1, t2), Pair(v1, v2)),
                [evaluates(t1, v1), evaluates(t2, v2)],
            )
        ],
        equations=equations,
    )
    comparison = pairs.compare(pairs.parse("if true then <<pred 1, true>, iszero 0> else 0"))
    assert comparison.agree and str(comparison.small.value) == "<<0, true>, true>"
    assert pairs.parse(str(comparison.small.value)) == comparison.small.value
    assert pairs.compare(pairs.parse("<0, succ <0, 0>>")).agree
    assert arith.language().rules == before and Pair(arith.ZERO, arith.ZERO) not in arith.VALUES


class Task(Node, sort=True):
    pass


class Done(Task):
    pass


class Signal(Task):
    flag: str


class Wait(Task):
    flag: str


class Both(Task, notation="{left} || {right}"):
    left: Task
    right: Task


def test_a_part_that_was_stuck_steps_once_another_changes_the_memory():
    a, b, c = metavariables("a b c", Task)
    (flag,), (m, m_) = metavariables("flag", str), metavariables("m m'", Memory)
    tasks = Language(
        "tasks",
        terms=[Done, Signal, Wait, Both],
        values=Category(Task, "v", "done", [Done()]),
        small_step=[
            Rule("Signal", steps(Config(Signal(flag), m), Config(Done(), update(m, flag, Done())))),
            Rule("Wait", steps(Config(Wait(flag), m), Config(c, m)), [where(c, lookup(m, flag))]),
            Rule(
                "Left",
                steps(Config(Both(a, b), m), Config(Both(c, b), m_)),
                [steps(Config(a, m), Config(c, m_))],
            ),
            Rule(
                "Right",
                steps(Config(Both(a, b), m), Config(Both(a, c), m_)),
                [steps(Config(b, m), Config(c, m_))],
            ),
            Rule("Join", steps(Config(Both(Done(), Done()), m), Config(Done(), m))),
        ],
    )
    assert tasks.normalize(tasks.parse("wait go || signal go")) == Value(Done())
    stuck = tasks.normalize(tasks.parse("wait go || signal stop"))
    assert isinstance(stuck, Stuck) and "`go` to be set" in stuck.reason
    assert (
        tasks.check("(wait go, {go -> done})\n--> (done, {go -> done}) [Wait]").verdict == "correct"
    )


def test_a_class_in_place_of_a_term():
    with pytest.raises(TypeError, match=r"as in `Pred\(\)`"):
        arith.Succ(arith.Pred)
