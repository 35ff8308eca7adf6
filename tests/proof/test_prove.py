"""The verdicts on arith under the book's rules, its variants, and rules that users write."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from denote import DenoteError, arith

THEOREMS = [
    "determinacy",
    "values-are-normal",
    "boolean-progress",
    "unique-normal-forms",
    "termination",
    "big-step",
    "denotation",
    "wrong",
]


def letters(proof):
    """One letter for each theorem, in order: Proved, refuted or tested."""
    return "".join({"proved": "P", "refuted": "r", "tested": "t"}[v.verdict] for v in proof)


@pytest.fixture(scope="module")
def book():
    return arith.prove()


def test_all_eight_theorems_are_proved(book):
    assert [(v.theorem, v.verdict) for v in book] == [(name, "proved") for name in THEOREMS]
    assert book.proved


def test_each_rule_is_a_case_that_needs_its_goal(book):
    lemmas = {lemma.statement: lemma for verdict in book for lemma in verdict.lemmas}
    assert not any(lemma.open_cases for lemma in lemmas.values())
    assert all(used in lemmas for lemma in lemmas.values() for used in lemma.uses)
    names = [rule.name for rule in arith.language().rules]
    cases = lemmas["a step keeps the meaning"].cases
    cases += next(it for title, it in lemmas.items() if "keeps that result" in title).cases
    assert [(case.name, case.status) for case in cases] == [(name, "closed") for name in names]


def test_a_rule_that_cannot_apply_is_a_vacuous_case(book):
    (lemma,) = (it for it in book["boolean-progress"].lemmas if "or steps" in it.statement)
    status = {case.name: case.status for case in lemma.cases}
    assert (status["Succ"], status["If"]) == ("vacuous", "closed")


def test_a_proof_is_a_value(book):
    assert pickle.loads(pickle.dumps(book)) == book
    assert hash(book) == hash(pickle.loads(pickle.dumps(book)))
    assert "wrong" in book and len(book) == 8
    with pytest.raises(DenoteError, match="there is no theorem `progress`"):
        book["progress"]
    with pytest.raises(AttributeError):
        book["wrong"].verdict = "refuted"


@pytest.mark.slow
def test_threads_get_the_same_proofs(book):
    funny = arith.language("funny1")
    with ThreadPoolExecutor(3) as pool:
        first, second, third = pool.map(lambda it: it.prove(), [arith, funny, funny])
    assert first == book
    assert second == third


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variant", "expected"),
    [
        ("wrong", "PPPPPPPP"),
        ("funny1", "rPPrPrrP"),
        ("funny2", "rPPPPPPP"),
        ("branches-first", "PPPPPrrr"),
    ],
)
def test_variants(variant, expected):
    assert letters(arith.language(variant).prove()) == expected


def test_a_refutation_is_small_and_shows_each_style():
    verdict = arith.language("funny1").prove()["determinacy"]
    assert str(verdict.counterexample) == "if true then true else false"
    assert verdict.details == (
        "it steps to `true` by E-IfTrue and to `false` by E-Funny1",
        "small-step: reaches `true` and `false`",
        "big-step: gives `true`",
        "denotational: means Bool(True)",
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        # Harmless.
        ("if true then t2 else t2 --> t2 [X]", "PPPPPPPP"),
        ("pred 50 --> 49 [X]", "PPPPPPPP"),
        ("succ true --> wrong [X]", "PPPPPPPP"),
        ("t1 --> t2 || t1 --> t2 [X]", "PPPPPPPP"),
        ("pred t1 --> t2 || iszero (pred t1) --> iszero t2 [X]", "PPPPPPPP"),
        ("if false then t2 else t3 --> if true then t3 else t2 [E-IfFalse]", "PPPPPPPP"),
        ("succ t1 ⇓ succ nv1 || t1 ⇓ nv1 [X]", "PPPPPPPP"),
        ("pred (pred (pred 0)) --> 0 [X]", "rPPPPPPP"),
        # Loops.
        ("t1 --> t1 [X]", "rrPPrPrr"),
        ("t1 --> succ false [X]", "rrPPrPrr"),
        ("pred 0 --> pred 0 [X]", "rPPPrPPP"),
        ("pred 0 --> pred (pred 0) [E-PredZero]", "PPPPrrrP"),
        ("iszero (succ nv1) --> iszero (succ (succ nv1)) [E-IsZeroSucc]", "PPPPrrrP"),
        # Faults.
        ("t1 --> if false then v2 else true || succ t1 --> 0 [X]", "rPPrPrrP"),
        ("if t1 then t2 else t2 --> t2 [X]", "rPPPPrrr"),
        ("t1 ⇓ 40 || iszero t1 ⇓ true [X]", "PPPPPrPP"),
        ("t1 ⇓ v1 || succ t1 ⇓ succ v1 [B-Succ]", "PPPPPrPP"),
        # The two sets of rules change together, and the equations do not.
        ("pred 0 --> true [E-PredZero]\nt1 ⇓ 0 || pred t1 ⇓ true [B-PredZero]", "PPPPPPrP"),
    ],
)
def test_rules_that_users_write(rules, expected):
    assert letters(arith.language(rules=rules).prove()) == expected


@pytest.mark.slow
def test_a_term_that_comes_back_where_it_cannot_step_is_no_loop():
    rules = "pred 0 --> if false then pred 0 else 0 [E-PredZero]"
    verdict = arith.language(rules=rules).prove()["termination"]
    assert verdict.verdict == "tested"
    assert verdict.details[0].startswith("no counterexample among")
    assert verdict.details[1].startswith('open: case E-PredZero of "a step lowers the size"')


@pytest.mark.slow
def test_the_command(denote, tmp_path):
    done = denote("prove", "--verbose")
    assert done.returncode == 0
    assert "By induction on the derivation" in done.stdout
    assert "closed   E-PredSucc" in done.stdout
    (tmp_path / "mine.rules").write_text("iszero 40 --> true [E-Forty]\n")
    done = denote("prove", "--json", "--rules", "mine.rules")
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.returncode == 1
    assert [line["theorem"] for line in lines] == THEOREMS
    assert lines[6]["verdict"] == "refuted"
    assert [line["counterexample"] for line in lines[:2]] == ["iszero 40", None]
