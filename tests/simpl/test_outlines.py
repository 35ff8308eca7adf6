"""An outline of a Hoare proof is checked step by step."""

from random import Random

import pytest

from denote import ParseError, draw, simpl

SQUARE = """\
{ n >= 0 }
i := 0;
{ i = 0 & n >= 0 }
s := 0
{ s = i * n & i <= n }
while i < n do
  { s = i * n & i <= n & i < n }
  { s + n = (i + 1) * n & i + 1 <= n }
  s := s + n; i := i + 1;
  { s = i * n & i <= n }
od;
{ s = i * n & i = n }
{ s = n * n }
"""


@pytest.mark.parametrize(
    "text",
    [
        SQUARE,
        SQUARE.replace("{", "{{").replace("}", "}}"),
        "⊢ { true } x := 1 { x = 1 }",
        *(f"{{ true }} b := a + 1 {{ a >= 0 {iff} b > 0 }}" for iff in ("<->", "<==>", "⇔")),
        "{ true } skip { false --> true <-> true }",
        "{ x >= 0 } { x > -1 } while x > 0 do x := x - 1 done { x = 0 }",
        "{ x >= 0 } while (x > 0) invariant x >= 0 { x := x - 1 } { x = 0 }",
        "{ x >= 0 } while x > 0 invariant x >= 0 do x := x - 1 { x = 0 }",
        "{ true } if x > 0 then { x > 0 } y := x { y >= 0 } else y := -x fi { y >= 0 }",
        "{ true } if (x > 0) { y := x } else { y := -x } { y >= 0 }",
        "{ true } if x > 0 then { x > 0 } else { x <= 0 } x := 1 fi { x > 0 }",
    ],
)
def test_valid(text):
    assert simpl.verify(text).verdict == "valid"


@pytest.mark.parametrize(
    ("old", "new", "blamed"),
    [
        ("{ i = 0 & n >= 0 }", "{ i = 0 }", [5]),  # Only the assertion is known after it.
        ("{ i = 0 & n >= 0 }", "{ i = 0 & n > 0 }", [3]),
        ("i + 1 <= n }", "i + 1 < n }", [8]),
        ("  { s = i * n & i <= n }", "  { s = i * n }", [5]),
        ("{ s = i * n & i = n }", "{ s = i * n }", [13]),
    ],
)
def test_a_bad_step_is_named_by_its_line(old, new, blamed):
    found = simpl.verify(SQUARE.replace(old, new))
    assert found.verdict == "unproved" and [each.line for each in found.failures] == blamed
    assert f"line {blamed[0]}: the step to this assertion fails" in str(found)


def test_a_run_refutes_only_the_whole_triple():
    found = simpl.verify("{ true }\nx := 1\n{ x = 2 }\ny := x\n{ y = 2 }")
    assert (found.verdict, found.final_memory["y"], found.failing) == ("invalid", 1, ())
    assert "line 3" in str(found)


def test_iff_is_looser_than_implication():
    assert simpl.verify("{ true } skip { false --> true <-> false }").verdict == "invalid"


def random_command(random, depth):
    name, other = random.choices("xyz", k=2)
    match random.randrange(5) if depth else 0:
        case 0:
            return f"{name} := {other} + {random.randint(-2, 2)}"
        case 1:
            return f"if {name} < {other} then {random_command(random, depth - 1)} fi"
        case 2:
            return f"while {name} < 3 invariant k > 0 do {random_command(random, depth - 1)} od"
    return f"{random_command(random, depth - 1)}; {random_command(random, depth - 1)}"


def test_an_annotated_program_reads_back():
    random = Random(5)
    for text in (
        SQUARE,
        *(f"{{ k > 1 }} {random_command(random, 3)} {{ k >= 0 }}" for _ in range(25)),
    ):
        outline = draw(simpl.verify(text).annotated())
        again = simpl.verify(f"valid\n{outline}")
        assert again.verdict == "valid", outline
        assert simpl.parse(draw(again.annotated())) == simpl.parse(outline)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{ true } x := y mod 2 { true }", "1:17: SIMPL has no `/`, `%` or `mod`"),
        ("{ x div 2 = 0 } skip { true }", "SIMPL has no `/`"),
        ("{ true } x := f y { true }", "no rules for `let`, `fun` and application"),
        ("{ true } x := 1 y := 2 { true }", "`;`"),
        ("{ x = } skip { true }", "ends too early"),
        ("{ true } skip", "a postcondition"),
        ("{ true } while x > 0 do y := 1; x := 0 { true }", "ambiguous"),
        ("{ true } while x > 0 do y := 1 { y = 1 } x := 0 { true }", "ambiguous"),
    ],
)
def test_mistakes(text, words):
    with pytest.raises(ParseError, match=words):
        simpl.verify(text)
