"""Where the rules leave a choice, a comparison holds every result and judges as `prove` does."""

import json
import pickle
from collections import Counter
from random import Random

import naive
import pytest
from random_languages import Maker

from denote import (
    Category,
    Config,
    Language,
    Memory,
    Node,
    OutOfFuel,
    Rule,
    Value,
    arith,
    draw,
    evaluates,
    metavariables,
    simpl,
    steps,
    update,
)
from denote.core.inference.search import Search
from denote.core.reports.parting import path_to


class Exp(Node, sort=True): ...


class Num(Exp, notation="{value}"):
    value: int


class Or(Exp, notation="{left} or {right}"):
    left: Exp
    right: Exp


class Fail(Exp, notation="fail"): ...


class Spin(Exp, notation="spin"): ...


(n,), (a, b) = metavariables("n", int), metavariables("a b", Exp)
VALUES = Category(Exp, "v", "a number", [Num(n)])
(v,) = metavariables("v", VALUES)
CHOICE = Language(
    "choice",
    terms=[Num, Or, Fail, Spin],
    values=VALUES,
    small_step=[
        Rule("E-Left", steps(Or(a, b), a)),
        Rule("E-Right", steps(Or(a, b), b)),
        Rule("E-Spin", steps(Spin(), Spin())),
    ],
    big_step=[
        Rule("B-Value", evaluates(v, v)),
        Rule("B-Right", evaluates(Or(a, b), v), [evaluates(b, v)]),
        Rule("B-Left", evaluates(Or(a, b), v), [evaluates(a, v)]),
    ],
)


def compared(text, language=CHOICE, **options):
    return language.compare(language.parse(text), **options)


def ways(comparison, style="small-step"):
    return [(int(str(it.result)), *it.rules) for it in comparison.choices if it.style == style]


def test_styles_with_the_same_results_agree():
    found = compared("(1 or 2) or (3 or 1)")
    assert found.agree and found.results == (Num(1), Num(1), None)
    assert ways(found) == [(1, "E-Left", "E-Left"), (2, "E-Left", "E-Right"), (3, "E-Right")]
    assert ways(found, "big-step") == [
        (1, "B-Right", "B-Right"),
        (3, "B-Right", "B-Left"),
        (2, "B-Left"),
    ]
    assert pickle.loads(pickle.dumps(found)).choices == found.choices


@pytest.mark.parametrize(
    ("text", "cell"),
    [("fail or 1", "wrong or 1"), ("1 or fail", "1 or wrong"), ("spin or 1", "no end or 1")],
)
def test_big_step_says_nothing_of_a_path_without_a_result(text, cell):
    found = compared(text)
    assert found.agree and found.small == found.big == Value(Num(1))
    assert f"small-step   {cell}\n" in str(found)


@pytest.mark.parametrize(
    ("rule", "results"), [("B-Right", (Num(2), Num(1))), ("E-Right", (Num(1), Num(2)))]
)
def test_a_result_that_one_style_lacks_is_a_disagreement(rule, results):
    language = CHOICE.with_rules(without=[rule])
    found = compared("1 or 2", language)
    assert (found.verdict, found.results[:2]) == ("disagree", results)
    assert language.prove()["big-step"].verdict == "refuted"


def test_results_that_the_fuel_may_hide_decide_nothing():
    found = compared("1 or (2 or (3 or 4))", fuel=3)
    assert found.verdict == "undecided"
    assert [it.outcome for it in found.choices] == [Value(Num(1)), Value(Num(2)), OutOfFuel(3)]


def test_every_format_has_the_result_that_a_run_gives():
    found = compared("succ (if true then 0 else 1)", arith.language("funny1"))
    assert ways(found) == [(1, "E-IfTrue"), (2, "E-Funny1")] and found.verdict == "disagree"
    for text in str(found), draw(found):
        assert "1 or 2" in text and "small-step can give `1`, by E-Funny1" in text
        assert "gives `1`, by E-IfTrue\n    small-step gives `2`, by E-Funny1" in text
    fields = json.loads(draw(found, "json"))
    assert fields["small"]["result"] == 2 and "choices" not in fields["big"]
    assert fields["small"]["choices"] == [
        {"outcome": "value", "result": 1, "steps": 1, "rules": ["E-IfTrue"]},
        {"outcome": "value", "result": 2, "steps": 1, "rules": ["E-Funny1"]},
    ]


def test_paths_that_meet_again_are_no_choice():
    found = compared("if true then pred 1 else 1", arith.language("funny2"))
    assert found.agree and found.choices == ()


