"""Times denote beside Maude and PLT Redex: `python tests/benchmark/run.py`.

With `--against PYTHON`, it also times the denote that another interpreter has installed.

Each figure is the best of a few runs, in seconds of processor time, with start-up and the
compiling of rules left out on all sides. The runs take turns, so that a slow spell of the machine
falls on all alike. The status is 1 if two results differ.
"""

import argparse
import re
import resource
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

from workloads import WORKLOADS

HERE = Path(__file__).parent
_SECONDS_FOR_A_JOB = 20


def denote(python):
    """A timer that has its own process."""
    command = [python, "-X", "utf8", HERE / "workloads.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    process = subprocess.Popen(command, encoding="utf-8", **pipes)

    def timed(workload):
        print("|".join(workload), file=process.stdin, flush=True)
        result, seconds = process.stdout.readline().split()
        return int(result), float(seconds)

    return timed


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
    result = re.search(r"result Num: (z)|(?:'s \|-> |result NzNat: )(\d+)", output)
    return int(result[2] or 0), int(re.search(r"in (\d+)ms cpu", output)[1]) / 1000


def racket(command):
    arguments = ["racket", HERE / "models.rkt", *command.split()]
    result, seconds = subprocess.run(arguments, capture_output=True, check=True).stdout.split()
    return int(result), float(seconds)


BIG_CHAIN, BIG_SUM = "NB : big(chain(200000))", "IMP : exec(sum(100000), empty)"
PEERS = {
    ("chain(2,000)", "small-step"): (maude, "NB : steps(chain(2000))"),
    ("chain(200,000)", "big-step"): (maude, BIG_CHAIN),
    ("chain(200,000)", "denotational"): (maude, BIG_CHAIN),
    ("all of S_3", "small-step"): (racket, "layer-small 3"),
    ("sum(1,000)", "small-step"): (racket, "sum-small 1000"),
    ("sum(100,000)", "small-step"): (maude, "IMP : steps(sum(100000), empty)"),
    ("sum(100,000)", "big-step"): (maude, BIG_SUM),
    ("sum(100,000)", "denotational"): (maude, BIG_SUM),
    ("twos", "big-step"): (maude, "FUN : big(twos)"),
}


def best_of_each(jobs, runs):
    """For each job, its result and its best time. A slow one gets fewer runs."""
    found = {name: [] for name in jobs}
    for _ in range(runs):
        for name, job in jobs.items():
            if sum(seconds for _, seconds in found[name]) < _SECONDS_FOR_A_JOB:
                found[name].append(job())
    return {name: min(it, key=lambda run: run[1]) for name, it in found.items()}


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("only", nargs="?", default="", help="a part of a workload's name")
    parser.add_argument("--against", metavar="PYTHON")
    parser.add_argument("--runs", type=int, default=11)
    options = parser.parse_args()
    timers = {"denote": denote(sys.executable)}
    timers |= {"other": denote(options.against)} if options.against else {}
    print(
        "| workload | style | seconds | peer | over the peer's "
        f"|{' over the other |' * bool(options.against)}"
    )
    print("|---" * (4 + len(timers)) + "|")
    status = 0
    for workload in (it for it in WORKLOADS if options.only in " ".join(it)):
        jobs = {name: partial(timer, workload) for name, timer in timers.items()}
        peer, command = PEERS.get(workload, (None, ""))
        if peer and shutil.which(peer.__name__):
            jobs["peer"] = partial(peer, command)
        best = best_of_each(jobs, options.runs)
        ours = best["denote"][1]
        ratios = {name: f"{ours / seconds:.2g}" for name, (_, seconds) in best.items()}
        name = {maude: "Maude", racket: "Redex", None: ""}[peer]
        cells = [
            *workload,
            f"{ours:.2g}",
            name,
            ratios.get("peer", "not installed" if peer else ""),
        ]
        print(
            f"| {' | '.join(cells + [ratios.get('other')] * bool(options.against))} |", flush=True
        )
        if len({result for result, _ in best.values()}) > 1:
            print(f"{workload}: the results differ: {best}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
