"""Measures how work under many binders grows: `python tests/benchmark/binders.py`.

It exits with status 1 if ten times the size takes more than 35 times as long.
"""

import runpy
import sys
import time
from functools import partial, reduce
from pathlib import Path
from types import SimpleNamespace

from denote import Context, metavariables, substitute

STLC = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "docs/examples/stlc.py")))
SIZE, STEEPEST = 1_000, 35


def under_lambdas(size, body):
    return STLC.stlc.parse("".join(f"λx{i}:Bool. " for i in range(size)) + body)


def renaming(size):
    names = reduce(STLC.App, (STLC.Var(f"x{i}") for i in range(size)))
    return partial(substitute, under_lambdas(size, f"y ({names})"), names, "y")


def typing(size, body, method):
    goal = STLC.HasType(Context(), under_lambdas(size, body), *metavariables("T", STLC.Type))
    return partial(getattr(STLC.stlc, method), goal)


SHAPES = {
    "a substitution that renames every binder": renaming,
    "typing": partial(typing, body="x0", method="derive"),
    "typing that fails in the body": partial(typing, body="x0 x0", method="derive"),
    "explaining that": partial(typing, body="x0 x0", method="explain"),
}


def seconds(shape, size):
    work, began = shape(size), time.process_time()
    work()
    return time.process_time() - began


def main():
    print(f"| under {10 * SIZE:,} binders | seconds |\n|---|---|")
    factors = []
    for name, shape in SHAPES.items():
        small, large = (min(seconds(shape, it) for _ in range(3)) for it in (SIZE, 10 * SIZE))
        factors.append(large / small)
        print(f"| {name} | {large:.2f} (×{factors[-1]:.0f}) |", flush=True)
    return int(max(factors) > STEEPEST)


if __name__ == "__main__":
    sys.exit(main())