def test_a_path_that_goes_wrong_is_at_odds_with_a_meaning():
    found = compared("succ (if true then 0 else true)", arith.language("funny1"))
    assert found.verdict == "disagree" and "small-step goes wrong, by E-Funny1: " in str(found)


def test_results_differ_by_their_memories():
    language = simpl.language().with_rules("(C1; C2, m) --> (C2, m) [E-Drop]")
    found = compared("x := 1; y := 2", language)
    assert [(it.result, it.rules[-1]) for it in found.choices][1:] == [({"y": 2}, "E-Drop")]
    assert found.choices[0].result == {"x": 1, "y": 2}


def test_the_path_to_each_result_avoids_a_circle():
    language = CHOICE.with_rules([Rule("E-Left", steps(Or(a, b), Or(b, a)))])
    start = language.parse("1 or 2")
    found = {
        it.result: [step.rules[0] for step in path_to(language._definition, start, it.outcome)]
        for it in language.compare(start).choices
        if it.style == "small-step" and it.result
    }
    assert found == {Num(1): ["E-Left", "E-Right"], Num(2): ["E-Right"]}


def test_many_results_are_all_held_and_few_are_printed():
    term = Num(0)
    for number in range(1, 300):
        term = Or(Num(number), term)
    found = CHOICE.compare(term)
    assert found.agree and Counter(it.style for it in found.choices).most_common(1)[0][1] == 300
    assert "299 or 298 or 297 or 297 more" in draw(found) and len(draw(found).split("\n")) < 60


def test_endless_results_are_given_up_once_the_verdict_is_settled():
    language = arith.language(rules="pred t1 --> pred (succ (succ t1)) [E-More]")
    found = compared("pred 1", language)
    assert found.verdict == "disagree" and found.choices[-1].outcome == OutOfFuel(2_000_000)


@pytest.mark.filterwarnings("ignore::denote.RuleWarning")
def test_random_languages_are_judged_by_their_sets_of_results():
    seen = Counter()
    for seed in range(120):
        maker = Maker(Random(seed))
        if maker.has_memory or maker.has_equations:
            continue
        language = maker.language()
        small, big = (language.rules.concluding(arrow) for arrow in ("-->", "⇓"))
        for term in (maker.term(2) for _ in range(20)):
            reached, ends = [term], set()
            for each in reached:
                after = list(naive.results(small, each))
                reached += [it for it in dict.fromkeys(after) if it not in reached][
                    : 50 - len(reached)
                ]
                ends |= set() if after else {each}
            if len(reached) == 50 or not ends:
                continue
            values = {it for it in ends if it in maker.values}
            found = language.compare(term)
            assert found.agree == (values == set(naive.results(big, term))), (seed, term)
            own = [it.outcome for it in found.choices if it.style == "small-step"] or [found.small]
            assert {it.value for it in own if isinstance(it, Value)} == values
            seen[found.verdict, bool(found.choices)] += 1
    assert seen["agree", False] and seen["disagree", False] and seen["disagree", True], seen


def test_a_big_step_result_is_kept_though_another_choice_never_ends():
    language = arith.language(rules="pred (succ t1) ⇓ v || pred t1 ⇓ v [B-Up]")
    found = language.compare(arith.parse("pred 1"), fuel=500)
    assert found.verdict == "undecided" and "big-step     0 or out of fuel" in str(found)


def test_equal_results_of_a_search_are_one_object():
    """Otherwise the terms on an ever deeper path would each be compared in full."""
    language = arith.language(rules="0 --> pred 0 [E-Grow]")
    search = Search(language.rules.concluding("-->"))
    grown, shrunk = search.all(arith.ZERO)[0], search.all(arith.parse("pred (pred 0)"))[0]
    assert grown.conclusion.right is shrunk.conclusion.right


def test_a_search_tells_a_memory_with_true_from_one_with_1():
    class Exp(Node, sort=True): ...

    class Data(Exp, notation="{value}"):
        value: int

        def __plain__(self):
            return self.value

    class Flag(Exp, notation="{value}"):
        value: bool
        __plain__ = Data.__plain__

    class Toss(Exp, notation="toss"): ...

    (m,), (n,), (b,) = metavariables("m", Memory), metavariables("n", int), metavariables("b", bool)
    rules = [
        Rule(f"E-{it}", steps(Config(Toss(), m), update(m, "x", it)))
        for it in (Data(1), Flag(True))
    ]
    values = Category(Exp, "v", "a value", [Data(n), Flag(b)])
    language = Language("toss", terms=[Data, Flag, Toss], values=values, small_step=rules)
    assert [str(it.after) for it in language.successors(Toss())] == ["{x -> 1}", "{x -> true}"]
