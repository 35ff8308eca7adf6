"""Substitution, free identifiers and equality, from a declaration of binders."""

import pickle
from functools import reduce
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from denote import DefinitionError, Node, alpha_equivalent, free_identifiers, simpl, substitute


class Term(Node, sort=True): ...


class Var(Term, notation="{name}", variable=True):
    name: str


class Pair(Term, notation="<{left}, {right}>"):
    left: Term
    right: Term


class Rec(
    Term,
    notation="rec {f} {x} = {body} in {rest} end",
    binds={"f": ["body", "rest"], "x": ["body"]},
):
    f: str
    x: str
    body: Term
    rest: Term


MARKS = "", "'", "2", "3"
NAMES = st.sampled_from(["a", "b", "a'"])
TERMS = st.recursive(
    st.builds(Var, NAMES),
    lambda t: st.builds(Pair, t, t) | st.builds(Rec, NAMES, NAMES, t, t),
    max_leaves=8,
)


def indexed(term, bound=(), free=Var):
    """A term with an index for each bound name, and `free(name)` for each other."""
    match term:
        case Var(name):
            return bound.index(name) if name in bound else free(name)
        case Pair(left, right):
            return "pair", indexed(left, bound, free), indexed(right, bound, free)
        case Rec(f, x, body, rest):
            return "rec", indexed(body, (x, f, *bound), free), indexed(rest, (f, *bound), free)


@given(TERMS, TERMS, NAMES)
def test_substitution_is_that_of_nameless_terms(term, value, name):
    expected = indexed(term, free=lambda it: indexed(value) if it == name else Var(it))
    assert indexed(substitute(term, value, name)) == expected


@given(TERMS, TERMS)
def test_free_identifiers_and_equality_are_those_of_nameless_terms(first, second):
    met = set()
    indexed(first, free=met.add)
    assert free_identifiers(first) == met
    assert alpha_equivalent(first, second) == (indexed(first) == indexed(second))


def test_only_the_binder_that_would_capture_is_renamed():
    term = Rec("f", "x", Var("y"), Var("f"))
    assert str(substitute(term, Var("x"), "y")) == "rec f x' = x in f end"
    assert substitute(term, Var("x"), "z") is term
    assert (
        str(substitute(Rec("f", "x", Var("f"), Var("y")), Var("x"), "y")) == "rec f x = f in x end"
    )


@pytest.mark.parametrize("seed", range(10))
def test_substitution_among_more_names_than_a_term_keeps(seed):
    random, names = Random(seed), [f"{stem}{it}" for stem in "abcdefghijklmnopqrst" for it in MARKS]

    def drawn(size):
        if size < 2:
            return Var(random.choice(names))
        first = random.choice([1, size - 1, random.randrange(1, size)])
        parts = drawn(first), drawn(size - first)
        return Rec(*random.choices(names, k=2), *parts) if random.random() < 0.6 else Pair(*parts)

    value = reduce(Pair, map(Var, random.sample(names, 60)))
    term = reduce(lambda rest, it: Rec(it, "z", drawn(4), rest), names, Pair(drawn(150), Var("x")))
    expected = indexed(term, free=lambda it: indexed(value) if it == "x" else Var(it))
    assert indexed(substitute(term, value, "x")) == expected


class Many(Term, notation="many {items}"):
    items: tuple


def test_a_variable_may_not_hide_in_a_tuple():
    hidden = Pair(Var("y"), Many((1, (Var("x"),))))
    for work in free_identifiers, lambda it: substitute(it, Var("y"), "x"):
        with pytest.raises(DefinitionError, match=r"items of Many .* hides the variables in `x`"):
            work(hidden)


def test_a_tuple_may_hold_data_and_closed_terms():
    first, second = (Many((1, Rec(it, "x", Var(it), Var(it)))) for it in "fg")
    assert substitute(Pair(Var("x"), first), first, "x") == Pair(first, first)
    assert alpha_equivalent(first, second) and not alpha_equivalent(first, Many((1,)))


@pytest.mark.slow
def test_any_depth():
    def nest(inner, name):
        for _ in range(20_000):
            inner = Rec(name, "x", Var(name), inner)
        return inner

    result = substitute(nest(Var("y"), "f"), Var("f"), "y")
    assert free_identifiers(result) == {"f"} and alpha_equivalent(result, nest(Var("f"), "g"))


@pytest.mark.parametrize(
    "keywords",
    [
        {"binds": {"nme": ["body"]}},
        {"binds": {"name": ["bdy"]}},
        {"binds": {"body": ["name"]}},
        {"variable": True},
    ],
)
def test_a_wrong_declaration_is_refused(keywords):
    with pytest.raises(DefinitionError, match="Bad"):
        type("Bad", (Term,), {"__annotations__": {"name": str, "body": Term}}, **keywords)


def test_a_pickle_that_names_simpls_substitution_loads():
    loaded = pickle.loads(b"cdenote.simpl.substitution\nsubstitute\n.")
    assert loaded(simpl.parse("x + 1"), simpl.Num(2), "x") == simpl.parse("2 + 1")
