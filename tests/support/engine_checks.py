"""Holds the compiled rules and the search to the naive matcher, on one program."""

import naive

from denote import Derivation, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import term_of

FUEL = 12


def check_small_step(language, term, memory=None):
    rules = language.rules.concluding("-->")
    current = language._start(term, memory)
    successors = list(dict.fromkeys(naive.results(rules, current)))
    assert [step.after for step in language.successors(term, memory)] == successors
    first = language.step(term, memory)
    assert (first and first.after) == next(iter(successors), None)
    path = [current]
    while (
        len(path) <= FUEL + 1 and (after := next(naive.results(rules, path[-1]), None)) is not None
    ):
        path.append(after)
    steps = list(language.trace(term, memory, fuel=FUEL))
    assert [step.after for step in steps] == path[1 : FUEL + 1]
    assert all(step.derivation.conclusion.right == step.after for step in steps)
    outcome = language.normalize(term, memory, fuel=FUEL)
    if len(path) > FUEL + 1:
        assert isinstance(outcome, OutOfFuel)
        return
    assert outcome.steps == len(path) - 1
    if isinstance(outcome, Stuck):
        assert outcome.term == path[-1] and "is stuck" in outcome.reason
    else:
        assert outcome == Value(term_of(path[-1]))


def check_big_step(language, term, memory=None):
    results = list(naive.results(language.rules.concluding("⇓"), language._start(term, memory)))
    outcome, derivation = language.evaluate(term, memory), language.derive(term, memory)
    if results:
        assert outcome == Value(results[0])
        assert isinstance(derivation, Derivation) and derivation.conclusion.right == results[0]
    else:
        assert isinstance(outcome, Stuck) and "no derivation" in outcome.reason
        assert isinstance(derivation, Stuck)
    ends = language._definition.big_step.ends(language._start(term, memory), 10_000)
    every = [outcome for outcome, _ in ends]
    assert {each.value for each in every if isinstance(each, Value)} == set(results)
