import pytest

from denote import DenoteError, ParseError, RuleWarning, Value, arith
from denote.arith.dialect import parse_rules
from denote.core.reading.source import Source

BOOK = arith.language()


def read(text):
    return parse_rules(Source(text, "my.rules"))


@pytest.mark.parametrize("variant", [None, "wrong", "funny1", "funny2", "branches-first"])
def test_printed_rules_read_back(variant):
    rules = arith.language(variant).rules
    assert read(str(rules)) == rules


@pytest.mark.parametrize(
    "text",
    [
        "t1 ⇓ true, t2 ⇓ v2 || if t1 then t2 else t3 ⇓ v2  [B-IfTrue]",
        "t1 ==> true   t2 ==> v2\n--------- B-IfTrue\nif t1 then t2 else t3 ==> v2",
        "t1  ⇓  true\t t2  ⇓  v2\n─── (B-IfTrue)\nif t1 then t2 else t3 ⇓ v2",
        "t1 ⇓ true,\nt2 ⇓ v2 // the branch\n\n———[B-IfTrue]\nif t1 then t2 else t3\n  ⇓ v2",
        "t₁ ⇓ true\nt_2 ⇓ v2\n---\nIF t1 THEN t2 ELSE t3 ⇓ v2    (B-IfTrue)",
        "B-IfTrue   t1 ⇓ true, t2 ⇓ v2 || if t1 then t2 else t3 ⇓ v2",
        "/* mine */ t1 ⇓ true, t2 ⇓ v2 ||\n if t1 then t2 else t3 ⇓ (v2) B-IfTrue",
    ],
)
def test_layouts(text):
    assert list(read(text)) == [BOOK.rules["B-IfTrue"]]


@pytest.mark.parametrize("arrow", ["-->", "->", "→", "⟶"])
def test_arrows(arrow):
    assert read(f"t1{arrow}t1’ || succ t1 {arrow} succ t1′ [E-Succ]")[0] == BOOK.rules["E-Succ"]


@pytest.mark.parametrize("name", ["E-PREDSUCC", "E_PredSucc", "(E-PredSucc)", "[e-predsucc]"])
def test_names_as_people_type_them(name):
    changed = arith.language(rules=f"pred (succ nv1) --> 0  {name}")
    assert len(changed.rules) == len(BOOK.rules)
    assert changed.normalize(arith.parse("pred 5")) == Value(arith.ZERO)
    assert "E-PredSucc" not in [rule.name for rule in arith.language(without=[name]).rules]


def test_a_metavariable_that_occurs_twice_means_equal_terms():
    language = arith.language(rules="if t1 then t2 else t2 --> t2 [E-Same]")
    assert language.normalize(arith.parse("if 0 then 1 else 1")) == Value(arith.parse("1"))
    assert language.step(arith.parse("if 0 then 1 else 2")) is None


def test_a_large_numeral_in_a_rule():
    language = arith.language(rules="iszero 5000 --> true [E-Big]")
    assert language.compare(arith.parse("iszero 5000")).verdict == "disagree"
    assert language.compare(arith.parse("iszero 4999")).agree


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("pred t1 --> t2 [E-Odd]", (1, 13), "nothing binds the metavariable t2"),
        ("t2 --> t3 || pred t1 --> t3 [E-Odd]", (1, 1), "cannot be run: nothing binds t2"),
        ("t1 ⇓ v1 || pred t1 --> v1 [E-Odd]", (1, 1), "cannot be run"),
        ("pred 0 -> 0 [E-A]\npred 1 -> 0 [e_a]", (2, 14), "used twice; it is also on line 1"),
        ("pred 0 --> 0", (1, 13), "no name"),
        ("pred x --> 0 [E-A]", (1, 6), "`x` is no keyword and no metavariable"),
        ("prd 0 --> 0 [E-A]", (1, 1), "did you mean `pred`?"),
        ("pred 0 = 0 [E-A]", (1, 1), "expected a judgment"),
        ("pred --> 0 [E-A]", (1, 5), "expected a term"),
        ("t1 --> t2\n----- E-A\n", (2, 1), "expected a conclusion"),
        ("t1 ⇓ 0 t2 ⇓ 0 || if t1 then t2 else t3 ⇓ 0 [B-A]", (1, 11), "comma or a wide gap"),
        ("succ " * 60 + "t1 --> t1 [E-A]", (1, 1), "the limit is 50"),
        ("__import__('os').getcwd() --> 0 [E-A]", (1, 1), "no keyword"),
        ('pred 0 --> 0 [E"); print("]', (1, 15), "a rule's name"),
    ],
    ids=range(14),
)
def test_mistakes_have_their_place(text, place, words):
    with pytest.raises(ParseError) as caught:
        read(text)
    assert (caught.value.line, caught.value.column) == place and words in caught.value.message


def test_an_unknown_rule_gets_the_nearest_name():
    with pytest.raises(DenoteError, match="did you mean `E-PredSucc`"):
        arith.language(without=["E-PredSuc"])


@pytest.mark.parametrize(
    "text", ["v1 --> t1 || succ v1 --> t1 [X]", "t1 ⇓ pred t2 || succ t1 ⇓ t2 [X]"]
)
def test_a_rule_that_can_never_fire_is_reported(text):
    with pytest.warns(RuleWarning, match="X can never fire"):
        arith.language(rules=text)


@pytest.mark.parametrize(
    "text", ["0 --> pred 0 [X]", "0 --> succ 0 [X]", "succ t1 --> t2 || t1 --> t2 [X]"]
)
def test_rules_that_loop_run_out_of_fuel(text, monkeypatch):
    monkeypatch.setattr("denote.core.base.limits.SEARCH_GOALS", 2_000)
    assert arith.language(rules=text).compare(arith.parse("pred 0"), fuel=500).verdict != "agree"
