"""Graphs on a page, in Chromium."""

import pytest
from outside_tools import program

from denote import arith, draw

TERM = "if iszero (pred 1) then pred 1 else succ true"
_MORE = "it.scrollWidth > it.clientWidth"


@pytest.fixture(autouse=True)
def graphviz():
    program("dot")


def test_a_graph_opens_at_its_start_and_fits_or_says_that_it_scrolls(page):
    page.open(draw(arith.language("funny2").graph(arith.parse(TERM)), "html"))
    assert page.in_view(page.all(".node path")[0].find_element("xpath", ".."))
    assert page.each(".dn-scroll", _MORE) == [page.width == 390]
    shadow = "getComputedStyle(it).boxShadow != 'none'"
    assert page.each(".dn-scroll", shadow) == [page.width == 390]
    page.all(".dn-switch")[0].click()
    assert page.each(".dn-scroll", _MORE) == [False]


def test_a_stuck_term_does_not_look_like_a_value(page):
    graph = arith.language("funny1").graph(arith.parse("if true then 0 else succ true"))
    page.open(draw(graph, "html"))
    assert len(set(page.each(".node path", "getComputedStyle(it).fill"))) == 3
    assert page.shown(".stuck text") == ["succ true", "(stuck)"]
