"""Derivations on a page, in Chromium."""

import pytest
from drawables import countdown, preds
from examples import example

from denote import arith, draw, simpl

_ABOVE = """it.querySelector(".dn-premises").getBoundingClientRect().bottom
    <= it.firstChild.getBoundingClientRect().top + 1"""


def typing():
    stlc = example("stlc").stlc
    text = "⊢ (λf:Bool→Bool. λx:Bool. if f x then x else x) (λy:Bool. y) : ?"
    return stlc.derive(stlc.parse(text))


@pytest.mark.parametrize("make", [typing, lambda: simpl.compare(simpl.parse("1 + 2"))])
def test_premises_stand_over_bars_until_the_switch_is_set(page, make):
    page.open(draw(make(), "html"))
    assert set(page.each(".dn-node", _ABOVE)) == {True}
    if page.width == 1280:
        assert set(page.each(".dn-room", "it.scrollWidth - it.clientWidth")) == {0}
    for switch in page.all(".dn-switch"):
        switch.click()
    assert set(page.each(".dn-node", _ABOVE)) == {False}


def test_a_wide_tree_scrolls_and_keeps_its_root_in_view(page):
    page.open(draw(simpl.derive(countdown(20)), "html"))
    root, name = page.all("summary")[0], page.all(".dn-rule")[0]
    assert page.each(".dn-room", "it.scrollWidth > 5 * it.clientWidth") == [True]
    for share in 0, 0.5, 1:
        page.each(".dn-room", f"it.scrollLeft = {share} * it.scrollWidth")
        assert page.in_view(root) and page.in_view(name)
    page.all(".dn-switch")[0].click()
    assert page.in_view(root)
    assert page.each(".dn-room", "it.scrollWidth - it.clientWidth") == [0]


def test_a_tree_folds(page):
    page.open(draw(simpl.derive(simpl.parse("x := 1 + 2 * 3")), "html"))
    premise = page.all("summary")[1]
    premise.click()
    assert page.shown(".dn-rule") == ["B-Assign", "B-Op"]
    premise.click()
    assert len(page.shown(".dn-rule")) == 6


@pytest.mark.slow
def test_a_deep_tree_keeps_its_shape(page):
    page.open(draw(arith.derive(preds(300, "0")), "html", limit=10_000))
    assert len(page.all(".dn-node")) == len(page.all(".dn-premises > .dn-node:only-child")) + 1
    note = page.shown(".dn-aside")[0]
    assert "the 151 nodes" in note and "--limit" not in note


def test_a_wide_tree_is_printed_whole(page):
    tree = simpl.derive(countdown(5))
    page.open(draw(tree, "html"))
    assert page.printed().count("⇓") == len(list(tree.walk()))
