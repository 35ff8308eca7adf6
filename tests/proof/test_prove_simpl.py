"""SIMPL's theorems: the verdicts, and what becomes of them when a rule is dropped."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest

from denote import Config, simpl
from denote.proof.door import prove
from denote.proof.theorem_list import theorems_of

STRATEGIES = ["value", "name"]
VERDICTS = {
    "determinacy": "proved",
    "big-step": "proved",
    "denotation": "proved",
    "denotation-with-functions": "tested",
    "church-rosser": "tested",
}


@cache
def proof(strategy):
    return simpl.prove(strategy=strategy)


def decide(strategy, *theorems, without=()):
    definition = simpl.language(strategy, without=without)._definition
    return prove(definition, [t for t in theorems_of(definition) if t.id in theorems])


def start_of(verdict):
    found = verdict.counterexample
    return (found.term, found.memory) if isinstance(found, Config) else (found, {})


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_styles_are_proved_equivalent(strategy):
    assert {each.theorem: each.verdict for each in proof(strategy)} == VERDICTS


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_rule_has_a_case_that_needs_its_goal(strategy):
    lemmas = proof(strategy)["big-step"].lemmas
    closed = {case.name for lemma in lemmas for case in lemma.cases if case.status == "closed"}
    assert {rule.name for rule in simpl.language(strategy).rules} <= closed
    for lemma in (*lemmas, *proof(strategy)["denotation"].lemmas):
        assert not lemma.open_cases and "closed" in [case.status for case in lemma.cases]


def test_a_tested_theorem_says_what_was_tried_and_what_is_open():
    tried, obstacle = proof("value")["denotation-with-functions"].details
    assert int(re.fullmatch(r"no counterexample among (\d+),\d{3} programs .*", tried)[1]) >= 4
    assert "Let, Fun and App" in obstacle


@pytest.mark.slow
def test_any_order_is_not_deterministic():
    verdict = decide("any", "determinacy")["determinacy"]
    assert len(simpl.successors(*start_of(verdict), strategy="any")) > 1
    assert len(str(verdict.counterexample)) < 25
    assert [each.theorem for each in simpl.prove(strategy="any")] == [
        "determinacy",
        "church-rosser",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("rule", [rule.name for rule in simpl.language().rules])
def test_big_step_needs_every_rule(rule):
    verdict = decide("value", "big-step", without=[rule])["big-step"]
    assert verdict.verdict == "refuted"
    assert len(str(verdict.counterexample)) < 45
    language = simpl.language(without=[rule])
    assert language.compare(*start_of(verdict)).verdict == "disagree"


@pytest.mark.slow
@pytest.mark.parametrize(("strategy", "rule"), [("name", "E-App"), ("value", "B-Let")])
def test_programs_without_functions_need_no_rule_for_them(strategy, rule):
    assert decide(strategy, "denotation", without=[rule]).proved


def test_programs_with_functions_do_need_them():
    (verdict,) = decide("name", "denotation-with-functions", without=["E-App"])
    assert verdict.verdict == "refuted"
    assert isinstance(start_of(verdict)[0], simpl.App)


@pytest.mark.slow
@pytest.mark.parametrize(("strategy", "rule"), [("any", "E-FunBody"), ("value", "E-OpRight")])
def test_church_rosser_is_about_the_rules_for_any_order_less_those_dropped(strategy, rule):
    (verdict,) = decide(strategy, "church-rosser", without=[rule])
    graph = simpl.language("any", without=[rule]).graph(*start_of(verdict))
    assert len(graph.normal_forms) > 1


@pytest.mark.slow
def test_threads_get_the_same_proof():
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: decide("value", "big-step"), range(2))
    assert first == second
    assert first["big-step"] == proof("value")["big-step"]


@pytest.mark.slow
def test_the_command(denote):
    done = denote("prove", "--lang", "simpl", "--without", "E-Let", "--json")
    lines = {line["theorem"]: line for line in map(json.loads, done.stdout.splitlines())}
    assert done.returncode == 1
    assert list(lines) == list(VERDICTS)
    assert lines["denotation"]["verdict"] == "proved"
    assert isinstance(simpl.parse(lines["big-step"]["counterexample"]), simpl.Let)
