"""What the benchmark times. As a script, it runs each workload that a line of its input names.

It uses only what every release has, so that another interpreter can time another version.
"""

import gc
import sys
import time
from functools import cache

from denote import Value, arith, simpl

parsed = cache(simpl.parse)
TWOS = "let two = fun f -> fun x -> f (f x) in two two two two (fun n -> n + 1) 0"
OMEGA = "(fun x -> x x) (fun x -> x x)"


def chain(n):
    term, pred, succ = arith.ZERO, arith.Pred, arith.Succ
    for _ in range(n):
        term = pred(succ(term))
    return term


def summing(n):
    return parsed(f"n := {n}; s := 0; while 0 < n do s := s + n; n := n - 1 od")


def prepared(make, work):
    """A workload whose input is made outside the time."""
    return make, work


def whole(work):
    return lambda: None, lambda _: work()


def layer():
    return list(arith.terms(3))


def assignments():
    return parsed("x := 0" + "; x := x + 1" * 19_999)


WORKLOADS = {
    ("chain(2,000)", "small-step"): whole(lambda: arith.normalize(chain(2_000)).value),
    ("chain(200,000)", "big-step"): whole(lambda: arith.evaluate(chain(200_000)).value),
    ("chain(200,000)", "denotational"): whole(lambda: arith.interpret(chain(200_000)).value),
    ("chain(50,000)", "printing"): prepared(lambda: chain(50_000), lambda it: len(str(it))),
    ("all of S_3", "small-step"): whole(
        lambda: sum(isinstance(arith.normalize(it), Value) for it in arith.terms(3))
    ),
    ("all of S_3", "denotational"): prepared(layer, lambda it: len([*map(arith.interpret, it)])),
    ("sum(1,000)", "small-step"): prepared(
        lambda: summing(1_000), lambda it: simpl.normalize(it).value["s"]
    ),
    ("sum(100,000)", "small-step"): prepared(
        lambda: summing(100_000), lambda it: simpl.normalize(it).value["s"]
    ),
    ("sum(100,000)", "big-step"): prepared(
        lambda: summing(100_000), lambda it: simpl.evaluate(it).value["s"]
    ),
    ("sum(100,000)", "denotational"): prepared(
        lambda: summing(100_000), lambda it: simpl.interpret(it)().value["s"]
    ),
    ("20,000 assignments", "denotational"): prepared(
        assignments, lambda it: simpl.interpret(it)().value["x"]
    ),
    ("twos", "big-step"): prepared(lambda: parsed(TWOS), lambda it: simpl.evaluate(it).value),
    ("Ω", "compare"): prepared(lambda: parsed(OMEGA), lambda it: int(simpl.compare(it).agree)),
}

if __name__ == "__main__":
    for line in sys.stdin:
        make, work = WORKLOADS[tuple(line.strip().split("|"))]
        given = make()
        gc.collect()
        began = time.process_time()
        result = work(given)
        seconds = time.process_time() - began
        del given
        print(result, seconds, flush=True)
