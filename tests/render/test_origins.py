"""Each step and goal of a comparison is traced to its own part of the program."""

import re

import pytest
from examples import example
from hypothesis import given, settings

from denote import arith, draw, simpl, testing
from denote.core.syntax.memory import term_of
from denote.core.syntax.terms import children
from denote.render.origins import Origins


def followed(language, text):
    """The number of the part that each step rewrites. Parts count from the outside in."""
    origins = Origins(language.parse(text), language.rules)
    origin, numbers = origins.root, []
    for step in language.trace(origins.program):
        number, origin = origins.of_step(step.derivation, origin)
        numbers.append(number)
    return numbers


@pytest.mark.parametrize(
    ("language", "text", "numbers"),
    [
        (simpl.language(), "skip; skip; skip", [1, 3, 4]),
        (simpl.language(), "if false then skip else skip fi", [0, 3]),
        (simpl.language(), "let x = 2 in (x + 1) * (x + 1)", [0, 3, 6, 2]),
        (simpl.language("any"), "(1 + 1) + (1 + 1)", [1, 4, 0]),
        (arith.language(), "if false then pred 0 else pred 0", [0, 4]),
    ],
)
def test_a_step_belongs_to_the_place_that_it_rewrites(language, text, numbers):
    assert followed(language, text) == numbers


def test_equal_goals_that_a_search_shares_keep_their_places():
    language = simpl.language().with_rules("(0 + 0, m) ⇓ 0  [B-Zeros]")
    page = draw(language.compare(simpl.parse("(1 + 1) * (1 + 1)")), "html")
    assert re.findall(r'class="dn-node"[^>]* data-about="(\d+)"', page) == list("0123456")


def parts(term):
    return [term, *(it for child in children(term) for it in parts(child))]


@pytest.mark.parametrize("make", [arith.language, lambda: example("imp").imp])
def test_the_first_redex_is_the_part_with_its_number(make):
    language = make()

    @settings(max_examples=60)
    @given(testing.terms(language))
    def check(term):
        origins = Origins(term, language.rules)
        assert 'class="dn-part"' in draw(language.compare(term, fuel=30), "html")
        if step := language.step(origins.program):
            number, after = origins.of_step(step.derivation, origins.root)
            assert parts(term)[number] == step.redex
            assert after.term is None or type(after.term) is type(term_of(step.after))

    check()
