"""What a theorem says, and whether it is proved, does not depend on how small its terms are."""

import pytest
from examples import theorems

from denote import (
    Category, Config, Equations, Language, Memory, Node, Rule, Wrong, congruence, draw, evaluates,
    lookup, metavariables, operation, steps, where,
)  # fmt: skip
from denote.meanings import Meaning, constant, lift, variable


class Exp(Node, sort=True): ...


class Num(Exp, notation="{value}", description="a numeral"):
    value: int


class Var(Exp, notation="{name}"):
    name: str


class Half(Exp, notation="half {operand}"):
    operand: Exp


class Wide(Exp, notation="wide({a}, {b}, {c}, {d}, {e}, {f}, {g}, {h}, {i})"):
    """Its smallest term has ten nodes."""

    __annotations__ = dict.fromkeys("abcdefghi", Exp)


@operation(int, "{0} / 2", needs="`{0}` to be even")
def halved(n):
    return None if n % 2 else n // 2


(n, k), (x,), (e,) = metavariables("n k", int), metavariables("x", str), metavariables("e", Exp)
(m,) = metavariables("m", Memory)
WIDE = Wide(*metavariables("a b c d e f g h i", Exp))


def reading(forms, read):
    """A language whose rules read one form from the memory, while its equation reads any."""
    values = Category(Exp, "v", "a value", forms)
    (v,), given = metavariables("v", values), [where(read, lookup(m, x))]
    equations = Equations(Meaning)
    equations.of(Num)(lambda term: constant(term.value))
    equations.of(Var)(lambda term: variable(term.name))
    equations.of(Wide, *[Meaning] * 9)(lambda *_: constant(True))
    return Language(
        "reading", terms=[Num, Var, Wide], values=values, equations=equations,
        small_step=[Rule("E-Var", steps(Config(Var(x), m), Config(read, m)), given)],
        big_step=[
            Rule("B-Value", evaluates(Config(v, m), v)),
            Rule("B-Var", evaluates(Config(Var(x), m), read), given),
        ],
    )  # fmt: skip


@pytest.mark.parametrize(
    ("forms", "read", "entries"),
    [([Num(n), WIDE], Num(n), "a numeral"), ([Num(0), Num(1), WIDE], Num(0), "of the form `0`")],
)
def test_the_hypothesis_on_the_memory_is_stated_however_large_the_unread_values(
    forms, read, entries
):
    language = reading(forms, read)
    assert language.compare(Var("x"), {"x": Wide(*[Num(0)] * 9)}).verdict == "disagree"
    claims = [*theorems(language, "denotation", "agreement"), language.equivalent("x", "x")]
    hypothesis = f"where each entry of the memory is {entries}"
    assert [hypothesis in it.statement for it in claims] == [True] * 3


def test_there_is_no_hypothesis_if_the_rules_read_every_value():
    assert "memory" not in reading([Num(n)], Num(n)).equivalent("x", "x").statement


def test_a_lemma_on_domains_knows_of_a_large_value():
    equations = Equations(int, bool)
    equations.of(Num)(lambda term: term.value)
    equations.of(Half, object)(lambda *_: 0)
    equations.of(Wide, *[object] * 9)(lambda *_: True)
    values = Category(Exp, "v", "a value", [Num(n), WIDE])
    language = Language("wide", terms=[Num, Half, Wide], values=values, equations=equations)
    (v,) = metavariables("v", values)
    verdict = language.equivalent(Half(v), Num(0))
    assert verdict.verdict == "proved"
    assert language.equivalent(v, Num(0)).verdict == "refuted"
    assert not any("a value is in int" in it.statement for it in verdict.lemmas)


def halves(half, *, has_steps=True):
    """Meanings that are built from the combinators, in a language without a memory."""
    equations, given = Equations(Meaning), where(k, halved(n))
    equations.of(Num)(lambda term: constant(term.value))
    equations.of(Half, Meaning)(lambda _, operand: lift(half, operand))
    small = [
        Rule("E-HalfNum", steps(Half(Num(n)), Num(k)), [given]),
        congruence("E-Half", Half(e), e),
    ]
    return Language(
        "halves", terms=[Num, Half], values=Category(Exp, "v", "a number", [Num(n)]),
        equations=equations, small_step=small if has_steps else None,
        big_step=[
            Rule("B-Num", evaluates(Num(n), Num(n))),
            Rule("B-Half", evaluates(Half(e), Num(k)), [evaluates(e, Num(n)), given]),
        ],
    )  # fmt: skip


@pytest.mark.parametrize("has_steps", [True, False])
def test_combinators_need_no_memory(has_steps):
    right = halves(lambda n: Wrong() if n % 2 else n // 2, has_steps=has_steps)
    proof = right.prove()
    assert proof["denotation"].verdict == "proved" and "Inductive" in draw(proof, "coq")
    wrong = halves(lambda n: n // 2, has_steps=has_steps).prove()["denotation"]
    assert wrong.verdict == "refuted" and "denotational: gives `0`" in str(wrong)


def test_a_law_about_combinators_needs_no_memory():
    language = halves(lambda n: Wrong() if n % 2 else n // 2)
    assert language.equivalent("half (half 8)", "2").verdict == "proved"
    assert language.equivalent("half e", "e").verdict == "refuted"
