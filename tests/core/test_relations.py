"""Declared relations get all that the two arrows get."""

import json
import pickle

import pytest
from examples import EXAMPLES, example

from denote import (
    ArgumentValueError,
    Category,
    Context,
    DefinitionError,
    Language,
    Node,
    Relation,
    Rule,
    Stuck,
    draw,
    evaluates,
    lookup,
    metavariables,
    steps,
    update,
    where,
)  # fmt: skip

s, a = example("stlc"), example("typed_arith")
STLC = "--lang", str(EXAMPLES / "stlc.py")


def typing(text, **context):
    return s.stlc.derive(s.HasType(Context(context), s.stlc.parse(text), s.T))


def test_the_conclusion_is_the_goal_filled_in():
    tree = typing("λx:Bool. {x, y}", y=s.Arrow(s.Bool(), s.Bool()))
    assert str(tree.conclusion.type) == "Bool → Bool × (Bool → Bool)"
    assert str(tree.premises[0].conclusion.context) == "x:Bool, y:Bool → Bool"
    assert [it.rule for _, it in tree.walk()] == ["T-Abs", "T-Pair", "T-Var", "T-Var"]


def test_the_reason_says_what_was_needed_and_what_was_found():
    stuck = a.typed.derive(a.HasType(a.typed.parse("if true then 0 else false"), a.T))
    assert isinstance(stuck, Stuck) and str(stuck.term) == "false : Nat"
    assert "T-If needs `false : Nat`, but the rules give `false : Bool`" in stuck.reason
    assert "`y` to be in the context" in typing("λx:Bool. y").reason


def test_only_an_output_may_be_left_open():
    with pytest.raises(ArgumentValueError, match="only an output"):
        s.stlc.derive(s.HasType(Context(), s.t, s.Bool()))


def test_a_rule_that_cannot_be_run_is_refused():
    with pytest.raises(DefinitionError, match="T-Guess cannot be run: nothing binds T1"):
        Rule("T-Guess", s.HasType(s.G, s.t, s.T), [s.HasType(update(s.G, "x", s.T1), s.t, s.T)])
    with pytest.raises(DefinitionError, match="T in T-Any"):
        Rule("T-Any", s.HasType(s.G, s.t, s.T))
    with pytest.raises(DefinitionError, match="tpye"):
        type("Bad", (Relation,), {"__annotations__": {"type": s.Type}}, gives=["tpye"])


@pytest.mark.parametrize("format", ["text", "latex", "html", "json", "outline"])
def test_each_picture(format):
    assert "T-Var" in draw(typing("λx:Bool. x"), format)


def test_a_printed_tree_is_marked_and_a_changed_one_is_blamed():
    text = draw(typing("(λx:Bool. if x then x else false) true"))
    assert s.stlc.check(text).verdict == s.stlc.check(text.replace("⊢", "|-")).verdict == "correct"
    assert s.stlc.check(text.replace("T-Var", "T-Bool", 1)).verdict == "incorrect"
    assert (
        s.stlc.check("|- λx:Bool. x : Bool   [T-Abs]\n  x:Bool |- x : Bool  [T-Var]").verdict
        == "incorrect"
    )


def test_marking_ignores_the_names_of_binders():
    step = "(λx:Bool. λy:Bool. x) true --> λz:Bool. true"
    assert s.stlc.check(step).verdict == "correct"


@pytest.mark.slow
def test_the_command_line(denote):
    done = denote("derive", *STLC, "--json", "-e", "⊢ λx:Bool. x : ?")
    assert json.loads(done.stdout)["conclusion"] == "⊢ λx:Bool. x : Bool → Bool"
    done = denote("derive", *STLC, "-e", "λx:Bool. x")
    assert done.returncode == 2 and "`context ⊢ term : ?`" in done.stderr
    done = denote("derive", *STLC, "-e", "y:Bool ⊢ y : Bool → Bool")
    assert "it gives `y:Bool ⊢ y : Bool`" in done.stdout


class Term(Node, sort=True): ...


class Var(Term, notation="{name}", variable=True):
    name: str


class Abs(Term, notation="λ{name}. {body}", binds={"name": ["body"]}):
    name: str
    body: Term


class App(Term, notation="{left} {right}", precedence=9, associativity="left"):
    left: Term
    right: Term


class Closure(Node, notation="⟨{environment} | {function}⟩"):
    environment: Context
    function: Term


class Gives(Relation, notation="{environment} ⊢ {term} ⇒ {value}", gives=["value"]):
    environment: Context
    term: Term
    value: Closure


class IsClosed(Relation, notation="{names} closes {term}"):
    names: Context
    term: Term


