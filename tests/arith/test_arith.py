"""The book's claims about arith, tested on all of S_3 and on deep random terms."""

from collections import Counter
from functools import cache
from random import Random

import pytest
from hypothesis import given, settings
from multipledispatch import Dispatcher
from strategies import arith_terms, random_arith

from denote import OutOfFuel, Stuck, Value, arith
from denote.arith import FALSE, TRUE, WRONG, ZERO, Bool, If, Nat, Succ, Wrong, parse
from denote.arith.denotational import EQUATIONS
from denote.core.inference.search import Search
from denote.core.syntax.terms import children, subterms

S3 = list(arith.terms(3))
VARIANTS = ["wrong", "funny1", "funny2", "branches-first"]


def meaning_of_normal_form(term):
    """Read off the syntax, so that the equations play no part in it."""
    if term in (TRUE, FALSE):
        return Bool(term == TRUE)
    count = 0
    while isinstance(term, Succ):
        term, count = term.operand, count + 1
    return Nat(count) if term == ZERO else Wrong()


def check_styles_agree(term):
    small, big = arith.normalize(term), arith.evaluate(term)
    if isinstance(small, Value):
        assert big == small
        assert arith.interpret(term) == meaning_of_normal_form(small.value) != Wrong()
    else:
        assert isinstance(small, Stuck) and isinstance(big, Stuck)
        assert arith.interpret(term) == Wrong()
    return type(small)


def test_both_other_styles_equal_small_step_on_s3():
    assert Counter(map(check_styles_agree, S3)) == {Value: 14_070, Stuck: 45_369}


def test_both_other_styles_equal_small_step_on_deep_terms():
    endings = Counter()

    @settings(max_examples=300)
    @given(arith_terms(depth=16))
    def check(term):
        endings[check_styles_agree(term)] += 1

    check()
    assert endings[Value] > endings[Stuck] > 0


@pytest.mark.slow
def test_the_sets_have_the_books_sizes_and_are_cumulative():  # 3.2.4, 3.2.5
    layers = [list(arith.terms(i)) for i in range(4)]
    assert [len(layer) for layer in layers] == [0, 3, 39, 59_439]
    sets = list(map(set, layers))
    assert list(map(len, sets)) == list(map(len, layers))
    assert sets[0] < sets[1] < sets[2] < sets[3]
    assert all(arith.depth(term) == i for i in (1, 2, 3) for term in sets[i] - sets[i - 1])


def test_the_sets_are_lazy():
    assert next(arith.terms(10**9)) == TRUE


@pytest.mark.slow
def test_a_term_has_no_more_constants_than_nodes():  # 3.3.3
    assert all(len(arith.consts(term)) <= arith.size(term) for term in S3)
    term = parse("if iszero 2 then true else 0")
    assert (arith.consts(term), arith.size(term), arith.depth(term)) == ({TRUE, ZERO}, 7, 5)


class Behaviour:
    """All that terms can do under one set of rules."""

    def __init__(self, variant):
        search = Search(arith.language(variant).rules.concluding("-->"))
        self.next = cache(lambda term: [each.conclusion.right for each in search.all(term)])
        self.normal_forms = cache(self._normal_forms)

    def _normal_forms(self, term):
        return set().union(*map(self.normal_forms, self.next(term))) or {term}

    def values(self, term):
        return {end for end in self.normal_forms(term) if end in arith.VALUES}


@cache
def sample():
    random = Random(5)
    return S3 + [random_arith(random, 6, random.choice("bn")) for _ in range(200)]


size = cache(arith.size)


@cache
def big_step_values(term):
    return {each.value for each in [arith.evaluate(term)] if isinstance(each, Value)}


def is_boolean(term):
    return all(isinstance(part, If) or part in (TRUE, FALSE) for part in subterms(term))


THEOREMS = {
    "determinacy": lambda b, t: len(b.next(t)) <= 1,
    "values-are-normal": lambda b, t: not (b.next(t) and t in arith.VALUES),
    "boolean-progress": lambda b, t: b.next(t) or t in arith.VALUES or not is_boolean(t),
    "unique-normal-forms": lambda b, t: len(b.normal_forms(t)) == 1,
    "termination": lambda b, t: all(size(after) < size(t) for after in b.next(t)),
    "big-step": lambda b, t: b.values(t) == big_step_values(t),
    "denotation": lambda b, t: (
        {*map(meaning_of_normal_form, b.normal_forms(t))} == {arith.interpret(t)}
    ),
}
FAILING = {
    None: set(),
    "funny1": {"determinacy", "unique-normal-forms", "big-step", "denotation"},
    "funny2": {"determinacy"},
    "branches-first": {"big-step", "denotation"},
}


@pytest.mark.slow
@pytest.mark.parametrize("variant", FAILING)
def test_the_table_of_theorems(variant):
    behaviour = Behaviour(variant)
    failing = {
        name
        for name, holds in THEOREMS.items()
        if not all(holds(behaviour, term) for term in sample())
    }
    assert failing == FAILING[variant]


@pytest.mark.slow
def test_stuck_terms_are_those_that_reach_wrong():  # 3.5.16
    with_wrong = arith.language("wrong")
    for term in sample():
        book, extended = arith.normalize(term), with_wrong.normalize(term)
        assert extended == book if isinstance(book, Value) else extended.term == WRONG


