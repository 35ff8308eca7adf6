"""What holds of every page, in Chromium."""

from drawables import AWKWARD, awkward, countdown, hostile, notebook, one_of_each
from examples import example

from denote import arith, draw, simpl


def test_nothing_is_wider_than_the_screen_or_too_small_to_read(page):
    page.open(notebook(*one_of_each(), *awkward(), simpl.derive(countdown(30))))
    assert page.value("document.documentElement.scrollWidth") <= page.width
    size = "parseFloat(getComputedStyle(it).fontSize)"
    assert min(page.each(".dn-rule, .dn-label, .dn-note, .dn-beside, summary", size)) >= 12


def test_dark_mode(page):
    colours = []
    for scheme in "light", "dark":
        page.open(draw(arith.ZERO, "html"), scheme=scheme)
        style = "getComputedStyle(document.documentElement)"
        for name in "color", "backgroundColor":
            colours.append(page.value(f"+{style}.{name}.match(/\\d+/)[0]") > 128)
    assert colours == [False, True, True, False]


def test_text_stays_text(page):
    language, term = hostile()
    page.open(notebook(language.rules, language.trace(term), language.graph(term), awkward()[0]))
    assert page.all("#x") == []
    assert any(name.startswith("</script><i id=x>") for name in page.shown(".dn-rule"))
    assert page.shown("summary")[0].startswith(f"({AWKWARD}, ")


def test_a_page_of_rules_names_its_language_and_its_relations(page, denote):
    page.open(draw(example("stlc").stlc.rules, "html"))
    assert page.shown("h1, h2") == ["The rules of STLC", "Small-step", "Rules for Γ ⊢ t : T"]
    assert "if true then t2 else t3 ⟶ t2" in page.shown(".dn-conclusion")
    assert "-->" not in page.shown("main")[0]
    page.open(denote("rules", "--format", "html", "--style", "small", "--variant", "funny1").stdout)
    assert page.driver.title == "The rules of arith, variant funny1"


def test_a_page_of_equations_names_its_language_and_defines_its_combinators(page):
    page.open(draw(simpl.language().equations, "html"))
    assert page.shown("h1") == ["The equations of SIMPL"]
    used, defined = set(page.shown(".dn-equality b")), " ".join(page.shown("li code:first-child"))
    keywords = set(simpl.language()._definition.term_reader.lexer.keywords)
    assert {"cond", "store"} < used and all(it in defined for it in used - keywords)
