"""Judgments of declared relations, typed on a keyboard or with a slip, alone and in rule files."""

import re
import runpy
from functools import cache
from pathlib import Path

import pytest

from denote import Language, ParseError, Rule, Rules, draw
from denote.core.reading.source import Source

EXAMPLES = Path(__file__).parents[2] / "docs/examples"


@cache
def loaded(name):
    names = runpy.run_path(str(EXAMPLES / f"{name}.py"))
    return [it for it in names.values() if isinstance(it, Language)][-1]


def example(name="stlc"):
    return loaded(name)


def rules(text, name="stlc"):
    return list(example(name)._definition.read_rules(Source(text)))


@pytest.mark.slow
@pytest.mark.parametrize("format", ["text", "outline"])
@pytest.mark.parametrize("name", ["stlc", "typed_arith", "untyped_lambda", "machine"])
def test_printed_rules_read_back(name, format):
    own = list(example(name).rules)
    # Under its own name, a printed rule is recognised without being parsed.
    renamed = [Rule(f"X{rule.name}", rule.conclusion, rule.given) for rule in own]
    for each in own, renamed:
        assert rules(draw(Rules(*each), format), name) == each


def test_printed_rules_read_back_in_ascii():
    text = draw(example().rules, "text")
    for sign, typed in {"→": "->", "λ": "\\", "⊢": "|-", "×": "*", "Γ": "G", "─": "-"}.items():
        text = text.replace(sign, typed)
    assert rules(text) == list(example().rules)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        (r"|- \f:Bool->Bool. f : ?", "⊢ λf:Bool → Bool. f : ?"),
        ("p:Bool*Bool |- p.1 : Bool", "p:Bool × Bool ⊢ p.1 : Bool"),
        ("|- lambda x:Bool. x : Bool -> Bool", "⊢ λx:Bool. x : Bool → Bool"),
        ("lambda:Bool |- lambda : ?", "lambda:Bool ⊢ lambda : ?"),
    ],
)
def test_a_judgment_in_ascii(typed, printed):
    assert str(example().parse(typed)) == printed


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("T-Var", "x:T in Gamma || Gamma |- x : T"),
        ("E-AppAbs", r"(\x:T. t) v2 -> [x |-> v2]t"),
        ("E-AppAbs", "T ::= Bool | T -> T | T × T\n\n(λx:T. t) v2 → t[v2/x]"),
    ],
)
def test_a_rule_as_the_book_has_it(name, text):
    assert rules(f"{text}  [{name}]") == [example().rules[name]]


@pytest.mark.parametrize("arrow", ["->", "→", "-->"])
@pytest.mark.parametrize("inner", ["->", "→"])
def test_an_arrow_in_a_binder_is_no_step(arrow, inner):
    start = rf"(\f:Bool{inner}Bool. f) \x:Bool{inner}Bool. x {arrow} "
    assert example().check(start + rf"\x:Bool{inner}Bool. x").verdict == "correct"
    assert example().check(start + "true").verdict == "incorrect"


@pytest.mark.parametrize(
    ("result", "verdict"), [("(Bool->Bool)->Bool->Bool", "correct"), ("Bool->Bool", "incorrect")]
)
def test_a_typing_derivation_in_ascii(result, verdict):
    work = f"f:Bool->Bool |- f : Bool->Bool\n------ T-Abs\n|- \\f:Bool->Bool. f : {result}"
    assert example().check(work).verdict == verdict


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("|- true", "1:1: expected a judgment of the form `{context} ⊢ {term} : {type}`"),
        ("|- true :", "1:10: expected a type"),
        ("|- (true : ?", "1:4: this `(` is never closed"),
        ("x |- x : ?", "1:1: expected a context"),
        (r"|- \x:Bol. x : ?", "1:7: expected a type, but found `Bol`; did you mean `Bool`?"),
        ("|- true : true", "1:11: expected a type here"),
        ("|- ? : Bool", "1:4: expected a term"),
    ],
)
def test_mistakes_in_a_judgment(text, words):
    with pytest.raises(ParseError, match=re.escape(words)):
        example().parse(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Γ ⊢ t1 t2 T2", "or of the form `{context} ⊢ {term} : {type}`"),
        ("Γ ⊢ t1 : t2", "1:10: expected a type here"),
        ("Γ ⊢ t1 : T1 -> S  Γ ⊢ t2 : T1 || Γ ⊢ t1 t2 : T1", "1:16: `S` is no keyword"),
        ("Γ, x ⊢ t : T || Γ ⊢ λx:T. t : T", "1:4: expected an entry of a context"),
        ("Γ ⊢ x : Γ(x)", "1:9: `Γ(x)` can be undefined; write `T = Γ(x)`"),
        ("Γ ⊢ t1 : T1 Γ ⊢ t2 : T1 || Γ ⊢ t1 t2 : T1", "a comma or a wide gap parts two premises"),
        ("Γ ⊢ t1 : T1 || Γ ⊢ t1 t2 : T2", "1:28: nothing binds the metavariable T2"),
    ],
)
def test_mistakes_in_a_typing_rule(text, words):
    with pytest.raises(ParseError, match=re.escape(words)):
        rules(text)
