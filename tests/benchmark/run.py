"""Times denote beside Maude and PLT Redex: `python tests/benchmark/run.py`.

Each figure is the best of a few runs, in seconds of processor time, with start-up and the
compiling of rules left out on all sides. The runs take turns, so that a slow spell of the machine
falls on all alike. The status is 1 if two results differ.
"""

import re
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from denote import Value, arith, simpl

HERE = Path(__file__).parent
RUNS = 11


def chain(n):
    term, pred, succ = arith.ZERO, arith.Pred, arith.Succ
    for _ in range(n):
        term = pred(succ(term))
    return term


@cache
def summing(n):
    return simpl.parse(f"n := {n}; s := 0; while 0 < n do s := s + n; n := n - 1 od")


def ours(work):
    began = time.process_time()
    result = work()
    return int(str(result)), time.process_time() - began


def _deep_stack():
    most = resource.getrlimit(resource.RLIMIT_STACK)[1]
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))


def maude(command):
    output = subprocess.run(
        ["maude", "-no-banner", HERE / "models.maude"],
        input=f"red in {command} .",
        capture_output=True,
        text=True,
        check=True,
        preexec_fn=_deep_stack,
    ).stdout
    result = re.search(r"result Num: (z)|'s \|-> (\d+)", output)
    return int(result[2] or 0), int(re.search(r"in (\d+)ms cpu", output)[1]) / 1000


def racket(command):
    arguments = ["racket", HERE / "models.rkt", *command.split()]
    result, seconds = subprocess.run(arguments, capture_output=True, check=True).stdout.split()
    return int(result), float(seconds)


def best_of_each(jobs):
    rounds = [{(timer, work): timer(work) for timer, work in jobs} for _ in range(RUNS)]
    return {job: min((runs[job] for runs in rounds), key=lambda run: run[1]) for job in jobs}


class Row(NamedTuple):
    workload: str
    style: str
    work: Callable[[], object]
    peer: Callable[[str], tuple[int, float]]
    command: str
    at_most: float


def values_in_layer(i):
    return sum(isinstance(arith.normalize(term), Value) for term in arith.terms(i))


BIG_CHAIN, BIG_SUM = "NB : big(chain(200000))", "IMP : exec(sum(100000), empty)"
# fmt: off
ROWS = [
    Row("chain(2,000)", "small-step", lambda: arith.normalize(chain(2_000)).value,
        maude, "NB : steps(chain(2000))", 1 / 20),
    Row("chain(200,000)", "big-step", lambda: arith.evaluate(chain(200_000)).value,
        maude, BIG_CHAIN, 2),
    Row("chain(200,000)", "denotational", lambda: arith.interpret(chain(200_000)).value,
        maude, BIG_CHAIN, 2),
    Row("sum(100,000)", "small-step", lambda: simpl.normalize(summing(100_000)).value["s"],
        maude, "IMP : steps(sum(100000), empty)", 3),
    Row("sum(100,000)", "big-step", lambda: simpl.evaluate(summing(100_000)).value["s"],
        maude, BIG_SUM, 3),
    Row("sum(100,000)", "denotational", lambda: simpl.interpret(summing(100_000))().value["s"],
        maude, BIG_SUM, 1),
    Row("all of S_3", "small-step", lambda: values_in_layer(3),
        racket, "layer-small 3", 1 / 3),
    Row("sum(1,000)", "small-step", lambda: simpl.normalize(summing(1_000)).value["s"],
        racket, "sum-small 1000", 1 / 20),
]
# fmt: on


def main():
    status = 0
    peers = {(row.peer, row.command) for row in ROWS if shutil.which(row.peer.__name__)}
    best = best_of_each([*((ours, row.work) for row in ROWS), *peers])
    print("| workload | style | denote, s | peer | peer, s | ratio | target |")
    print("|---|---|---|---|---|---|---|")
    for row in ROWS:
        result, seconds = best[ours, row.work]
        name = "Maude" if row.peer is maude else "Redex"
        cells = [row.workload, row.style, f"{seconds:.4f}"]
        if (row.peer, row.command) in best:
            expected, theirs = best[row.peer, row.command]
            ratio = seconds / theirs
            target = f"{row.at_most:.2f}{'' if ratio <= row.at_most else ', missed'}"
            cells += [name, f"{theirs:.3f}", f"{ratio:.3f}", target]
            if result != expected:
                print(f"{row.workload}: denote gives {result}, {name} {expected}", file=sys.stderr)
                status = 1
        else:
            cells += [f"{name} is not installed", "", "", ""]
        print(f"| {' | '.join(cells)} |")
    return status


if __name__ == "__main__":
    sys.exit(main())
