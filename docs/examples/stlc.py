"""The simply typed lambda calculus (TAPL, Figure 9-1), with `let`, pairs and `fix` (chapter 11)."""

from denote import (
    Category, Context, Dialect, Language, Node, Relation, Rule, Theorem, congruence, lookup,
    metavariables, steps, substitute, type_safety, update, where,
)  # fmt: skip


class Type(Node, sort=True, description="a type"): ...


class Bool(Type, notation="Bool"): ...


class Arrow(Type, notation="{source} → {target}", precedence=2, associativity="right"):
    source: Type
    target: Type


class Product(Type, notation="{first} × {second}", precedence=4, associativity="left"):
    first: Type
    second: Type


class Term(Node, sort=True): ...


class Truth(Term, notation="{value}"):
    value: bool


class If(Term, notation="if {guard} then {then} else {otherwise}"):
    guard: Term
    then: Term
    otherwise: Term


class Var(Term, notation="{name}", variable=True):
    name: str


class Abs(Term, notation="λ{name}:{type}. {body}", binds={"name": ["body"]}):
    name: str
    type: Type
    body: Term


class App(Term, notation="{function} {argument}", precedence=10, associativity="left"):
    function: Term
    argument: Term


class Let(Term, notation="let {name} = {bound} in {body}", binds={"name": ["body"]}):
    name: str
    bound: Term
    body: Term


class Pair(Term, notation="{{{first}, {second}}}"):
    first: Term
    second: Term


class First(Term, notation="{pair}.1"):
    pair: Term


class Second(Term, notation="{pair}.2"):
    pair: Term


class Fix(Term, notation="fix {function}"):
    function: Term


class HasType(Relation, notation="{context} ⊢ {term} : {type}", gives=["type"]):
    context: Context
    term: Term
    type: Type


t, t1, t2, t3 = metavariables("t t1 t2 t3", Term)
T, T1, T2 = metavariables("T T1 T2", Type)
(G,), (x,), (b,) = metavariables("Γ", Context), metavariables("x", str), metavariables("b", bool)
VALUES: Category[Term] = Category(
    Term, "v", "a value", lambda v: [Truth(b), Abs(x, T, t), Pair(v, v)]
)
v1, v2 = metavariables("v1 v2", VALUES)

EVALUATION = [
    Rule("E-IfTrue", steps(If(Truth(True), t2, t3), t2)),
    Rule("E-IfFalse", steps(If(Truth(False), t2, t3), t3)),
    congruence("E-If", If(t1, t2, t3), t1),
    congruence("E-App1", App(t1, t2), t1),
    congruence("E-App2", App(v1, t2), t2),
    Rule("E-AppAbs", steps(App(Abs(x, T, t), v2), substitute(t, v2, x))),
    congruence("E-Let", Let(x, t1, t2), t1),
    Rule("E-LetV", steps(Let(x, v1, t2), substitute(t2, v1, x))),
    congruence("E-Pair1", Pair(t1, t2), t1),
    congruence("E-Pair2", Pair(v1, t2), t2),
    congruence("E-Proj1", First(t), t),
    congruence("E-Proj2", Second(t), t),
    Rule("E-PairBeta1", steps(First(Pair(v1, v2)), v1)),
    Rule("E-PairBeta2", steps(Second(Pair(v1, v2)), v2)),
    congruence("E-Fix", Fix(t), t),
    Rule("E-FixBeta", steps(Fix(Abs(x, T, t)), substitute(t, Fix(Abs(x, T, t)), x))),
]

TYPING = [
    Rule("T-True", HasType(G, Truth(True), Bool())),
    Rule("T-False", HasType(G, Truth(False), Bool())),
    Rule("T-Var", HasType(G, Var(x), T), [where(T, lookup(G, x))]),
    Rule("T-Abs", HasType(G, Abs(x, T1, t), Arrow(T1, T2)), [HasType(update(G, x, T1), t, T2)]),
    Rule("T-App", HasType(G, App(t1, t2), T2), [HasType(G, t1, Arrow(T1, T2)), HasType(G, t2, T1)]),
    Rule(
        "T-If",
        HasType(G, If(t1, t2, t3), T),
        [HasType(G, t1, Bool()), HasType(G, t2, T), HasType(G, t3, T)],
    ),
    Rule(
        "T-Let",
        HasType(G, Let(x, t1, t2), T2),
        [HasType(G, t1, T1), HasType(update(G, x, T1), t2, T2)],
    ),
    Rule(
        "T-Pair",
        HasType(G, Pair(t1, t2), Product(T1, T2)),
        [HasType(G, t1, T1), HasType(G, t2, T2)],
    ),
    Rule("T-Proj1", HasType(G, First(t), T1), [HasType(G, t, Product(T1, T2))]),
    Rule("T-Proj2", HasType(G, Second(t), T2), [HasType(G, t, Product(T1, T2))]),
    Rule("T-Fix", HasType(G, Fix(t), T), [HasType(G, t, Arrow(T, T))]),
]


class Names(Dialect):
    rule_names = {"T-Bool": ("T-True", "T-False"), "Beta": "E-AppAbs", "β": "E-AppAbs"}  # noqa: RUF012


stlc = Language(
    "STLC",
    terms=[Bool, Arrow, Product, Truth, If, Var, Abs, App, Let, Pair, First, Second, Fix],
    values=VALUES,
    small_step=EVALUATION,
    relations=TYPING,
    dialect=Names(),
    theorems=[
        *type_safety(HasType),
        Theorem("unique-types", where(T1, T2), [HasType(G, t, T1), HasType(G, t, T2)]),
    ],
)
