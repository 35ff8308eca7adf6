"""Users' languages with a memory are proved as SIMPL is, and their faults are found."""

import pytest
from examples import example, open_cases, theorems, verdicts

from denote import (
    Category, Config, Equations, Language, Memory, Node, Rule, Wrong, congruence, evaluates,
    lookup, metavariables, operation, simpl, steps, update, where,
)  # fmt: skip
from denote.meanings import IDENTITY, Meaning, compose, cond, constant, fix, lift, store, variable
from denote.proof.theorem_list import theorems_of
from denote.simpl.big_step import BIG_STEP
from denote.simpl.denotational import BY_VALUE
from denote.simpl.small_step import SMALL_STEP
from denote.simpl.syntax import TERMS, VALUES

x, r = example("imp"), example("repeat")
THREE = "determinacy", "big-step", "denotation"


def equations_with(equations, **handlers):
    changed = Equations(Meaning)
    for signature, standard in equations._handlers.items():
        changed.of(*signature)(handlers.get(signature[0].__name__, standard))
    return changed


def imp_with(*rules, **handlers):
    return Language(
        "IMP", terms=x.imp._definition.terms, values=x.imp._definition.values,
        small_step=x.SMALL_STEP, big_step=x.BIG_STEP,
        equations=equations_with(x.EQUATIONS, **handlers),
    ).with_rules(rules)  # fmt: skip


def repeat_with(*rules, **handlers):
    return simpl.language().extend(
        "repeat", terms=[r.Repeat, r.For, r.Divide], small_step=r.SMALL_STEP, big_step=r.BIG_STEP,
        equations=equations_with(r.EQUATIONS, **handlers),
    ).with_rules(rules)  # fmt: skip


def test_imp_is_proved():
    assert [(it.theorem, it.verdict) for it in x.imp.prove()] == [
        (name, "proved") for name in (*THREE, "agreement")
    ]
    assert "each entry of the memory is a number" in x.imp.prove()["denotation"].statement


@pytest.mark.slow
def test_repeat_is_proved():
    assert verdicts(r.repeat, *THREE).proved


@pytest.mark.slow
def test_the_rules_of_simpl_are_proved_through_the_door():
    own = Language(
        "own",
        terms=TERMS,
        values=VALUES,
        small_step=SMALL_STEP["value"],
        big_step=BIG_STEP["value"],
        equations=BY_VALUE,
    )
    assert verdicts(own, *THREE).proved
    assert [it.id for it in theorems_of(own._definition)][3:] == [
        "denotation-with-functions",
        "agreement",
    ]


@operation(int, "{0} {1} {2}")
def wrong_at_forty(left, op, right):
    return 0 if op == "+" and left == 40 else x.ARITHMETIC[op](left, right)


def unrolled(rounds):
    def loop(_, guard, body):
        meaning = IDENTITY
        for _ in range(rounds):
            meaning = cond(guard, compose(body, meaning), IDENTITY)
        return meaning

    return loop


def twice_a_round(_, guard, body):
    """Right for no round and for one, and where the loop never ends."""
    return cond(
        guard,
        compose(body, fix(lambda w: cond(guard, compose(body, compose(body, w)), IDENTITY))),
        IDENTITY,
    )


