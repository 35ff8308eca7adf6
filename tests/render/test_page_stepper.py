"""Traces on a page, driven in Chromium."""

from drawables import SLIDE, countdown, notebook, preds

from denote import arith, draw, simpl

LEFT, RIGHT, END = "\ue012", "\ue014", "\ue010"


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


def test_a_stuck_trace_ends_in_its_explanation(page, denote):
    page.open(denote("trace", "--format", "html", "-e", "pred (succ (iszero 0))").stdout)
    assert page.shown("li") == []
    page.all("[data-move=next]")[0].click()
    assert "E-PredSucc needs a numeric value, and true is not one" in page.shown("li")


def test_pictures_in_one_notebook_leave_each_other_and_the_notebook_alone(page):
    page.open(notebook())
    alone = page.all("#host")[0].size
    page.open(notebook(arith.trace(preds(2)), arith.trace(preds(3))))
    assert page.all("#host")[0].size == alone
    page.all("#host")[0].send_keys(RIGHT)
    page.all(".dn-stepper")[1].send_keys(RIGHT)
    assert page.shown("output") == ["0 / 2", "1 / 3"]


def test_the_keys_are_announced_and_go_to_the_trace_in_view(page, denote):
    page.open(denote("trace", "--format", "html", "-e", "pred (pred 0);" * 8).stdout)
    assert page.shown(".dn-hint") == ["The keys ← and → take a step."] * 8
    page.actions().move_to_element(page.all("h1")[0]).perform()
    page.press(RIGHT)
    page.all("nav a")[4].send_keys("\n")
    page.press(RIGHT * 2)
    assert [it[0] for it in page.shown("output")] == list("10002000")


def test_a_cut_trace_steps_over_its_gap_to_its_end(page):
    page.open(draw(simpl.trace(countdown(20)), "html", limit=6))
    page.press(RIGHT * 3)
    assert page.shown("output, .dn-frame .dn-aside") == ["3 / 146", "… 140 steps left out"]
    page.press(RIGHT)
    assert page.shown("output") == ["143 / 146"]
    page.press(END)
    assert page.shown(".dn-memory, .dn-frame .dn-aside") == ["{x -> 0}", "Done after 146 steps."]


def test_every_step_is_printed(page):
    page.open(draw(simpl.trace(countdown(2)), "html"))
    text = page.printed()
    assert all(f"Step{n}Program" in text for n in range(20)) and "Doneafter20steps" in text
