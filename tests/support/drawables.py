"""What the tests of drawing draw."""

from pathlib import Path

from denote import Derivation, Rule, arith, simpl, steps
from denote.simpl.hoare.assertions import Implies, Triple

SLIDE = "if x > 5 then y := 2 + 3 else y := 3 + 4 fi"
DIAMOND = "(2 + 3) + (4 + 5)"
FACTORIAL = "x := 3; y := 1; while x > 0 do y := y * x; x := x - 1 od"
AWKWARD = "x_1 := 1; if x_1 < 2 & true then y' := größe else skip fi"
HOSTILE = '</script><i id=x>\\input{/x}$&%#^~_"] [bold]\x1b[31m &lt; жλ漢'


def countdown(rounds):
    return simpl.parse(f"x := {rounds}; while x > 0 do x := x - 1 od")


def preds(depth, innermost="0"):
    return arith.parse("pred " * depth + innermost)


def awkward():
    """A derivation, a trace and a calculation full of names and operators that need care."""
    language, term = simpl.language(), simpl.parse(AWKWARD)
    verbs = language.derive, language.trace, language.calculate
    return [verb(term, {"größe": 3}) for verb in verbs]


def hostile():
    """arith, with a rule whose name would be markup in every format."""
    rule = Rule(HOSTILE, steps(arith.Succ(arith.TRUE), arith.ZERO))
    return arith.language().with_rules([rule]), arith.parse("succ true")


def hoare():
    pre, post = simpl.parse("x > 1"), simpl.parse("x > 0")
    skip = simpl.parse("skip")
    premises = Derivation("Logic", Implies(pre, post)), Derivation("Skip", Triple(post, skip, post))
    return Derivation("Consequence", Triple(pre, skip, post), premises)


def notebook(*things):
    body = "".join(thing._repr_html_() for thing in things)
    return f'<!DOCTYPE html><meta charset="utf-8"><button id="host">host</button>{body}'


def sample(name):
    return str(Path(__file__).parents[2] / "docs" / "samples" / name)


def one_of_each():
    """A thing of each kind that has a picture, but for proofs, which take a while."""
    language, term, stuck = arith.language(), preds(2, "1"), arith.parse("pred (succ true)")
    return [
        term,
        language.rules[2],
        language.rules,
        language.derive(term),
        language.step(term),
        language.trace(term),
        language.trace(stuck),
        language.explain(stuck),
        language.calculate(term),
        simpl.language().calculate(simpl.parse(FACTORIAL)),
        hoare(),
        language.graph(term),
        language.compare(term),
    ]
