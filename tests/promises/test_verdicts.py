"""No theorem or law that was proved or refuted may lose its verdict.

Run as a script, this adds new verdicts to `verdicts.json`. It changes none but `tested`.
"""

import json
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from examples import EXAMPLES as FOLDER
from pinned import EXAMPLES, LANGUAGES, verdicts_on

FILE = Path(__file__).with_name("verdicts.json")
PINNED = json.loads(FILE.read_text("utf-8"))
QUICK = "arith", "arith funny1", "stlc.py"


@pytest.mark.parametrize(
    "name", [pytest.param(it, marks=[pytest.mark.slow] * (it not in QUICK)) for it in LANGUAGES]
)
def test_the_verdicts_are_those_that_are_pinned(name):
    assert verdicts_on(name) == PINNED[name]


def test_every_example_is_pinned():
    assert {path.stem for path in FOLDER.glob("*.py")} == set(EXAMPLES)
    assert list(PINNED) == list(LANGUAGES)


if __name__ == "__main__":
    for name in LANGUAGES:
        decided = {key: it for key, it in PINNED.get(name, {}).items() if it != "tested"}
        PINNED[name] = verdicts_on(name) | decided
    FILE.write_text(json.dumps(PINNED, indent=1) + "\n", "utf-8")
