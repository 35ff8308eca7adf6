"""The HTML, driven in headless Chromium."""

import os

import pytest
from drawables import AWKWARD, SLIDE, awkward, countdown, hostile, one_of_each, preds
from outside_tools import package, program

from denote import arith, draw, simpl

LEFT, RIGHT, END = "\ue012", "\ue014", "\ue010"
_QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture(scope="module")
def chromium():
    webdriver = package("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium", "chromium-browser", "google-chrome")
    for flag in _QUIET.split():
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium will not start as root otherwise.
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as driver:
        yield driver


class Page:
    def __init__(self, driver, path):
        self.driver, self.path = driver, path

    def open(self, html, width=1400, scheme="light"):
        self.path.write_text(html, encoding="utf-8")
        screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        self.driver.get(self.path.as_uri())

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def shown(self, selector):
        """The text of each such element that can be seen."""
        script = """return [...document.querySelectorAll(arguments[0])]
            .filter((each) => each.checkVisibility()).map((each) => each.textContent)"""
        return self.driver.execute_script(script, selector)

    def value(self, expression):
        return self.driver.execute_script(f"return {expression}")


@pytest.fixture
def page(chromium, tmp_path):
    yield Page(chromium, tmp_path / "page.html")
    assert chromium.get_log("browser") == []


def notebook(*things):
    body = "".join(thing._repr_html_() for thing in things)
    return f'<!DOCTYPE html><meta charset="utf-8"><button id="host">host</button>{body}'


@pytest.mark.slow
def test_the_stepper_goes_by_buttons_and_keys(page):
    page.open(draw(simpl.trace(simpl.parse(SLIDE), {"x": 7}), "html"))
    assert page.shown(".dn-term mark") == ["x"]
    assert page.shown(".dn-tree .dn-rule") == ["E-If", "E-RelLeft", "E-Ident"]
    page.all("body")[0].send_keys(LEFT, RIGHT, RIGHT, RIGHT)
    assert page.shown(".dn-term mark") == ["2 + 3"]
    page.all("[data-move=back]")[0].click()
    assert page.shown(".dn-tree .dn-rule") == ["E-IfTrue"]
    page.all("[data-move=next]")[0].send_keys(END, RIGHT)
    assert page.shown("output, .dn-memory") == ["5 / 5", "{x -> 7, y -> 5}"]
    assert page.value("performance.getEntriesByType('resource').length") == 0


@pytest.mark.slow
def test_a_stuck_trace_ends_in_its_explanation(page, denote):
    page.open(denote("trace", "--format", "html", "-e", "pred (succ (iszero 0))").stdout)
    assert page.shown("li") == []
    page.all("[data-move=next]")[0].click()
    assert "E-PredSucc needs a numeric value, and true is not one" in page.shown("li")


@pytest.mark.parametrize(("width", "premises_above"), [(1400, True), (360, False)])
def test_trees_fold_and_suit_the_screen(page, width, premises_above):
    page.open(draw(simpl.derive(simpl.parse("x := 1 + 2 * 3")), "html"), width)
    root, premise, *_ = page.all("summary")
    assert (premise.rect["y"] < root.rect["y"]) == premises_above
    premise.click()
    assert page.shown(".dn-rule") == ["B-Assign", "B-Op"]
    premise.click()
    assert len(page.shown(".dn-rule")) == 6


def test_nothing_is_wider_than_a_phone(page):
    page.open(notebook(*one_of_each(), *awkward(), simpl.derive(countdown(30))), width=360)
    assert page.value("document.documentElement.scrollWidth") <= 360


def test_dark_mode(page):
    colours = []
    for scheme in "light", "dark":
        page.open(draw(arith.ZERO, "html"), scheme=scheme)
        style = "getComputedStyle(document.documentElement)"
        for name in "color", "backgroundColor":
            colours.append(page.value(f"+{style}.{name}.match(/\\d+/)[0]") > 128)
    assert colours == [False, True, True, False]


def test_the_styles_stand_side_by_side(page):
    page.open(draw(arith.compare(preds(1, "2")), "html"))
    assert len({column.rect["y"] for column in page.all(".dn-columns > *")}) == 1
    assert page.shown(".dn-columns .dn-term, .dn-badge") == ["agree", "1", "1", "1"]


def test_pictures_in_one_notebook_leave_each_other_and_the_notebook_alone(page):
    page.open(notebook())
    alone = page.all("#host")[0].size
    page.open(notebook(arith.trace(preds(2)), arith.trace(preds(3))))
    assert page.all("#host")[0].size == alone
    page.all("#host")[0].send_keys(RIGHT)
    page.all(".dn-stepper")[1].send_keys(RIGHT)
    assert page.shown("output") == ["0 / 2", "1 / 3"]


def test_text_stays_text(page):
    language, term = hostile()
    page.open(notebook(language.rules, language.trace(term), language.graph(term), awkward()[0]))
    assert page.all("#x") == []
    assert any(name.startswith("</script><i id=x>") for name in page.shown(".dn-rule"))
    assert page.shown("summary")[0].startswith(f"({AWKWARD}, ")


@pytest.mark.slow
def test_a_deep_tree_keeps_its_shape(page):
    page.open(draw(arith.derive(preds(300, "0")), "html", limit=10_000))
    assert len(page.all(".dn-node")) == len(page.all(".dn-premises > .dn-node:only-child")) + 1
    assert "Cut short to the 151 nodes" in page.shown(".dn-aside")[0]


def test_a_subterm_lights_its_steps_its_subtree_and_its_equation(page, chromium):
    page.open(draw(simpl.compare(simpl.parse("y := 5 * let x = 2 in x + 1")), "html"))
    (part,) = (it for it in page.all(".dn-part") if it.text == "x + 1")
    point = package("selenium.webdriver").ActionChains

    def lit():
        steps, goals = page.shown("li.dn-lit mark"), page.shown(".dn-node.dn-lit > .dn-rule")
        return steps, goals, [it[:7] for it in page.shown(".dn-equality.dn-lit")]

    # The goal `2 ⇓ 2` is about the numeral in the `let`, which substitution only moved.
    expected = ["(2 + 1)"], ["B-Op", "B-Num"], ["⟦x + 1⟧"]
    point(chromium).move_to_element_with_offset(part, 18, 0).perform()  # From `x` on to `+`.
    assert lit() == expected
    point(chromium).move_to_element(page.all("li")[0]).perform()
    assert lit() == ([], [], [])
    page.all(".dn-part")[3].send_keys("\t\t")
    assert lit() == expected
    page.all(".dn-steps > li")[2].click()
    assert page.shown("output") == ["2 / 4"]
