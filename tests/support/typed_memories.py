"""Two typed languages with a memory: IMP, and the calculus with references of TAPL's chapter 13.

Each has its metavariables and constructors in a namespace, for tests that plant slips.
"""

from itertools import count
from types import SimpleNamespace

from denote import (
    Category,
    Config,
    Context,
    Language,
    Memory,
    Node,
    Relation,
    Rule,
    congruence,
    lookup,
    metavariables,
    operation,
    steps,
    substitute,
    type_safety,
    update,
    where,
)  # fmt: skip


class Type(Node, sort=True, description="a type"): ...


class Term(Node, sort=True): ...


def constructor(name, sort, notation, fields=(), **keywords):
    return type(name, (sort,), {"__annotations__": dict(fields)}, notation=notation, **keywords)


Int = constructor("Int", Type, "Int")
Bool = constructor("Bool", Type, "Bool")
Unit = constructor("Unit", Type, "Unit")
Num = constructor("Num", Term, "{value}", {"value": int})
Truth = constructor("Truth", Term, "{value}", {"value": bool})
TWO = {"left": Term, "right": Term}
Plus = constructor("Plus", Term, "{left} + {right}", TWO, precedence=8, associativity="left")

t, t1, t2, t3 = metavariables("t t1 t2 t3", Term)
T, T1, T2 = metavariables("T T1 T2", Type)
G, S = metavariables("Γ Σ", Context)
m, m1 = metavariables("m m1", Memory)
x, loc = metavariables("x l", str)
(n, k), (b,) = metavariables("n k", int), metavariables("b", bool)


@operation(int, "{0} + {1}")
def add(left, right):
    return left + right


@operation(bool, "{0} < {1}")
def less(left, right):
    return left < right


@operation(str, "fresh({0})")
def fresh(memory):
    return next(name for name in map("l{}".format, count()) if name not in memory)


@operation(bool, "{1} ∉ {0}")
def lacks(memory, name):
    return name not in memory


def inside(name, whole, part):
    """A congruence rule whose step may change the memory."""
    return congruence(name, Config(whole, m), part)


def _imp():
    """Commands are terms of the type `Cmd`, and a command that is done leaves a bare memory."""
    Cmd = constructor("Cmd", Type, "Cmd")
    Name = constructor("Name", Term, "{name}", {"name": str})
    Less = constructor("Less", Term, "{left} < {right}", TWO, precedence=6)
    Skip = constructor("Skip", Term, "skip")
    Assign = constructor(
        "Assign", Term, "{name} := {value}", {"name": str, "value": Term}, precedence=4
    )
    Seq = constructor("Seq", Term, "{left}; {right}", TWO, precedence=2, associativity="right")
    If = constructor("If", Term, "if {guard} then {left} else {right} fi", {"guard": Term, **TWO})
    While = constructor("While", Term, "while {guard} do {body} od", {"guard": Term, "body": Term})
    fields = {"store": Context, "term": Term, "type": Type}
    Types = constructor("Types", Relation, "{store} ⊢ {term} : {type}", fields, gives=["type"])
    values = Category(Term, "v", "a value", [Num(n), Truth(b)])
    (v,) = metavariables("v", values)

    def of(term, type_):
        return Types(S, term, type_)

    evaluation = [
        Rule("E-Name", steps(Config(Name(x), m), Config(v, m)), [where(v, lookup(m, x))]),
        congruence("E-Plus1", Plus(t1, t2), t1),
        congruence("E-Plus2", Plus(v, t2), t2),
        Rule("E-Plus", steps(Plus(Num(n), Num(k)), Num(add(n, k)))),
        congruence("E-Less1", Less(t1, t2), t1),
        congruence("E-Less2", Less(v, t2), t2),
        Rule("E-Less", steps(Less(Num(n), Num(k)), Truth(less(n, k)))),
        Rule("E-Skip", steps(Config(Skip(), m), m)),
        congruence("E-Assign1", Assign(x, t), t),
        Rule("E-Assign", steps(Config(Assign(x, v), m), update(m, x, v))),
        inside("E-Seq1", Seq(t1, t2), t1),
        Rule("E-Seq", steps(Config(Seq(t1, t2), m), Config(t2, m1)), [steps(Config(t1, m), m1)]),
        congruence("E-If", If(t1, t2, t3), t1),
        Rule("E-IfTrue", steps(If(Truth(True), t2, t3), t2)),
        Rule("E-IfFalse", steps(If(Truth(False), t2, t3), t3)),
        Rule("E-While", steps(While(t1, t2), If(t1, Seq(t2, While(t1, t2)), Skip()))),
    ]
    typing = [
        Rule("T-Num", of(Num(n), Int())),
        Rule("T-Truth", of(Truth(b), Bool())),
        Rule("T-Name", of(Name(x), T), [where(T, lookup(S, x))]),
        Rule("T-Plus", of(Plus(t1, t2), Int()), [of(t1, Int()), of(t2, Int())]),
        Rule("T-Less", of(Less(t1, t2), Bool()), [of(t1, Int()), of(t2, Int())]),
        Rule("T-Skip", of(Skip(), Cmd())),
        Rule("T-Assign", of(Assign(x, t), Cmd()), [where(T, lookup(S, x)), of(t, T)]),
        Rule("T-Seq", of(Seq(t1, t2), Cmd()), [of(t1, Cmd()), of(t2, Cmd())]),
        Rule("T-If", of(If(t1, t2, t3), T), [of(t1, Bool()), of(t2, T), of(t3, T)]),
        Rule("T-While", of(While(t1, t2), Cmd()), [of(t1, Bool()), of(t2, Cmd())]),
    ]
    language = Language(
        "typed IMP",
        terms=[Int, Bool, Cmd, Num, Truth, Name, Plus, Less, Skip, Assign, Seq, If, While],
        values=values,
        small_step=evaluation,
        relations=typing,
        theorems=type_safety(Types),
    )
    return SimpleNamespace(**locals())


