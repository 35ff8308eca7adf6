"""Substitution, free identifiers and equality, from a declaration of binders."""

import pickle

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
