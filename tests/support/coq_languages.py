"""Small languages that were written after the Coq tactics, each unlike the others."""

from dataclasses import dataclass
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
    congruence,
    evaluates,
    lookup,
    metavariables,
    operation,
    steps,
    update,
    where,
)  # fmt: skip
from denote.meanings import IDENTITY, Meaning, compose, cond, constant, fix, lift, store, variable

n, i, j = metavariables("n i j", int)
(b,), (x,) = metavariables("b", bool), metavariables("x", str)


def sort(name):
    return type(name, (Node,), {}, sort=True)


def form(name, sort, **fields):
    return type(name, (sort,), {"__annotations__": fields})


@operation(int, "{0} {1} {2}", needs="a divisor that is not 0")
def arithmetic(left, sign, right):
    if sign == "-":
        return left - right
    return None if right == 0 else left // right if sign == "/" else left % right


@operation(bool, "{0} < {1}")
def less(left, right):
    return left < right


def calculator():
    """Two sorts that hold each other, operators that can fail, and `int` and `bool` as domains."""
    A, B, Sign = sort("A"), sort("B"), Literal["-", "/", "%"]
    Num, Truth = form("Num", A, n=int), form("Truth", B, b=bool)
    Op, Pick = form("Op", A, l=A, sign=Sign, r=A), form("Pick", A, test=B, yes=A, no=A)
    Less, Both = form("Less", B, l=A, r=A), form("Both", B, l=B, r=B)
    (a, a1), (c, c1) = metavariables("a a1", A), metavariables("c c1", B)
    values = Category(Node, "v", "a value", [Num(n), Truth(b)])
    (v,), (sign,) = metavariables("v", values), metavariables("sign", Sign)
    result, answer = where(n, arithmetic(i, sign, j)), where(b, less(i, j))
    numbers = [evaluates(a, Num(i)), evaluates(a1, Num(j))]
    small = [
        congruence("Op1", Op(a, sign, a1), a),
        congruence("Op2", Op(Num(i), sign, a1), a1),
        Rule("Op", steps(Op(Num(i), sign, Num(j)), Num(n)), [result]),
        congruence("Less1", Less(a, a1), a),
        congruence("Less2", Less(Num(i), a1), a1),
        Rule("Less", steps(Less(Num(i), Num(j)), Truth(b)), [answer]),
        congruence("Pick", Pick(c, a, a1), c),
        Rule("Yes", steps(Pick(Truth(True), a, a1), a)),
        Rule("No", steps(Pick(Truth(False), a, a1), a1)),
        congruence("Both", Both(c, c1), c),
        Rule("BothTrue", steps(Both(Truth(True), c1), c1)),
        Rule("BothFalse", steps(Both(Truth(False), c1), Truth(False))),
    ]
    big = [
        Rule("B-Value", evaluates(v, v)),
        Rule("B-Op", evaluates(Op(a, sign, a1), Num(n)), [*numbers, result]),
        Rule("B-Less", evaluates(Less(a, a1), Truth(b)), [*numbers, answer]),
        Rule("B-Yes", evaluates(Pick(c, a, a1), v), [evaluates(c, Truth(True)), evaluates(a, v)]),
        Rule("B-No", evaluates(Pick(c, a, a1), v), [evaluates(c, Truth(False)), evaluates(a1, v)]),
        Rule("B-T", evaluates(Both(c, c1), v), [evaluates(c, Truth(True)), evaluates(c1, v)]),
        Rule("B-F", evaluates(Both(c, c1), Truth(False)), [evaluates(c, Truth(False))]),
    ]
    equations = Equations(int, bool, Wrong)
    equations.of(Num)(lambda t: t.n)
    equations.of(Truth)(lambda t: t.b)

    @equations.of(Op, int, int)
    def operate(t, left, right):
        return Wrong() if (found := arithmetic(left, t.sign, right)) is None else found

    equations.of(Less, int, int)(lambda _, left, right: right > left)
    equations.of(Pick, bool, object, object)(lambda _, test, yes, no: yes if test else no)
    equations.of(Both, bool, object)(lambda _, left, right: right if left else False)
    equations.otherwise(lambda *_: Wrong())
    terms = [Num, Op, Pick, Truth, Less, Both]
    return Language(
        "calculator",
        terms=terms,
        values=values,
        small_step=small,
        big_step=big,
        equations=equations,
    )


