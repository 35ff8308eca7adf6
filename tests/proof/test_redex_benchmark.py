"""The typed calculus of PLT Redex's benchmark, with integers and lists, and its nine bugs."""

import pytest
from examples import open_cases, theorems, verdicts

from denote import (
    Category, Context, Language, Node, Relation, Rule, congruence, lookup, metavariables, operation,
    steps, substitute, type_safety, update, where,
)  # fmt: skip


class Type(Node, sort=True): ...


class Term(Node, sort=True): ...


def constructor(name, sort, notation, fields=(), **keywords):
    return type(name, (sort,), {"__annotations__": dict(fields)}, notation=notation, **keywords)


Int, List = constructor("Int", Type, "int"), constructor("List", Type, "list")
Arrow = constructor(
    "Arrow", Type, "{a} → {b}", {"a": Type, "b": Type}, precedence=2, associativity="right"
)
Num, Var = (
    constructor("Num", Term, "{n}", {"n": int}),
    constructor("Var", Term, "{x}", {"x": str}, variable=True),
)
Abs = constructor(
    "Abs", Term, "λ{x}:{a}. {b}", {"x": str, "a": Type, "b": Term}, binds={"x": ["b"]}
)
App = constructor(
    "App", Term, "{f} {a}", {"f": Term, "a": Term}, precedence=9, associativity="left"
)
CONSTANTS = [constructor(it.title(), Term, it) for it in ("nil", "cons", "hd", "tl", "plus")]
NIL, CONS, HD, TL, PLUS = (cls() for cls in CONSTANTS)
Error = constructor("Error", Term, "error[{a}]", {"a": Type})
HasType = constructor(
    "HasType", Relation, "{g} ⊢ {t} : {a}", {"g": Context, "t": Term, "a": Type}, gives=["a"]
)

(t, t1, t2), (T, U) = metavariables("t t1 t2", Term), metavariables("T U", Type)
(G,), (x,), (n, k) = metavariables("Γ", Context), metavariables("x", str), metavariables("n k", int)
add = operation(int, "{0} + {1}")(lambda a, b: a + b)


@operation(Node, "{0}({1})", needs="a name")
def always_int(context, name):
    return Int() if name in context else None


@operation(Node, "{0}({1})", needs="a name")
def any_name(context, _name):
    return next(iter(context.values()), None)


def calculus(bug=0):
    """`hd nil` and `tl nil` are errors, which here step to themselves at their own type."""

    def forms(v):
        full = [] if bug == 2 else [App(App(CONS, v), v)]
        return [Num(n), Abs(x, T, t), NIL, CONS, HD, TL, PLUS, App(CONS, v), App(PLUS, v), *full]

    values = Category(Term, "v", "a value", forms)
    v, v1, v2 = metavariables("v v1 v2", values)
    pair, list_to_list = App(App(CONS, v1), v2), Arrow(List(), List())
    small = [
        congruence("E-App1", App(t1, t2), t1),
        *([] if bug == 7 else [congruence("E-App2", App(v, t2), t2)]),
        Rule("E-Beta", steps(App(Abs(x, T, t), v), substitute(t, v, x))),
        Rule("E-Hd", steps(App(HD, App(CONS, v1) if bug == 6 else pair), v1)),
        Rule("E-Tl", steps(App(TL, pair), v1 if bug == 5 else v2)),
        Rule("E-HdNil", steps(App(HD, NIL), Error(Int()))),
        Rule("E-TlNil", steps(App(TL, NIL), Error(List()))),
        Rule("E-Error", steps(Error(T), Error(T))),
        Rule("E-Plus", steps(App(App(PLUS, Num(n)), Num(k)), Num(add(n, k)))),
    ]
    constants = {
        NIL: List(),
        CONS: Arrow(Int(), Arrow(List(), Int()) if bug == 4 else list_to_list),
        HD: Arrow(List(), Int()),
        TL: list_to_list,
        PLUS: Arrow(Int(), Arrow(Int(), Int())),
    }
    function = Arrow(U, T) if bug == 3 else Arrow(T, U)
    typing = [
        Rule("T-Num", HasType(G, Num(n), Int())),
        *(Rule(f"T-{it}", HasType(G, it, its)) for it, its in constants.items()),
        Rule("T-Error", HasType(G, Error(T), T)),
        Rule(
            "T-Var",
            HasType(G, Var(x), T),
            [where(T, {8: always_int, 9: any_name}.get(bug, lookup)(G, x))],
        ),
        Rule("T-Abs", HasType(G, Abs(x, T, t), Arrow(T, U)), [HasType(update(G, x, T), t, U)]),
        Rule(
            "T-App",
            HasType(G, App(t1, t2), U),
            [HasType(G, t1, function), HasType(G, t2, U if bug == 1 else T)],
        ),
    ]
    terms = [Int, List, Arrow, Num, Var, Abs, App, *CONSTANTS, Error]
    return Language(
        "lists",
        terms=terms,
        values=values,
        small_step=small,
        relations=typing,
        theorems=type_safety(HasType),
    )


def test_the_calculus_is_safe():
    proof = verdicts(calculus(), "progress", "preservation")
    assert len([*proof]) == 2 and proof.proved, str(proof)


BUGS = {
    1: "progress", 2: "progress", 3: "progress", 4: "progress", 5: "preservation",
    6: "progress", 7: "progress", 8: "preservation", 9: "preservation",
}  # fmt: skip


@pytest.mark.parametrize("bug", BUGS)
def test_each_bug_is_refuted_and_leaves_a_case_open(bug):
    definition = (language := calculus(bug))._definition
    (theorem,), (verdict,) = theorems(language, BUGS[bug]), verdicts(language, BUGS[bug])
    assert verdict.verdict == "refuted" and len(str(verdict.counterexample)) < 60
    assert open_cases(definition, theorem)
