"""The languages and laws whose verdicts are pinned, each with the call that decides it."""

from functools import partial

from examples import example

from denote import arith, simpl

VARIANTS = "wrong", "funny1", "funny2", "branches-first"
EXAMPLES = {
    "extend_arith": "extended", "imp": "imp", "machine": "machine", "own_language": "walks",
    "repeat": "repeat", "stlc": "stlc", "typed_arith": "typed", "untyped_lambda": "untyped",
}  # fmt: skip
LAWS = [
    ("arith", "pred (succ nv)", "nv"),
    ("arith", "pred (succ t)", "t"),
    ("simpl", "while B do C od", "if B then C; while B do C od else skip fi"),
    ("simpl", "x := x", "skip"),
    ("simpl", "while true do skip od", "skip"),
    ("repeat.py", "repeat C until B", "C; while not B do C od"),
]


def _example(file):
    return getattr(example(file), EXAMPLES[file])


LANGUAGES = {
    "arith": arith.language,
    **{f"arith {it}": partial(arith.language, it) for it in VARIANTS},
    "simpl": simpl.language,
    **{f"simpl {it}": partial(simpl.language, it) for it in ("name", "any")},
    **{f"{it}.py": partial(_example, it) for it in EXAMPLES},
}


def verdicts_on(name):
    """For each theorem of a language, and each of its laws in the manual, the verdict."""
    language = LANGUAGES[name]()
    found = {it.theorem: it.verdict for it in language.prove()}
    for left, right in (sides for own, *sides in LAWS if own == name):
        found[f"{left} = {right}"] = language.equivalent(left, right).verdict
    return found