def counter():
    """Commands end in `skip`, truth values are constants, and the loop tests at its end."""
    E, B, C = sort("E"), sort("B"), sort("C")
    Num, Get, Dec = form("Num", E, n=int), form("Get", E, x=str), form("Dec", E, e=E)
    Yes, No, Zero = form("Yes", B), form("No", B), form("Zero", B, e=E)
    Skip, Put, Then = form("Skip", C), form("Put", C, x=str, e=E), form("Then", C, c=C, d=C)
    Unless, Until = form("Unless", C, test=B, c=C), form("Until", C, c=C, test=B)
    (e,), (g,), (c, d) = metavariables("e", E), metavariables("g", B), metavariables("c d", C)
    m, m1, m2 = metavariables("m m1 m2", Memory)
    before = operation(int, "{0} - 1")(lambda k: k - 1)
    is_zero = operation(bool, "{0} = 0")(lambda k: k == 0)
    read, loop = where(Num(n), lookup(m, x)), Until(c, g)

    def gives(term, result, memory=m):
        return evaluates(Config(term, memory), result)

    small = [
        Rule("Get", steps(Config(Get(x), m), Config(Num(n), m)), [read]),
        congruence("Dec1", Dec(e), e),
        Rule("Dec", steps(Dec(Num(n)), Num(before(n)))),
        congruence("Zero1", Zero(e), e),
        Rule("ZeroYes", steps(Zero(Num(0)), Yes())),
        Rule("ZeroNo", steps(Zero(Num(n)), No()), [where(False, is_zero(n))]),
        congruence("Put1", Put(x, e), e),
        Rule("Put", steps(Config(Put(x, Num(n)), m), Config(Skip(), update(m, x, Num(n))))),
        congruence("Then1", Config(Then(c, d), m), c),
        Rule("Then", steps(Then(Skip(), d), d)),
        congruence("Unless1", Unless(g, c), g),
        Rule("UnlessYes", steps(Unless(Yes(), c), Skip())),
        Rule("UnlessNo", steps(Unless(No(), c), c)),
        Rule("Until", steps(loop, Then(c, Unless(g, loop)))),
    ]
    big = [
        *(Rule(f"B-{it}", gives(it, it)) for it in (Num(n), Yes(), No())),
        Rule("B-Get", gives(Get(x), Num(n)), [read]),
        Rule("B-Dec", gives(Dec(e), Num(before(n))), [gives(e, Num(n))]),
        Rule("B-ZeroYes", gives(Zero(e), Yes()), [gives(e, Num(0))]),
        Rule("B-ZeroNo", gives(Zero(e), No()), [gives(e, Num(n)), where(False, is_zero(n))]),
        Rule("B-Skip", gives(Skip(), m)),
        Rule("B-Put", gives(Put(x, e), update(m, x, Num(n))), [gives(e, Num(n))]),
        Rule("B-Then", gives(Then(c, d), m2), [gives(c, m1), gives(d, m2, m1)]),
        Rule("B-UnlessYes", gives(Unless(g, c), m), [gives(g, Yes())]),
        Rule("B-UnlessNo", gives(Unless(g, c), m1), [gives(g, No()), gives(c, m1)]),
        Rule("B-Last", gives(loop, m1), [gives(c, m1), gives(g, Yes(), m1)]),
        Rule("B-More", gives(loop, m2), [gives(c, m1), gives(g, No(), m1), gives(loop, m2, m1)]),
    ]
    equations, M = Equations(Meaning), Meaning
    equations.of(Num)(lambda t: constant(t.n))
    equations.of(Get)(lambda t: variable(t.x))
    equations.of(Dec, M)(lambda _, a: lift(lambda k: -1 + k, a))
    equations.of(Yes)(lambda _: constant(True))
    equations.of(No)(lambda _: constant(False))
    equations.of(Zero, M)(lambda _, a: lift(lambda k: not k, a))
    equations.of(Skip)(lambda _: IDENTITY)
    equations.of(Put, M)(lambda t, a: store(t.x, a))
    equations.of(Then, M, M)(lambda _, p, q: compose(p, q))
    equations.of(Unless, M, M)(lambda _, test, p: cond(test, IDENTITY, p))
    equations.of(Until, M, M)(lambda _, p, test: fix(lambda w: compose(p, cond(test, IDENTITY, w))))
    return Language(
        "counter",
        terms=[Num, Get, Dec, Yes, No, Zero, Skip, Put, Then, Unless, Until],
        values=Category(Node, "v", "a value", [Num(n), Yes(), No(), Skip()]),
        small_step=small,
        big_step=big,
        equations=equations,
    )


