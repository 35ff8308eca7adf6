"""Uneven indentation, tabs and lost spaces never turn a verdict into its opposite."""

import re
from random import Random

import pytest
from strategies import random_arith

from denote import Derivation, ParseError, arith, draw, simpl

CHAIN = "{}iszero (pred 1) ⇓ true\n{}pred 1 ⇓ 0\n{}1 ⇓ 1"
FORK = "{}if iszero 0 then 1 else 0 ⇓ 1\n{}iszero 0 ⇓ true\n{}0 ⇓ 0\n{}1 ⇓ 1"
SQUEEZED = """\
   ───── B-Value
   0 ⇓ 0
  ───────────── B-Value   ────────── B-PredZero
  false ⇓ false   pred 0 ⇓ 0
─────────────────────────────────────── B-IfFalse
if false then pred true else pred 0 ⇓ 0"""
CRAMPED = """\
{}0 ⇓ 0
───────────  ──────────
true ⇓ true  pred 0 ⇓ 0
──────────────────────────────
if true then pred 0 else 0 ⇓ 0"""


def verdict(work):
    try:
        return arith.check(work).verdict
    except ParseError as error:
        return "unclear" if "the layout is unclear" in error.message else error.message


@pytest.mark.parametrize(
    "work",
    [
        CHAIN.format("", "\t", "    "),
        CHAIN.format("", "\t  ", "    "),
        CHAIN.format("", "     ", "    "),
        FORK.format("", "\t", "    ", "  "),
        FORK.format("", "    ", "\t", "\t"),
        FORK.format("", "      ", "    ", "  "),
        SQUEEZED,
    ],
)
def test_the_rules_place_a_premise_and_a_slip_is_still_one_mistake(work):
    assert verdict(work) == "correct"
    lines = work.split("\n")
    at = next(n for n, it in enumerate(lines) if it.strip() in ("0 ⇓ 0", "1 ⇓ 1"))
    lines[at] = lines[at][:-1] + "7"
    assert [error.line for error in arith.check("\n".join(lines)).errors] == [at + 1]


@pytest.mark.parametrize(
    ("work", "expected"),
    [
        (CHAIN.format("", "  ", "  "), "incorrect"),
        (CHAIN.format("", "\t", "\t"), "incorrect"),
        (FORK.format("", "  ", "  ", "  "), "incorrect"),
        ("iszero (pred 1) ⇓ true\n  pred 1 ⇓ 0\n  1 ⇓ 1\n     0 ⇓ 0", "unclear"),
        (
            CRAMPED.format("\n  ").replace("───────────  ──────────", "  ────────── B-PredZero"),
            "unclear",
        ),
        (FORK.format("", "\t", "    ", "// "), "incorrect"),
        (FORK.format("", "\t", "    ", "  ") + "\n   true ⇓ true", "incorrect"),
        (CRAMPED.format("\n  "), "unclear"),
        (CRAMPED.format("\n  ").replace("true  pred 0 ⇓ 0", "true  pred 0 ⇓ 1"), "incorrect"),
    ],
)
def test_a_premise_that_is_plainly_misplaced_or_missing_is_never_correct(work, expected):
    assert verdict(work) == expected


def mixed_tabs(tree, random):
    tab = " " * random.choice([2, 4, 8])
    return re.sub(
        "(?m)^ +",
        lambda it: random.choice([it[0], it[0].replace(tab, "\t")]),
        draw(tree, "outline"),
    )


def odd_widths(tree, random):
    """No line after the second is at a multiple of its width, so the outline never looks even."""
    first, second, *rest = draw(tree, "outline").splitlines()
    shifted = (" " * (2 * it.index(it.lstrip()) + random.choice([-3, -1, 1, 3])) for it in rest)
    return "\n".join([first, f"  {second}", *map(str.__add__, shifted, map(str.lstrip, rest))])


def squeezed(tree, random):
    most = random.randint(2, 8)
    return re.sub(f" {{{most},}}", " " * most, draw(tree, limit=10**6, width=10**6))


@pytest.mark.parametrize("layout", [mixed_tabs, odd_widths, squeezed])
def test_random_right_work_is_mostly_correct_and_otherwise_unclear(layout):
    random = Random(0)
    trees = (arith.derive(random_arith(random, 3, "n")) for _ in range(30))
    works = [layout(it, random) for it in trees if isinstance(it, Derivation) and it.premises]
    others = {work: it for work in works if (it := verdict(work)) != "correct"}
    assert {*others.values()} <= {"unclear"}, others
    assert 5 * len(others) < len(works)


def test_a_deep_outline_with_narrow_tabs():
    tree, random = simpl.derive(simpl.parse("while x < 25 do x := x + 1 od"), {"x": 0}), Random(0)
    lines = draw(tree, "outline").splitlines()
    work = "\n".join(random.choice([it, it.replace("  ", "\t")]) for it in lines)
    assert str(simpl.check(work)) == "correct"