LOOP, TRUE_GUARD = x.While(x.b, x.c), x.gives(x.b, x.TRUE)
SUM = x.Arith(x.Num(x.n0), x.op, x.Num(x.n1))
FAULTS = {
    "the steps run a loop once": (
        "big-step",
        imp_with,
        Rule("E-While", steps(LOOP, x.If(x.b, x.c, x.SKIP))),
    ),
    "⇓ runs a loop once": (
        "big-step",
        imp_with,
        Rule("B-WhileTrue", x.gives(LOOP, x.s1), [TRUE_GUARD, x.gives(x.c, x.s1)]),
    ),
    "⇓ keeps the first round's memory": (
        "big-step",
        imp_with,
        Rule(
            "B-WhileTrue",
            x.gives(LOOP, x.s1),
            [TRUE_GUARD, x.gives(x.c, x.s1), x.gives(LOOP, x.s2, x.s1)],
        ),
    ),
    "the steps are wrong at 40": (
        "big-step",
        imp_with,
        Rule("E-Arith", steps(SUM, x.Num(x.n)), [where(x.n, wrong_at_forty(x.n0, x.op, x.n1))]),
    ),
    "a sequence drops the memory": (
        "big-step",
        imp_with,
        congruence("E-Seq", x.Seq(x.c0, x.c1), x.c0),
    ),
    "the branches are swapped": (
        "big-step",
        imp_with,
        Rule("E-IfTrue", steps(x.If(x.TRUE, x.c0, x.c1), x.c1)),
    ),
    "either operand may step": (
        "determinacy",
        imp_with,
        congruence("E-ArithRight", x.Arith(x.a0, x.op, x.a1), x.a1),
    ),
    "the meaning runs a loop once": ("denotation", imp_with, {"While": unrolled(1)}),
    "the meaning runs a loop three times": ("denotation", imp_with, {"While": unrolled(3)}),
    "later rounds run twice": ("denotation", imp_with, {"While": twice_a_round}),
    "the meaning is wrong at 40": (
        "denotation",
        imp_with,
        {"Arith": lambda term, a, b: lift(lambda i, j: wrong_at_forty(i, term.op, j), a, b)},
    ),
    "a sequence means its reverse": (
        "denotation",
        imp_with,
        {"Seq": lambda _, a, b: compose(b, a)},
    ),
    "repeat tests first": (
        "big-step",
        repeat_with,
        Rule("E-Repeat", steps(r.REPEAT, simpl.While(simpl.Not(r.B), r.C))),
    ),
    "repeat means while": (
        "denotation",
        repeat_with,
        {"Repeat": lambda _, c, b: fix(lambda w: compose(c, cond(b, w, IDENTITY)))},
    ),
    "for stops early": (
        "denotation",
        repeat_with,
        {"For": lambda t, a, b, c: r.for_loop(t, a, lift(lambda n: n - 1, b), c)},
    ),
    "for skips its body": (
        "denotation",
        repeat_with,
        {"For": lambda t, a, b, _: r.for_loop(t, a, b, IDENTITY)},
    ),
    "division by zero gives zero": (
        "denotation",
        repeat_with,
        {"Divide": lambda t, a, b: lift(lambda i, j: r.divide(i, t.by, j) if j else 0, a, b)},
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_refuted_with_a_small_program(name):
    theorem, make, fault = FAULTS[name]
    language = make(**fault) if isinstance(fault, dict) else make(fault)
    (verdict,) = verdicts(language, theorem)
    assert verdict.verdict == "refuted" and len(str(verdict.counterexample)) < 80
    assert open_cases(language._definition, *theorems(language, theorem))


def repeat_by_while(_, body, guard):
    return compose(body, fix(lambda again: cond(guard, IDENTITY, compose(body, again))))


BY_WHILE = simpl.Seq(r.C, simpl.While(simpl.Not(r.B), r.C))
DESUGARED = [
    Rule("E-Repeat", steps(r.REPEAT, BY_WHILE)),
    Rule("B-RepeatTrue", r.gives(r.REPEAT, r.m1), [r.gives(BY_WHILE, r.m1)]),
]
COUNTED = simpl.Op("+", simpl.Ident(r.I), simpl.Num(1))
UNROLLED = simpl.Seq(
    simpl.Assign(r.I, r.E1),
    simpl.If(
        simpl.Rel("<=", simpl.Ident(r.I), r.E2),
        simpl.Seq(r.C, r.For(r.I, COUNTED, r.E2, r.C)),
        simpl.SKIP,
    ),
)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: repeat_with(Repeat=repeat_by_while),
        lambda: repeat_with(*DESUGARED).with_rules(without="B-RepeatFalse"),
        lambda: repeat_with(*DESUGARED, Repeat=repeat_by_while).with_rules(without="B-RepeatFalse"),
        lambda: repeat_with(
            Rule("E-For", steps(r.FOR, UNROLLED)),
            Rule("B-For", r.gives(r.FOR, r.m1), [r.gives(UNROLLED, r.m1)]),
        ),
    ],
    ids=["inner fix", "rules by while", "both by while", "for unrolled"],
)
def test_a_loop_may_be_written_one_way_in_the_rules_and_another_in_the_equations(make):
    proof = verdicts(make(), *THREE)
    assert proof.proved, str(proof)