@pytest.mark.slow
def test_branches_first_loses_values():
    language = arith.language("branches-first")
    verdicts = Counter(language.compare(term).verdict for term in S3)
    assert verdicts == {"agree": 59_439 - 5_400, "disagree": 5_400}


@pytest.mark.slow
@pytest.mark.parametrize("variant", [None, *VARIANTS])
def test_every_rule_fires(variant):
    language, fired = arith.language(variant), set()
    for term in (
        S3[:1000]
        + S3[1000::97]
        + [parse("if 0 then 0 else 0"), parse("if true then 0 else pred 0")]
    ):
        fired.update(name for step in language.successors(term) for name in step.rules)
        if isinstance(language.evaluate(term), Value):
            fired.update(node.rule for _, node in language.derive(term).walk())
    assert fired == {rule.name for rule in language.rules}


def test_every_equation_fires():
    interpret = arith.language()._definition.denotational.interpret
    fired = {
        interpret.handler(type(term), *(type(interpret(part)) for part in children(term)))
        for term in [*arith.terms(2), WRONG]
    }
    assert fired == {*EQUATIONS._handlers.values(), EQUATIONS._otherwise}


def test_multipledispatch_chooses_each_equation(monkeypatch):
    dispatch = Dispatcher.dispatch

    def as_for_pred(dispatcher, cls, *domains):
        return dispatch(dispatcher, arith.Pred if cls is arith.Succ else cls, *domains)

    monkeypatch.setattr(Dispatcher, "dispatch", as_for_pred)
    assert arith.language().with_rules().interpret(parse("succ 0")) == Nat(0)


def test_compare_looks_at_every_normal_form():
    term = parse("if true then 0 else 1")
    funny = arith.language("funny1")
    comparison = funny.compare(term)
    assert not comparison.agree and comparison.results == (1, 0, 0)
    assert funny.normalize(term) == Value(ZERO), "a single run takes the first rule"
    assert [step.rules for step in funny.successors(term)] == [("E-IfTrue",), ("E-Funny1",)]
    assert arith.language("funny2").compare(parse("if true then pred 1 else 1")).agree


def test_compare_keeps_true_apart_from_one():
    language = arith.language(rules="iszero 0 --> 1 [E-IsZeroZero]")
    assert language.compare(parse("iszero 0")).verdict == "disagree"


def test_compare_looks_at_every_big_step_result():
    language = arith.language(rules="pred t1 ⇓ true [B-Odd]")
    assert language.compare(parse("pred 0")).results == (0, True, 0)


def test_spent_fuel_is_undecided_unless_finished_styles_differ():
    term = parse("pred (pred (pred 0))")
    assert arith.normalize(term, fuel=3) == Value(ZERO) and arith.evaluate(term, fuel=4) == Value(
        ZERO
    )
    assert arith.normalize(term, fuel=2) == OutOfFuel(2) and arith.derive(
        term, fuel=3
    ) == OutOfFuel(3)
    assert arith.compare(term, fuel=2).verdict == "undecided"
    broken = arith.language(rules="pred t1 ⇓ true [B-PredZero]", without=["B-PredSucc"])
    assert broken.compare(term, fuel=1).verdict == "disagree"


def test_a_step_comes_with_its_derivation():
    step = arith.step(parse("pred (succ (pred 0))"))
    assert (str(step.after), str(step.redex)) == ("pred (succ 0)", "pred 0")
    assert step.rules == ("E-Pred", "E-Succ", "E-PredZero")
    assert arith.step(ZERO) is None and arith.step(Succ(TRUE)) is None


def test_a_value_is_derived_by_b_value():
    assert [node.rule for _, node in arith.derive(parse("2")).walk()] == ["B-Value"]


@pytest.mark.parametrize(
    ("text", "part", "words"),
    [
        ("pred (succ true)", "succ true", "a numeric value, and `true` is not one"),
        ("iszero (if 0 then 0 else 0)", "if 0 then 0 else 0", "E-IfTrue needs `true`"),
        ("succ (pred (iszero 0))", "pred true", "E-PredZero needs `0`"),
        ("succ wrong", "wrong", "no rule"),
    ],
)
def test_a_stuck_term_names_its_part_and_the_cause(text, part, words):
    reason = arith.normalize(parse(text)).reason
    assert reason.startswith(f"`{part}` is stuck") and words in reason
    assert str(arith.explain(parse(text)).small[0].term) == part


def test_an_explanation_lists_the_rules_that_came_close():
    explanation = arith.explain(parse("pred (succ true)"))
    assert "E-PredSucc needs a numeric value, and `true` is not one" in str(explanation)
    lines = [str(node.conclusion) for _, node in explanation.partial.walk()]
    assert lines == ["pred (succ true) ⇓ ?", "succ true ⇓ ?", "true ⇓ true"]
    assert arith.explain(parse("pred 1")) is None


def test_explanations_come_from_the_rules():
    language = arith.language(rules="pred (succ (succ nv1)) --> succ nv1 [E-PredSucc]")
    explanation = language.explain(parse("pred 1"))
    assert "E-PredSucc needs the form `succ nv1`, not `0`" in str(explanation)
    assert explanation.big is None