@dataclass(frozen=True)
class Span:
    low: int
    is_open: bool


def awkward():
    """Rules that guards tell apart, and names that mean something to Coq."""
    Type = sort("Type")
    S, Fix = form("S", Type, fun=int, end=bool), form("match", Type, I=Type, O=Type)
    Axiom, Tag = form("Axiom", Type, admit=Type), form("Жук", Type, λ=str, t=Type)
    (p, q), (o,) = metavariables("forall Admitted", Type), metavariables("with", bool)
    values = Category(Type, "Set", 'a "value *) (* Axiom', [S(n, b)])
    (v,), text = metavariables("Qed", values), 'say "admit" (* ж *)\n'
    flip = operation(bool, "~{0}")(lambda truth: not truth)
    parts = [evaluates(p, S(i, b)), evaluates(q, S(j, o))]
    small = [
        congruence("Proof.", Fix(p, q), p),
        congruence("*) End", Fix(v, q), q),
        Rule("left", steps(Fix(S(i, b), S(j, o)), S(i, b)), [where(True, less(i, j))]),
        Rule("правило", steps(Fix(S(i, b), S(j, o)), S(j, o)), [where(False, less(i, j))]),
        congruence("Admitted", Axiom(p), p),
        Rule('"', steps(Axiom(S(n, b)), S(n, flip(b)))),
        Rule("1", steps(Tag(text, p), p)),
    ]
    big = [
        Rule("eval", evaluates(v, v)),
        Rule("tidy", evaluates(Fix(p, q), S(i, b)), [*parts, where(True, less(i, j))]),
        Rule("H", evaluates(Fix(p, q), S(j, o)), [*parts, where(False, less(i, j))]),
        Rule("admit", evaluates(Axiom(p), S(i, flip(b))), parts[:1]),
        Rule("step", evaluates(Tag(text, p), v), [evaluates(p, v)]),
    ]
    equations = Equations(Span, Wrong)
    equations.of(S)(lambda t: Span(t.fun, t.end))
    equations.of(Fix, Span, Span)(lambda _, one, other: other if other.low <= one.low else one)
    equations.of(Axiom, Span)(lambda _, one: Span(one.low, not one.is_open))
    equations.of(Tag, object)(lambda t, one: one if t.λ == text else Wrong())
    equations.otherwise(lambda *_: Wrong())
    name, terms = 'odd *) "Axiom', [S, Fix, Axiom, Tag]
    return Language(
        name, terms=terms, values=values, small_step=small, big_step=big, equations=equations
    )


def pairs():
    """Values that hold values, evaluated from the right, with no rule for all values at once."""
    T = sort("T")
    Unit, Pair = form("Unit", T), form("Pair", T, l=T, r=T)
    First, Swap = form("First", T, t=T), form("Swap", T, t=T)
    values = Category(T, "v", "a value", lambda v: [Unit(), Pair(v, v)])
    (t, u), (v, w) = metavariables("t u", T), metavariables("v w", values)
    small = [
        congruence("Right", Pair(t, u), u),
        congruence("Left", Pair(t, v), t),
        congruence("First1", First(t), t),
        congruence("Swap1", Swap(t), t),
        Rule("First", steps(First(Pair(v, w)), v)),
        Rule("Swap", steps(Swap(Pair(v, w)), Pair(w, v))),
    ]
    big = [
        Rule("B-Unit", evaluates(Unit(), Unit())),
        Rule("B-Pair", evaluates(Pair(t, u), Pair(v, w)), [evaluates(t, v), evaluates(u, w)]),
        Rule("B-First", evaluates(First(t), v), [evaluates(t, Pair(v, w))]),
        Rule("B-Swap", evaluates(Swap(t), Pair(w, v)), [evaluates(t, Pair(v, w))]),
    ]
    return Language(
        "pairs", terms=[Unit, Pair, First, Swap], values=values, small_step=small, big_step=big
    )
