import pytest
from hypothesis import given, settings

from denote import ParseError, simpl, testing
from denote.simpl import Ident, Neg, Num, Op, parse, parse_memory


@pytest.mark.parametrize(
    ("text", "explicit"),
    [
        ("a := 1; b := 2; c := 3;", "a := 1; (b := 2; c := 3)"),
        ("not a < 1 & true or false", "((not (a < 1)) & true) or false"),
        ("10 - 3 - 2 * -f x y", "(10 - 3) - (2 * (-((f x) y)))"),
        ("f -1", "f - 1"),
        ("x<-1", "x < (-1)"),
        ("let x = 1 in x < 2", "(let x = 1 in x) < 2"),
        ("1 + fun x -> x + 1", "1 + (fun x -> (x + 1))"),
        ("λf. λx.f x", "fun f -> fun x -> f x"),
        ("x ::= 1; y ≔ 2 × 3 – 1 − 1", "x := 1; y := 2 * 3 - 1 - 1"),
        (
            "a == 1 && b != 2 and c ≠ 3 ∧ d ≤ 4 /\\ e ≥ 5",
            "a = 1 & b <> 2 & c <> 3 & d <= 4 & e >= 5",
        ),
        ("!true || ~true ∨ ¬true \\/ false", "not true or not true or not true or false"),
        (
            "IF true THEN WHILE false DO skip END; END",
            "if true then while false do skip od else skip fi",
        ),
        ("while x < 1 invariant x < 2 --> true do skip od", "while x < 1 do skip od"),
        ("{ x = 0 } x := 1 /* a /* b */ */ { true } // c", "x := 1"),
        ("if true then skip \ufb01", "if true then skip fi"),
        ("{ x > 0 => y > 0 } skip { true }", "skip"),
        ("gro\u0308ße := y’", "größe := y'"),
    ],
)
def test_what_people_write(text, explicit):
    assert parse(text) == parse(explicit)


def test_minus():
    assert parse("-3") == parse("- 3") == Num(-3) and parse("-(3)") == Neg(Num(3))
    assert parse("7-3") == Op("-", Num(7), Num(3)) and parse("--3") == Neg(Num(-3))


@pytest.mark.parametrize(
    "name", ["order", "done", "iff", "notx", "x_1", "y'", "größe", "Λ", "X", "名"]
)
def test_names(name):
    assert parse(name) == Ident(name)


def pairs_of_parentheses(text):
    opened = []
    for index, character in enumerate(text):
        if character == "(":
            opened.append(index)
        elif character == ")":
            yield opened.pop(), index


@pytest.mark.slow
@settings(max_examples=400)
@given(testing.terms(simpl.language()))
def test_the_printer_adds_exactly_the_parentheses_that_are_needed(term):
    text = str(term)
    assert parse(text) == term
    for start, end in pairs_of_parentheses(text):
        try:
            without = parse(f"{text[:start]} {text[start + 1 : end]} {text[end + 1 :]}")
        except ParseError:
            continue
        assert without != term


@pytest.mark.parametrize(
    "text",
    [
        "{x -> 7, y -> -2}",
        "{x ↦ 7; y → −2}",
        "x |-> 7, y := -2,",
        "{y = -2, x: 7}",
        '{"\\u0078": 7, "y": -2}',
        "{'x': 7, 'y': -2}",
    ],
)
def test_memories(text):
    assert parse_memory(text) == {"x": 7, "y": -2}


def test_memories_may_be_empty_or_hold_functions():
    assert parse_memory("") == parse_memory("{ }") == {}
    assert parse_memory("f -> fun a -> a, x -> 1") == {"f": parse("fun a -> a"), "x": 1}


@pytest.mark.parametrize(
    ("read", "text", "column", "words"),
    [
        (parse, "x = 1; y = 2", 1, "write `x := 1`"),
        (parse, "if true then x = 1 fi", 14, "write `x := 1`"),
        (parse, "x := true", 6, "write `if true then x := 1 else x := 0 fi`"),
        (parse, "if x then skip fi", 4, "such as `x <> 0`"),
        (parse, "if x < 1 then while true do skip od", 36, "expected `fi` to close the `if`"),
        (parse, "while x < 1 do skip fi", 21, "expected `od`"),
        (parse, "x := 1 y := 2", 10, "a `;` is missing"),
        (parse, "1 < 2 < 3", 7, "do not chain"),
        (parse, "x := 4 / 2", 8, "no `/`"),
        (parse, "y := x²", 7, "no powers"),
        (parse, "let do = 1 in 2", 5, "is a keyword"),
        (parse, "whlie x < 1 do skip od", 13, "did you mean `while` for `whlie`?"),
        (parse, "if true --> true then skip fi", 9, "only for assertions"),
        (parse, "1 + (2 < 3)", 5, "is a condition"),
        (parse, "1" * 100_001, 1, "the limit is 100,000 digits"),
        (parse_memory, "{x -> 1 + 1}", 7, "integers and `fun`s"),
        (parse_memory, '{"x": true}', 7, "integers and `fun`s"),
        (parse_memory, "{x -> 1, x -> 2}", 10, "twice"),
        (parse_memory, "{x 1}", 4, "expected `->`"),
        (parse_memory, "{x -> 1.5}", 8, "integers"),
    ],
    ids=range(20),
)
def test_errors_say_what_to_write(read, text, column, words):
    with pytest.raises(ParseError) as caught:
        read(text)
    assert caught.value.column == column and words in caught.value.message


@pytest.mark.parametrize("rest", ["2", "2; y := 1", "-2", "(1 + 1)", "x + 1", "n // halves"])
def test_a_comment_that_looks_like_a_divisor_gets_a_warning(rest):
    with pytest.warns(SyntaxWarning, match="1:8: `//` starts a comment and does not divide"):
        assert simpl.parse(f"x := 7 // {rest}") == simpl.parse("x := 7")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "rest", ["// seven", "; // 2", "// 2 is next", "// x >= 0", "// 1. Start", "/* 2 */", "\n// 2"]
)
def test_other_comments_get_none(rest):
    assert simpl.parse(f"x := 7 {rest}") == simpl.parse("x := 7")