class Exp(Node, sort=True): ...


class Atom(Exp, sort=True): ...


class Act(Node, sort=True): ...


def constructor(name, sort, notation, **fields):
    return type(name, (sort,), {"__annotations__": fields}, notation=notation)


Num, Var = constructor("Num", Exp, "{n}", n=int), constructor("Var", Atom, "{x}", x=str)
Yes, No = constructor("Yes", Exp, "yes"), constructor("No", Exp, "no")
Less = constructor("Less", Exp, "{a} < {b}", a=Exp, b=Exp)
Done, Put = (
    constructor("Done", Act, "done"),
    constructor("Put", Act, "put {e} in {x}", x=Var, e=Exp),
)
Then = constructor("Then", Act, "{c} then {d}", c=Act, d=Act)
Until = constructor("Until", Act, "until {e} do {c}", e=Exp, c=Act)
Unless = constructor("Unless", Act, "unless {e} do {c}", e=Exp, c=Act)
Bump = constructor("Bump", Exp, "bump {x}", x=str)
(e, f), (c, d), (n, k) = (
    metavariables("e f", Exp),
    metavariables("c d", Act),
    metavariables("n k", int),
)
(m, m1, m2), (y,) = metavariables("m m1 m2", Memory), metavariables("y", str)
DATA = Category(Exp, "v", "a value", [Num(n), Yes(), No()])
(v,) = metavariables("v", DATA)
below = operation(bool, "{0} < {1}")(lambda a, b: a < b)
successor = operation(int, "{0} + 1")(lambda a: a + 1)
COMPARED = [(Yes(), where(True, below(n, k))), (No(), where(False, below(n, k)))]


def big(term, result, memory=m):
    return evaluates(Config(term, memory), result)


@pytest.mark.slow
def test_constants_for_truth_a_command_that_is_a_value_and_sorts_within_sorts():
    equations = Equations(Meaning)
    for signature, handler in {
        (Num,): lambda t: constant(t.n),
        (Var,): lambda t: variable(t.x),
        (Yes,): lambda _: constant(True),
        (No,): lambda _: constant(False),
        (Less, object, object): lambda _, a, b: lift(
            lambda i, j: i < j if type(i) is type(j) is int else Wrong(), a, b
        ),
        (Done,): lambda _: IDENTITY,
        (Put, object, object): lambda t, _, a: store(t.x.x, a),
        (Then, object, object): lambda _, a, b: compose(a, b),
        (Unless, object, object): lambda _, a, b: cond(a, IDENTITY, b),
        (Until, object, object): lambda _, a, b: fix(lambda w: cond(a, IDENTITY, compose(b, w))),
    }.items():
        equations.of(*signature)(handler)
    small = [
        Rule("Var", steps(Config(Var(y), m), Config(v, m)), [where(v, lookup(m, y))]),
        congruence("Left", Less(e, f), e),
        congruence("Right", Less(v, f), f),
        *(Rule(f"Less{it}", steps(Less(Num(n), Num(k)), it), [test]) for it, test in COMPARED),
        congruence("PutArg", Put(Var(y), e), e),
        Rule("Put", steps(Config(Put(Var(y), v), m), Config(Done(), update(m, y, v)))),
        congruence("Then", Config(Then(c, d), m), c),
        Rule("Done", steps(Then(Done(), d), d)),
        congruence("Unless", Unless(e, c), e),
        Rule("Yes", steps(Unless(Yes(), c), Done())),
        Rule("No", steps(Unless(No(), c), c)),
        Rule("Until", steps(Until(e, c), Unless(e, Then(c, Until(e, c))))),
    ]
    large = [
        Rule("B-Value", evaluates(v, v)),
        Rule("B-Var", big(Var(y), v), [where(v, lookup(m, y))]),
        *(
            Rule(f"B-Less{it}", big(Less(e, f), it), [big(e, Num(n)), big(f, Num(k)), test])
            for it, test in COMPARED
        ),
        Rule("B-Done", big(Done(), m)),
        Rule("B-Put", big(Put(Var(y), e), update(m, y, v)), [big(e, v)]),
        Rule("B-Then", big(Then(c, d), m2), [big(c, m1), big(d, m2, m1)]),
        Rule("B-Yes", big(Unless(e, c), m), [big(e, Yes())]),
        Rule("B-No", big(Unless(e, c), m1), [big(e, No()), big(c, m1)]),
        Rule("B-Until", big(Until(e, c), m1), [big(Unless(e, Then(c, Until(e, c))), m1)]),
    ]
    language = Language(
        "until",
        terms=[Num, Var, Yes, No, Less, Done, Put, Then, Until, Unless],
        values=Category(Node, "w", "a value", [DATA, Done()]),
        small_step=small,
        big_step=large,
        equations=equations,
    )
    assert (
        language.compare(language.parse("until 0 < a do put 1 in a"), {"a": 0}).results
        == ({"a": 1},) * 3
    )
    assert language.prove().proved, str(language.prove())


