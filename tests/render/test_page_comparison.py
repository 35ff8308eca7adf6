"""The three styles on one page, in Chromium."""

from drawables import countdown, preds, sample

from denote import arith, draw, simpl

RIGHT, TAB, SHIFT = "\ue014", "\ue004", "\ue008"


def compared(text):
    return draw(simpl.compare(simpl.parse(text)), "html")


def focus(page, text, which=0):
    [it for it in page.all(".dn-part") if it.text == text][which].send_keys("")


def lit(page):
    steps, goals = page.shown("li.dn-lit mark"), page.shown(".dn-node.dn-lit > .dn-rule")
    return steps, goals, page.shown(".dn-equality.dn-lit > :first-child")


def test_the_styles_stand_side_by_side_where_there_is_room(page):
    page.open(draw(arith.compare(preds(1, "2")), "html"))
    tops = {column.rect["y"] for column in page.all(".dn-columns > *")}
    assert len(tops) == (1 if page.width == 1280 else 3)
    assert page.shown(".dn-columns .dn-term, .dn-badge") == ["agree", "1", "1", "1"]


def test_a_subterm_lights_its_steps_its_subtree_and_its_equation(page):
    page.open(compared("y := 5 * let x = 2 in x + 1"))
    assert page.shown(".dn-hint")[0].startswith("Point at a part of the program")
    (part,) = (it for it in page.all(".dn-part") if it.text == "x + 1")
    # The goal `2 ⇓ 2` is about the numeral in the `let`, which substitution only moved.
    expected = ["(2 + 1)"], ["B-Op", "B-Num"], ["⟦x + 1⟧ m = (⟦x⟧ + ⟦1⟧) m = 3"]
    page.actions().move_to_element_with_offset(part, 18, 0).perform()  # From `x` on to `+`.
    assert lit(page) == expected
    page.actions().move_to_element(page.all("li")[0]).perform()
    assert lit(page) == ([], [], [])
    page.all(".dn-part")[3].send_keys(TAB * 2)
    assert lit(page) == expected
    page.all(".dn-steps > li")[2].click()
    assert page.shown("output") == ["2 / 4"]


def test_equal_parts_are_told_apart(page):
    page.open(compared("x := 1; x := x + 1; x := x + 1; y := x + 1"))
    for n in 1, 2, 3:
        focus(page, "x + 1", n - 1)
        equation = f"⟦x + 1⟧ m = (⟦x⟧ + ⟦1⟧) m = {n + 1}"
        assert lit(page) == (["x", f"{n} + 1"], ["B-Op", "B-Ident", "B-Num"], [equation])
    page.open(compared("skip; x := 1; skip"))
    assert page.each(".dn-steps > li", "it.querySelectorAll('mark').length") == [1, 1, 1, 0]
    for which, memory in enumerate(["{}", "{x -> 1}"]):
        focus(page, "skip", which)
        assert lit(page) == (["skip"], ["B-Skip"], [f"⟦skip⟧ m = id m = {memory}"])
        assert page.shown(".dn-node.dn-lit > :first-child") == [f"(skip, {memory}) ⇓ {memory}"]


def test_the_keys_work_at_once_and_pointing_leaves_the_current_step_in_view(page):
    page.open(compared("x := 5; while x > 0 do x := x - 1 od; y := 7 * 8"))
    page.press(RIGHT * 2)
    focus(page, "7 * 8")
    assert page.shown("output") == ["2 / 43"]
    assert page.in_view(page.all(".dn-current")[0])
    assert len(page.all(".dn-track i")) == 1


def test_a_choice_of_rules_shows_each_result_with_its_rule_and_its_steps(page):
    comparison = arith.language("funny1").compare(arith.parse("if true then true else false"))
    page.open(draw(comparison, "html"))
    assert page.shown(".dn-result") == ["true or false", "true", "true"]
    ways = ["small-step gives true, by E-IfTrue", "small-step gives false, by E-Funny1"]
    assert page.shown(".dn-choice") == page.shown(".dn-plain li") == ways
    assert page.shown(".dn-steps .dn-rule") == ["E-IfTrue", "E-Funny1"]
    assert page.shown(".dn-reached") == ["true", "false"]


def test_the_table_of_approximants_is_whole(page):
    page.open(draw(simpl.compare(countdown(20)), "html"))
    assert page.each(".dn-scroll", "it.scrollWidth - it.clientWidth") == [0]
    assert page.shown("th")[-4:] == ["Γ⁹(⊥)", "⋯", "Γ²⁰(⊥)", "Γ²¹(⊥)"]
    assert page.shown("tr:nth-child(2) td")[-2:] == ["⊥", "m20"]


def test_several_programs_have_headings_and_an_index(page, denote):
    page.open(denote("compare", "--format", "html", sample("tour.f")).stdout)
    assert page.shown("h2") == [f"Program {n}" for n in range(1, 6)]
    assert page.shown("nav li")[3] == "if true then 0 else succ true agree"
    page.all("nav a")[3].click()
    assert page.in_view(page.all("h2")[3])


def test_the_title_never_hides_the_control_that_has_the_focus(page, denote):
    page.open(denote("compare", "--format", "html", sample("tour.f")).stdout)
    first, second = page.all("#program-2 button")[:2]
    second.send_keys("")
    page.value(f"scrollTo(0, {first.rect['y'] - 2})")
    assert not page.in_view(first)
    page.actions().key_down(SHIFT).send_keys(TAB).key_up(SHIFT).perform()
    assert page.driver.switch_to.active_element == first and page.in_view(first)


def test_all_the_work_is_printed(page):
    page.open(draw(simpl.compare(countdown(6)), "html"))
    text = page.printed()
    assert (text.count("E-While"), text.count("B-WhileTrue")) == (7, 6)
    assert "od⟧{}={x->0}" in text
