"""Measures how time and memory grow with size: `python tests/benchmark/growth.py`.

Each shape runs at a size and at ten times that size, three times each, in a process of its own. A
cell has the least processor time at the larger size and, in brackets, the factor between the two.
"""

import json
import resource
import subprocess
import sys
import time

from denote import arith, simpl
from denote.core.reading.source import Source

SHAPES = {
    "deep chain": (arith, 100_000, lambda n: "pred (succ (" * (n // 2) + "0" + "))" * (n // 2)),
    "numeral under `pred`s": (arith, 50_000, lambda n: "pred " * n + str(n)),
    "stuck at the bottom": (arith, 100_000, lambda n: "succ " * n + "true"),
    "terms in a file": (arith, 10_000, lambda n: "if iszero 0 then pred 3 else 0;\n" * n),
    "long sequence": (simpl, 10_000, lambda n: "x := 0;" + "x := x + 1;\n" * n),
    "long sum": (simpl, 10_000, lambda n: "1" + " + 1" * n),
    "nested `let`": (simpl, 10_000, lambda n: "let x = 0 in " + "let x = x + 1 in " * n + "x"),
    "many variables": (simpl, 10_000, lambda n: "".join(f"x{i} := {i};" for i in range(n))),
    "rounds of a loop": (simpl, 20_000, lambda n: f"n := {n}; while 0 < n do n := n - 1 od"),
}


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(shape, size):
    module, _, text = SHAPES[shape]
    definition = module.language()._definition
    module.compare(module.parse("0"))
    source, before = Source(text(size)), peak_megabytes()
    began = time.process_time()
    terms = definition.reader.programs(source)
    seconds = [time.process_time() - began]
    interpret = arith.interpret if module is arith else lambda term: simpl.interpret(term)()
    for work in str, module.normalize, module.evaluate, interpret:
        began = time.process_time()
        for term in terms:
            work(term)
        seconds.append(time.process_time() - began)
    return seconds, peak_megabytes() - before


def best(shape, size):
    command = [sys.executable, __file__, shape, str(size)]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(2)]
    return list(map(min, *(seconds for seconds, _ in runs))), max(peak for _, peak in runs)


def main():
    print("| shape | size | parse | print | small-step | big-step | denotational | added MB |")
    print("|---|---|---|---|---|---|---|---|")
    for shape, (_, size, _) in SHAPES.items():
        (small, _), (large, megabytes) = best(shape, size), best(shape, 10 * size)
        pairs = zip(small, large, strict=True)
        cells = [f"{b:.2f} (×{b / a:.0f})" if b >= 0.005 else "0.00" for a, b in pairs]
        print(f"| {shape} | {10 * size:,} | {' | '.join(cells)} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(measure(sys.argv[1], int(sys.argv[2]))))
    else:
        main()
