"""What a picture leaves out, and the advice on how to see it."""

import html
import re
import shlex
from pathlib import Path

import pytest
from drawables import countdown, preds, sample

from denote import arith, draw, simpl
from denote.core.syntax.printing import brief
from denote.render.spans import plain, spans


def words(page):
    return html.unescape(re.sub(r"(?s)<(style|script)\b.*?</\1>|<[^>]*>", "", page))


@pytest.mark.parametrize("path", sorted(Path(sample("")).glob("*.simpl")), ids=lambda it: it.name)
def test_every_sample_runs_to_its_end(path):
    text = re.sub(r"invariant .* do", "do", re.sub(r"(?m)^{.*}$", "", path.read_text("utf-8")))
    comparison = simpl.compare(simpl.parse(text), {"n": 20, "x": 5})
    page = draw(comparison, "html")
    assert page.count("data-step=") == comparison.small.steps + 1
    for picture in words(page), draw(comparison, trees=True):
        assert not re.search("Cut short|too long", picture)


@pytest.mark.parametrize("limit", range(1, 15))
def test_a_cut_trace_has_its_first_and_its_last_steps(limit):
    trace = simpl.trace(countdown(1))
    whole, cut = (draw(trace, limit=it).split("\n") for it in (None, limit))
    if limit >= 13:
        assert cut == whole
        return
    last = limit // 2
    assert cut[: limit - last + 1] == whole[: limit - last + 1]
    gap, resumed, *rest, note = cut[limit - last + 1 :]
    assert gap.startswith(f"// … {13 - limit} step")
    assert whole[13 - last].startswith(f"--> {resumed}   [") and rest == whole[14 - last :]
    assert "of 13 steps" in note


@pytest.mark.parametrize("format", ["text", "html", "latex"])
def test_a_long_trace_is_cut_short_by_default(format):
    picture = draw(simpl.trace(countdown(1_000)), format)
    assert "and the last 50 of 7,006 steps" in picture and "steps left out" in picture


def test_a_trace_without_an_end_has_only_its_first_steps():
    trace = simpl.trace(simpl.parse("x := 0; while true do x := x + 1 od"), fuel=100)
    *steps, cut, ending = draw(trace, limit=8).split("\n")
    assert steps == draw(trace).split("\n")[:9]
    assert cut.startswith("// Cut short to 8 steps of 100.") and "out of fuel" in ending


def test_a_cut_trace_does_not_pass_for_a_whole_one():
    assert simpl.check(draw(simpl.trace(countdown(1)), limit=6)).verdict == "incomplete"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "program"),
    [
        ("--format html --limit 4", "x := 3; while x > 0 do x := x - 1 od"),
        ("--verbose --limit 2", "pred (pred (pred 0))"),
        ("--format html --limit 2", "x := " + "9" * 1_500),
    ],
    ids=["steps", "equations", "long terms"],
)
def test_the_advice_in_a_comparison_can_be_followed(denote, options, program):
    text = words(denote("compare", *options.split(), "-e", program).stdout)
    advised = set(re.findall(r"denote ((?:trace|derive)[ \w-]*--format (?:outline|json))", text))
    assert advised and "the outline format" not in text
    for command in advised:
        done = denote(*shlex.split(command), "-e", program)
        assert done.returncode == 0 and "Cut short" not in done.stdout


def test_a_higher_limit_shows_the_rest_of_a_comparison():
    comparison = simpl.compare(countdown(80))
    assert words(draw(comparison, "html")).count("Raise --limit") == 2
    assert "Cut short" not in words(draw(comparison, "html", limit=1_000))


def test_no_token_is_cut_in_two():
    term = simpl.parse("product := 1234; while product >= 10 do product := product - 100 od")
    whole = str(term)
    ends = {0, *(at for token in re.finditer(r"\w+|[:>]=|.", whole) for at in token.span())}
    for width in range(12, len(whole)):
        assert len(plain(spans(term, width)).partition("…")[0]) in ends
        assert len(brief(term, width).removesuffix("...")) in ends
    assert brief(simpl.parse("9" * 100), 13) == "9" * 10 + "..."


@pytest.mark.parametrize("rounds", [9, 10, 20])
def test_a_table_shows_where_its_first_row_becomes_defined(rounds):
    lines = draw(simpl.calculate(countdown(rounds))).split("\n")
    (at,) = (index for index, line in enumerate(lines) if line.startswith("memory"))
    raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    assert lines[at].split()[-2:] == [f"Γ{n}(⊥)".translate(raised) for n in (rounds, rounds + 1)]
    assert lines[at + 1].split()[-2:] == ["⊥", f"m{rounds}"]


def test_past_the_furthest_column_a_note_says_it_if_the_loop_ends():
    assert "`Γ²⁰⁰¹(⊥)` is defined on the first" in draw(simpl.calculate(countdown(2_000)))
    assert "is defined" not in draw(simpl.calculate(countdown(2_000), fuel=100))


@pytest.mark.parametrize("verb", [arith.trace, arith.derive, arith.compare, arith.graph])
def test_a_page_spells_all_numerals_alike(verb):
    text = words(draw(verb(preds(2, "3")), "html"))
    assert "pred 3" in text and "succ (succ" not in text
    assert "pred (succ 0)" in words(draw(arith.trace(preds(1, "1")), "html"))


def test_messages_on_a_page_spell_numerals_as_its_terms_do():
    term = arith.parse("if succ (pred 2) then 3 else 0")
    for thing in arith.compare(term), arith.trace(term), arith.language().explain(term):
        text = words(draw(thing, "html"))
        assert "if 2 then 3 else 0" in text and "succ 0)" not in text