(t, t1, t2), (x,) = metavariables("t t1 t2", Term), metavariables("x", str)
(e, e1), (c, c1) = metavariables("ρ ρ1", Context), metavariables("c c1", Closure)


def test_a_term_may_hold_a_context():
    applied = [
        Gives(e, t1, Closure(e1, Abs(x, t))),
        Gives(e, t2, c1),
        Gives(update(e1, x, c1), t, c),
    ]
    closures = Language(
        "closures",
        terms=[Var, Abs, App, Closure],
        relations=[
            Rule("Var", Gives(e, Var(x), c), [where(c, lookup(e, x))]),
            Rule("Abs", Gives(e, Abs(x, t), Closure(e, Abs(x, t)))),
            Rule("App", Gives(e, App(t1, t2), c), applied),
        ],
    )
    tree = closures.derive(Gives(Context(), closures.parse("(λx. λy. x) (λz. z)"), c))
    assert tree.conclusion.value.environment["x"].function == closures.parse("λz. z")
    assert pickle.loads(pickle.dumps(tree)) == tree
    assert closures.check(draw(tree)).verdict == "correct"
    assert "refuted" not in {it.verdict for it in closures.prove()}


CLOSED = [
    Rule("C-Var", IsClosed(e, Var(x)), [where(t, lookup(e, x))]),
    Rule("C-Abs", IsClosed(e, Abs(x, t)), [IsClosed(update(e, x, Var(x)), t)]),
    Rule("C-App", IsClosed(e, App(t1, t2)), [IsClosed(e, t1), IsClosed(e, t2)]),
]


@pytest.mark.slow
def test_steps_may_rest_on_a_declared_relation():
    drop = App(Abs(x, t), t2)
    values = Category(Term, "v", "a value", [Abs(x, t)])
    language = Language(
        "drop", terms=[Var, Abs, App], values=values, relations=CLOSED,
        small_step=[Rule("E-Drop", steps(drop, t), [IsClosed(Context(), t)])],
        big_step=[
            Rule("B-Abs", evaluates(Abs(x, t), Abs(x, t))),
            Rule("B-Drop", evaluates(drop, t1), [IsClosed(Context(), t), evaluates(t, t1)]),
        ],
    )  # fmt: skip
    assert language.compare(language.parse("(λx. λy. y) z")).verdict == "agree"
    assert "C-Var" in draw(language.derive(language.parse("(λx. λy. y) z")))
    assert isinstance(language.normalize(language.parse("(λx. λy. x) z")), Stuck)
    assert "refuted" not in {it.verdict for it in language.prove()}


def test_the_arrows_may_not_rest_on_each_other_through_a_relation():
    with pytest.raises(DefinitionError, match="kept apart"):
        Language(
            "mixed", terms=[Var, Abs, App], values=Category(Term, "v", "a value", [Abs(x, t)]),
            small_step=[Rule("E", steps(App(t1, t2), t1), [IsClosed(Context(), t1)])],
            big_step=[Rule("B", evaluates(t, t))],
            relations=[Rule("C", IsClosed(e, t), [evaluates(t, t1)])],
        )  # fmt: skip


def test_a_blank_line_does_not_part_an_outline():
    work = "⊢ λx:Bool. x : Bool → Bool  [T-Abs]\n\n  x:Bool ⊢ x : Bool  [T-Var]"
    assert s.stlc.check(work).verdict == "correct"


def test_a_type_is_no_program():
    language = next(it for it in vars(a).values() if isinstance(it, Language))
    with pytest.raises(DefinitionError, match="not a program"):
        language.interpret(language.parse("Bool"))


class Poly(Node, sort=True): ...


class Name(Poly, notation="{name}", variable=True):
    name: str


class All(Poly, notation="all {name}. {body}", binds={"name": ["body"]}):
    name: str
    body: Poly


class Twice(Relation, notation="{given} gives {first} and {second}", gives=["first", "second"]):
    given: Poly
    first: Poly
    second: Poly


def test_the_outputs_of_a_goal_count_up_to_bound_names():
    T, U = metavariables("T U", Poly)
    language = Language("poly", terms=[Name, All], relations=[Rule("Both", Twice(T, T, T))])
    given, renamed = All("X", All("Z", Name("X"))), All("Y", All("X", Name("Y")))
    for outputs in (renamed, given), (renamed, U), (All("Y", U), All("Y", U)):
        assert language.derive(Twice(given, *outputs)).rule == "Both"
        assert language.explain(Twice(given, *outputs)) is None
    for outputs in (All("Y", All("X", Name("X"))), U), (All("Y", U), U), (Name("X"), U):
        assert isinstance(language.derive(Twice(given, *outputs)), Stuck)
