"""Times `prove` on each language whose verdicts are pinned: `python tests/benchmark/proofs.py`.

Each figure is the least processor time of two runs, each in a process of its own.
"""

import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from pinned import LANGUAGES


def measure(name):
    language, began = LANGUAGES[name](), time.process_time()
    counts = Counter(it.verdict for it in language.prove())
    print(time.process_time() - began, *(counts[it] for it in ("proved", "refuted", "tested")))


def main():
    print("| language | seconds | proved | refuted | tested |\n|---|---|---|---|---|")
    for name in LANGUAGES:
        runs = [subprocess.check_output([sys.executable, __file__, name]).split() for _ in range(2)]
        seconds, counts = min(float(it[0]) for it in runs), map(bytes.decode, runs[0][1:])
        print(f"| {name} | {seconds:.1f} | {' | '.join(counts)} |", flush=True)


if __name__ == "__main__":
    measure(sys.argv[1]) if sys.argv[1:] else main()