def _references():
    """A location is a name in the memory."""
    Arrow = constructor(
        "Arrow", Type, "{source} → {target}", {"source": Type, "target": Type},
        precedence=2, associativity="right",
    )  # fmt: skip
    Ref = constructor("Ref", Type, "Ref {held}", {"held": Type}, precedence=4)
    Nothing = constructor("Nothing", Term, "unit")
    Var = constructor("Var", Term, "{name}", {"name": str}, variable=True)
    Abs = constructor(
        "Abs", Term, "λ{name}:{type}. {body}", {"name": str, "type": Type, "body": Term},
        binds={"name": ["body"]},
    )  # fmt: skip
    App = constructor("App", Term, "{left} {right}", TWO, precedence=10, associativity="left")
    Loc = constructor("Loc", Term, "@{name}", {"name": str})
    New = constructor("New", Term, "ref {value}", {"value": Term}, precedence=12)
    Read = constructor("Read", Term, "!{place}", {"place": Term}, precedence=12)
    Assign = constructor("Assign", Term, "{left} := {right}", TWO, precedence=4)
    HasType = constructor(
        "HasType", Relation, "{context} | {store} ⊢ {term} : {type}",
        {"context": Context, "store": Context, "term": Term, "type": Type}, gives=["type"],
    )  # fmt: skip
    values = Category(Term, "v", "a value", [Nothing(), Num(n), Abs(x, T, t), Loc(loc)])
    (v,) = metavariables("v", values)

    def of(term, type_, context=G):
        return HasType(context, S, term, type_)

    evaluation = [
        inside("E-Plus1", Plus(t1, t2), t1),
        inside("E-Plus2", Plus(v, t2), t2),
        Rule("E-Plus", steps(Plus(Num(n), Num(k)), Num(add(n, k)))),
        inside("E-App1", App(t1, t2), t1),
        inside("E-App2", App(v, t2), t2),
        Rule("E-AppAbs", steps(App(Abs(x, T, t), v), substitute(t, v, x))),
        inside("E-Ref", New(t), t),
        Rule(
            "E-RefV",
            steps(Config(New(v), m), Config(Loc(loc), update(m, loc, v))),
            [where(loc, fresh(m)), where(True, lacks(m, loc))],
        ),
        inside("E-Deref", Read(t), t),
        Rule(
            "E-DerefLoc",
            steps(Config(Read(Loc(loc)), m), Config(v, m)),
            [where(v, lookup(m, loc))],
        ),
        inside("E-Assign1", Assign(t1, t2), t1),
        inside("E-Assign2", Assign(v, t2), t2),
        Rule(
            "E-Assign", steps(Config(Assign(Loc(loc), v), m), Config(Nothing(), update(m, loc, v)))
        ),
    ]
    typing = [
        Rule("T-Unit", of(Nothing(), Unit())),
        Rule("T-Num", of(Num(n), Int())),
        Rule("T-Plus", of(Plus(t1, t2), Int()), [of(t1, Int()), of(t2, Int())]),
        Rule("T-Var", of(Var(x), T), [where(T, lookup(G, x))]),
        Rule("T-Abs", of(Abs(x, T1, t), Arrow(T1, T2)), [of(t, T2, update(G, x, T1))]),
        Rule("T-App", of(App(t1, t2), T2), [of(t1, Arrow(T1, T2)), of(t2, T1)]),
        Rule("T-Loc", of(Loc(loc), Ref(T)), [where(T, lookup(S, loc))]),
        Rule("T-Ref", of(New(t), Ref(T)), [of(t, T)]),
        Rule("T-Deref", of(Read(t), T), [of(t, Ref(T))]),
        Rule("T-Assign", of(Assign(t1, t2), Unit()), [of(t1, Ref(T)), of(t2, T)]),
    ]
    language = Language(
        "references",
        terms=[Unit, Int, Arrow, Ref, Nothing, Num, Plus, Var, Abs, App, Loc, New, Read, Assign],
        values=values,
        small_step=evaluation,
        relations=typing,
        theorems=type_safety(HasType),
    )
    return SimpleNamespace(**locals())


imp, references = _imp(), _references()