def test_expressions_with_effects():
    read, bumped = where(Num(n), lookup(m, y)), Config(Num(n), update(m, y, Num(successor(n))))
    small = [
        Rule("Bump", steps(Config(Bump(y), m), bumped), [read]),
        congruence("Left", Config(Less(e, f), m), e),
        congruence("Right", Config(Less(v, f), m), f),
        *(Rule(f"Less{it}", steps(Less(Num(n), Num(k)), it), [test]) for it, test in COMPARED),
    ]
    operands = big(e, Config(Num(n), m1)), big(f, Config(Num(k), m2), m1)
    large = [
        Rule("B-Value", big(v, Config(v, m))),
        Rule("B-Bump", big(Bump(y), bumped), [read]),
        *(
            Rule(f"B-Less{it}", big(Less(e, f), Config(it, m2)), [*operands, test])
            for it, test in COMPARED
        ),
    ]
    language = Language(
        "bump", terms=[Num, Yes, No, Less, Bump], values=DATA, small_step=small, big_step=large
    )
    assert language.compare(language.parse("bump a < bump a"), {"a": 0}).agree
    assert language.prove().proved, str(language.prove())
    forgetful = language.with_rules([Rule("B-Bump", big(Bump(y), Config(Num(n), m)), [read])])
    assert forgetful.prove()["big-step"].verdict == "refuted"
    assert forgetful.compare(Bump("a"), {"a": 0}).verdict == "disagree"


@pytest.mark.slow
def test_a_memory_that_the_language_refuses_refutes_nothing():
    class Swap(simpl.Command, notation="swap {a} with {b}"):
        a: str
        b: str

    (a, b), (m, m1) = metavariables("I J", str), metavariables("m m'", Memory)
    moves = [simpl.Assign(to, simpl.Ident(at)) for to, at in (("tmp", a), (a, b), (b, "tmp"))]
    long, equations = simpl.Seq(moves[0], simpl.Seq(*moves[1:])), Equations(Meaning)
    equations.of(Swap)(
        lambda t: compose(
            store("tmp", variable(t.a)),
            compose(store(t.a, variable(t.b)), store(t.b, variable("tmp"))),
        )
    )
    big = Rule("B-Swap", evaluates(Config(Swap(a, b), m), m1), [evaluates(Config(long, m), m1)])
    language = simpl.language().extend(
        "swap", terms=[Swap], small_step=[Rule("E-Swap", steps(Swap(a, b), long))],
        big_step=[big], equations=equations,
    )  # fmt: skip
    assert verdicts(language, "denotation")["denotation"].verdict != "refuted"
