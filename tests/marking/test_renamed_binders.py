"""A premise may use another name for a bound variable, unless that name captures."""

import pytest
from examples import example

from denote import (
    Category,
    Context,
    Language,
    Node,
    Relation,
    Rule,
    congruence,
    lookup,
    metavariables,
    steps,
    update,
    where,
)

stlc = example("stlc").stlc


def blamed(language, work):
    return [error.line for error in language.check(work).errors]


@pytest.mark.parametrize(
    "work",
    [
        "⊢ λa:Bool. a : Bool → Bool\n  b:Bool ⊢ b : Bool",
        "b:Bool ⊢ b : Bool\n------------- T-Abs\n⊢ λa:Bool. a : Bool → Bool",
        "b:Bool ⊢ b : Bool\n⊢ λa:Bool. a : Bool → Bool",
        "⊢ λa:Bool. true : Bool → Bool\n  b:Bool ⊢ true : Bool",
        "a:Bool ⊢ λa:Bool. a : Bool → Bool\n  a:Bool, a':Bool ⊢ a' : Bool",
        # The new name may hide an entry that the body does not use.
        "c:Bool × Bool ⊢ λa:Bool. a : Bool → Bool\n  c:Bool × Bool, c:Bool ⊢ c : Bool",
        # An inner binder gives way.
        "⊢ λa:Bool. λb:Bool. a : Bool → Bool → Bool\n  b:Bool ⊢ λa:Bool. b : Bool → Bool\n"
        "    b:Bool, c:Bool ⊢ b : Bool",
        # The name is bound in one premise only.
        "a:Bool ⊢ let a = a in a : Bool\n  a:Bool ⊢ a : Bool\n  a:Bool, b:Bool ⊢ b : Bool",
        "a:Bool ⊢ a : Bool\na:Bool, b:Bool ⊢ b : Bool\na:Bool ⊢ let a = a in a : Bool",
    ],
)
def test_a_renamed_binder_is_right_in_each_layout(work):
    assert stlc.check(work).verdict == "correct"


@pytest.mark.parametrize(
    "work",
    [
        "b:Bool ⊢ λa:Bool. b : Bool → Bool\n  b:Bool ⊢ b : Bool",
        "⊢ λa:Bool. b : Bool → Bool\n  b:Bool ⊢ b : Bool",
        "⊢ λa:Bool. λb:Bool. a : Bool → Bool → Bool\n  b:Bool ⊢ λb:Bool. b : Bool → Bool\n"
        "    b:Bool ⊢ b : Bool",
        "a:Bool ⊢ λa:Bool. a : Bool → Bool\n  a:Bool, b:Bool ⊢ a : Bool",
        "⊢ λa:Bool. a : Bool → Bool\n  b:Bool, c:Bool ⊢ b : Bool",
    ],
)
def test_a_renaming_that_captures_or_is_half_done_is_wrong(work):
    assert blamed(stlc, work) == [1]


def test_a_slip_beside_a_renaming_is_named_for_what_it_is():
    (error,) = stlc.check("⊢ λa:Bool. a : Bool\n  b:Bool ⊢ b : Bool").errors
    assert error.message.startswith("wrong result")
    assert blamed(stlc, "⊢ λa:Bool. a : Bool → Bool\n  b:Bool ⊢ b : Bool × Bool") == [2]


class Type(Node, sort=True): ...


class One(Type, notation="One"): ...


class Two(Type, notation="Two"): ...


class Some(Type, notation="'{name}", variable=True):
    name: str


class All(Type, notation="∀{name}. {body}", binds={"name": ["body"]}):
    name: str
    body: Type


class Term(Node, sort=True): ...


class Var(Term, notation="{name}", variable=True):
    name: str


class Tick(Term, notation="tick {body}"):
    body: Term


class Generic(Term, notation="Λ{name}. {body}", binds={"name": ["body"]}):
    name: str
    body: Term


class Both(Term, notation="both {a} {b}. {body}", binds={"a": ["body"], "b": ["body"]}):
    a: str
    b: str
    body: Term


class Has(Relation, notation="{context} ⊢ {term} : {type}", gives=["type"]):
    context: Context
    term: Term
    type: Type


(G,), (t,), (T,) = metavariables("Γ", Context), metavariables("t", Term), metavariables("T", Type)
x, y = metavariables("x y", str)
toy = Language(
    "toy",
    terms=[One, Two, Some, All, Var, Tick, Generic, Both],
    values=Category(Term, "v", "a value", [Var(x)]),
    small_step=[Rule("E-Tick", steps(Tick(t), t)), congruence("E-Both", Both(x, y, t), t)],
    relations=[
        Rule("Var", Has(G, Var(x), T), [where(T, lookup(G, x))]),
        Rule("Gen", Has(G, Generic(x, t), All(x, T)), [Has(G, t, T)]),
        Rule("Both", Has(G, Both(x, y, t), T), [Has(update(update(G, x, One()), y, Two()), t, T)]),
    ],
)


def test_two_binders_may_swap_their_names_but_not_share_one():
    assert not blamed(toy, "⊢ both p q. p : One\n  q:One, p:Two ⊢ q : One")
    assert blamed(toy, "⊢ both p q. p : Two\n  r:One, r:Two ⊢ r : Two") == [1]


def test_a_step_under_a_binder_may_rename_it():
    tree = "tick r --> r\n------------\nboth p q. tick p --> both p q. {}"
    assert not blamed(toy, tree.format("p"))
    assert blamed(toy, tree.format("q")) == [3]


def test_a_new_name_may_not_capture_one_in_the_context():
    assert not blamed(toy, "v:'b ⊢ Λa. v : ∀c. 'b\n  v:'b ⊢ v : 'b")
    assert blamed(toy, "v:'b ⊢ Λa. v : ∀b. 'b\n  v:'b ⊢ v : 'b") == [1]
