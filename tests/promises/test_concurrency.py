"""A grader uses all its cores: threads share one language, and processes get pickles."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from random import Random

import pytest
from strategies import MEMORY, random_arith, random_simpl

from denote import ParseError, arith, simpl


@pytest.mark.slow
def test_threads_share_a_fresh_language_and_its_terms():
    random = Random(7)
    jobs = [(0, random_arith(random, 9, "n"), None) for _ in range(60)]
    jobs += [(1, random_simpl(random), MEMORY) for _ in range(60)]

    def results(run):
        languages = arith.language("funny2"), simpl.language(without=["E-Not"])

        def work(job):
            language, term, memory = languages[job[0]], *job[1:]
            found = language.compare(term, memory, fuel=500)
            return language.parse(str(term)), found.verdict, found.results, found.big

        return list(run(work, jobs * 3))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            threaded = results(pool.map)
    finally:
        sys.setswitchinterval(interval)
    assert threaded == results(map)


@pytest.mark.slow
def test_inputs_and_results_cross_processes():
    deep, stuck = arith.parse("pred " * 20_000 + "3"), arith.parse("pred (succ true)")
    program = simpl.parse("y := f 1; z := q")
    memory = simpl.parse_memory("f -> fun a -> a + 1")
    calls = [
        (arith.compare, deep),
        (arith.interpret, deep),
        (arith.derive, deep),
        (arith.normalize, stuck),
        (arith.explain, stuck),
        (arith.calculate, stuck),
        (arith.step, arith.parse("succ pred 0")),
        (arith.check, "pred 1\n--> 1"),
        (arith.language("funny1", rules="pred 0 --> 1 [X]").graph, arith.parse("pred 0")),
        (simpl.language("name", without=["E-App"]).normalize, program, memory),
        (simpl.evaluate, program, memory),
        (tuple, simpl.language().rules),
        (arith.language().with_rules(arith.language("wrong").rules).normalize, stuck),
        (simpl.verify, "{ x = 1 } x := x + 1 { x = 2 }"),
    ]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        futures = [pool.submit(*call) for call in calls]
        assert [future.result() for future in futures] == [run(*rest) for run, *rest in calls]
        assert "`succ true`" in futures[3].result().reason
        with pytest.raises(ParseError) as caught:
            pool.submit(arith.parse, "succ\n  )").result()
    assert (caught.value.line, caught.value.column) == (2, 3)
