"""The one walker of premises, with answers that no search gave."""

from denote import arith, evaluates, metavariables, where
from denote.core.inference.premises import walk, walked, ways_to_meet

t1, t2, v1, v2 = metavariables("t1 t2 v1 v2", arith.Term)
ZERO, ONE = arith.ZERO, arith.Succ(arith.ZERO)
START = {t1: ZERO, t2: ONE}
PREMISES = [evaluates(t1, v1), where(arith.Succ(v2), v1), evaluates(t2, v2)]


def either(_question, _used):
    return [ZERO, ONE]


def itself(answer):
    return answer


def test_each_way_has_its_bindings_and_the_answers_of_its_judgments():
    found = ways_to_meet(PREMISES, START, ZERO, either, itself)
    assert found == [(START | {v1: ONE, v2: ZERO}, (ONE, ZERO))]


def test_who_answers_is_told_the_question_and_the_answers_so_far():
    asked = []

    def ask(question, used):
        asked.append((question, used))
        return [ONE]

    assert ways_to_meet(PREMISES, START, ZERO, ask, itself) == []
    assert asked == [(ZERO, ()), (ONE, (ONE,))]


def test_a_walk_that_fails_gives_the_premise_and_the_ways_up_to_it():
    ways, unmet = walked(walk(PREMISES, START, ZERO, either, itself, first_only=True))
    assert unmet is PREMISES[1]
    assert ways == [(START | {v1: ZERO}, (ZERO,))]
