"""Substitution, equality up to bound names, and evaluation in any order."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import MEMORY, NAMES

from denote import LimitError, simpl, testing
from denote.simpl import Fun, Ident, Let, alpha_equivalent, free_identifiers, parse, substitute

EXPRESSIONS = testing.terms(simpl.language(), simpl.Expression)


@pytest.mark.parametrize(
    ("term", "value", "result"),
    [
        ("fun y -> x + y", "1", "fun y -> 1 + y"),
        ("fun x -> x", "1", "fun x -> x"),
        ("let x = x in x", "1", "let x = 1 in x"),
        ("fun y -> x y", "y", "fun y' -> y y'"),
        ("fun y -> y", "y", "fun y -> y"),
        ("let y = x in y", "y", "let y = y in y"),
        ("fun y -> x y y'", "y", "fun y2 -> y y2 y'"),
        ("fun y -> fun y' -> x y y'", "y", "fun y' -> fun y'' -> y y' y''"),
    ],
)
def test_a_binder_is_renamed_only_when_it_must_be(term, value, result):
    assert str(substitute(parse(term), parse(value), "x")) == result


def with_unique_binders(term, renamed, value, name):
    """Substitution by the simplest safe method: rename every binder."""
    if isinstance(term, Ident):
        return (
            Ident(renamed[term.name])
            if term.name in renamed
            else value
            if term.name == name
            else term
        )
    parts = list(term._parts())
    scopes = [renamed] * len(parts)
    if isinstance(term, Fun | Let):
        parts[0] = f"bound{len(renamed)}_{len(''.join(renamed.values()))}"
        scopes[-1] = renamed | {term.name: parts[0], parts[0]: parts[0]}
    return type(term)(
        *(
            with_unique_binders(part, scope, value, name) if isinstance(part, simpl.Term) else part
            for part, scope in zip(parts, scopes, strict=True)
        )
    )


@pytest.mark.slow
@settings(max_examples=300)
@given(EXPRESSIONS, EXPRESSIONS, st.sampled_from(NAMES))
def test_substitution_captures_nothing(term, value, name):
    result = substitute(term, value, name)
    assert alpha_equivalent(result, with_unique_binders(term, {}, value, name))
    entering = free_identifiers(value) if name in free_identifiers(term) else set()
    assert free_identifiers(result) == free_identifiers(term) - {name} | entering


def test_terms_with_many_free_identifiers():
    names = [f"a{i}" for i in range(100)]
    term = parse("fun a7 -> " + " + ".join(names))
    assert free_identifiers(term) == set(names) - {"a7"}
    assert free_identifiers(substitute(term, parse("a7"), "a0")) == set(names) - {"a0"}


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("fun x -> x", "fun y -> y", True),
        ("z := let a = b in fun c -> a c", "z := let c = b in fun a -> c a", True),
        ("fun x -> y", "fun y -> y", False),
        ("fun x -> fun y -> x", "fun x -> fun y -> y", False),
        ("x := 1", "y := 1", False),
    ],
)
def test_equality_up_to_bound_names(first, second, same):
    assert alpha_equivalent(parse(first), parse(second)) is same


def ends(text, memory=None):
    graph = simpl.graph(parse(text), memory, strategy="any")
    return graph.confluent, [graph.nodes[index] for index in graph.normal_forms]


def test_the_diamond():
    graph = simpl.graph(parse("(2 + 3) + (4 + 5)"), strategy="any")
    assert [edge[:2] for edge in graph.edges] == [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)]
    assert graph.confluent and str(graph.nodes[4].term) == "14"


def test_under_a_binder_only_free_identifiers_step():
    confluent, (end,) = ends("fun x -> x + y", {"x": 1, "y": 2})
    assert confluent and str(end.term) == "fun x -> x + 2"


def test_a_function_from_the_memory_is_not_captured():
    confluent, (end,) = ends("fun x -> f x", {"f": parse("fun y -> x + y"), "x": 3})
    assert confluent and alpha_equivalent(end.term, parse("fun a -> 3 + a"))


def test_a_command_can_break_church_rosser():
    confluent, memories = ends("x := 1; f := fun y -> x; x := 5; z := f 0")
    assert confluent is False and {memory["z"] for memory in memories} == {1, 5}


def test_paths_can_meet_without_ending():
    assert ends("(fun x -> x x) (fun y -> y y)") == (True, [])


def test_a_graph_stops_at_its_cap():
    graph = simpl.graph(parse("x := 0; while true do x := x + 1 od"), max_nodes=20)
    assert len(graph.nodes) == 20 and graph.unexplored == (19,) and graph.confluent is None


@given(testing.terms(simpl.language(), simpl.Expression, max_depth=4))
def test_expressions_are_confluent(term):
    assert simpl.graph(term, MEMORY, strategy="any", max_nodes=60).confluent is not False


def test_common_reducts():
    assert str(simpl.common_reduct(parse("5 + 4"), parse("2 + 7")).term) == "9"
    assert simpl.common_reduct(parse("fun x -> 1 + 1"), parse("fun y -> 2"))
    assert simpl.common_reduct(parse("1 + 1"), parse("3")) is None
    with pytest.raises(LimitError):
        simpl.common_reduct(parse("(fun x -> x x x) (fun x -> x x x)"), parse("1"), max_nodes=10)
