"""The manual's example languages, each as the names that its file defines."""

import runpy
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from denote.proof.door import prove
from denote.proof.prover import Prover
from denote.proof.theorem_list import theorems_of

EXAMPLES = Path(__file__).parents[2] / "docs/examples"


@cache
def example(name):
    return SimpleNamespace(**runpy.run_path(str(EXAMPLES / f"{name}.py")))


def theorems(language, *names):
    return [it for it in theorems_of(language._definition) if it.id in names]


def verdicts(language, *names):
    return prove(language._definition, theorems(language, *names))


def open_cases(definition, theorem):
    """What the tactics leave open, with no search for a counterexample to shield them."""
    verdict = Prover(definition).attempt(theorem)
    assert verdict.verdict == "tested"
    return [case for lemma in verdict.lemmas for case in lemma.open_cases]
