"""On random languages the engines follow the naive matcher, and brute force bears verdicts out."""

import os
from collections import Counter
from functools import cache
from random import Random

import naive
import pytest
from engine_checks import check_big_step, check_small_step
from random_languages import Maker

from denote import Config, Memory, Value, Wrong
from denote.core.syntax.memory import term_of

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))
pytestmark = pytest.mark.filterwarnings("ignore::denote.RuleWarning")


@pytest.mark.slow
def test_the_engines_follow_the_naive_matcher():
    compiled = Counter()
    for seed in range(5 * ROUNDS):
        maker = Maker(Random(seed))
        language = maker.language()
        compiled["small"] += language._definition.small_step.machine is not None
        compiled["big"] += language._definition.big_step.trees is not None
        for _ in range(25):
            term, memory = maker.term(3), maker.memory()
            assert (term in maker.values) == naive.fits(maker.values._metavariable(), term)
            check_small_step(language, term, memory)
            check_big_step(language, term, memory)
    assert all(ROUNDS < count < 5 * ROUNDS for count in compiled.values())


class BruteForce:
    """Whether each theorem holds at one start, by the naive matcher. `None` is "too far to see"."""

    def __init__(self, language, start):
        self.language, self.start = language, start
        rules = language.rules.concluding("-->")
        self.after = cache(
            lambda it: [] if isinstance(it, Memory) else [*dict.fromkeys(naive.results(rules, it))]
        )
        self.reached = [start]
        for phrase in self.reached:
            if len(self.reached) < 60 and len(str(phrase)) < 400:
                self.reached += [each for each in self.after(phrase) if each not in self.reached]
            else:
                self.is_whole = False
                break
        else:
            self.is_whole = True
        self.ends = [each for each in self.reached if not self.after(each)]
        finals = self.ends if isinstance(start, Config) else self.reached
        self.results = {term_of(each) for each in finals if self.is_result(each)}

    def is_result(self, phrase):
        value = self.language._definition.values._metavariable()
        return isinstance(phrase, Memory) or naive.fits(value, term_of(phrase))

    def holds(self, theorem):
        return getattr(self, theorem.replace("-", "_"))()

    def determinacy(self):
        return len(self.after(self.start)) < 2

    def values_are_normal(self):
        return not (self.is_result(self.start) and self.after(self.start))

    def unique_normal_forms(self):
        return len(self.ends) < 2 and (self.is_whole or None)

    def termination(self):
        left = set(self.reached)
        while done := {each for each in left if left.isdisjoint(self.after(each))}:
            left -= done
        return not left and (self.is_whole or None)

    def agrees(self, reached, given):
        return reached <= given and (reached == given if self.is_whole else None)

    def big_step(self):
        given = set(naive.results(self.language.rules.concluding("⇓"), self.start))
        return all(map(self.is_result, given)) and self.agrees(self.results, given)

    def denotation(self):
        language, start = self.language, self.start
        if isinstance(start, Config):
            outcome = language.interpret(start.term)(start.memory)
            meaning = outcome.value if isinstance(outcome, Value) else Wrong()
        else:
            meaning = language.interpret(start)
            is_stuck = not all(map(self.is_result, self.ends))
            if is_stuck != (meaning == Wrong()) and (is_stuck or self.is_whole):
                return False
        reached = {repr(language._definition.observe(each)) for each in self.results}
        return self.agrees(reached, set() if meaning == Wrong() else {repr(meaning)})

    def agreement(self):
        verdict = self.language.compare(self.start.term, self.start.memory, fuel=100).verdict
        return {"agree": True, "disagree": False}.get(verdict)


@pytest.mark.slow
@pytest.mark.parametrize("half", [0, 1])
def test_no_verdict_is_false(half):
    verdicts = Counter()
    for seed in range(half, ROUNDS, 2):
        maker = Maker(Random(seed))
        language = maker.language()
        starts = {
            language._start(maker.term(d), maker.memory()) for d in (1, 2, 3) for _ in range(60)
        }
        runs = [BruteForce(language, start) for start in starts]
        for verdict in language.prove():
            verdicts[verdict.verdict] += 1
            if verdict.verdict == "proved":
                false_at = [run.start for run in runs if run.holds(verdict.theorem) is False]
                assert false_at == [], (seed, verdict.theorem)
            elif verdict.verdict == "refuted":
                found = verdict.counterexample
                is_bare = maker.has_memory and not isinstance(found, Config)
                memories = [
                    {},
                    *(maker.memory() for _ in range(200 * (verdict.theorem == "agreement"))),
                ]
                again = [language._start(found, each) for each in memories] if is_bare else [found]
                assert any(not BruteForce(language, it).holds(verdict.theorem) for it in again), (
                    seed,
                    verdict,
                )
    assert verdicts["proved"] > ROUNDS / 2 and verdicts["refuted"] > ROUNDS / 8, verdicts
