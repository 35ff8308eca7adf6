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


@pytest.mark.slow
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


COUNT_DOWN = "{ n >= 0 }\nwhile n > 0 do\n  n := n - 1\n"


@pytest.mark.parametrize(
    ("text", "line", "closer"),
    [
        (COUNT_DOWN + "  { n >= 0 }\n{ n = 0 }", 4, "od"),
        (COUNT_DOWN + "  { n >= 0 }\n{ n >= 0 & n <= 0 }\n{ n = 0 }", 4, "od"),
        (COUNT_DOWN + "  { n = 0 }\n{ n = 0 }", 4, "od"),  # It holds only after the loop.
        ("{ n >= 0 } while n > 0 do n := n - 1 { n >= 0 } { n = 0 }", 1, "od"),
        ("{ true }\nif n > 0 then\n  k := 1\nelse\n  k := 2\n  { k = 2 }\n{ k > 0 }", 6, "fi"),
    ],
)
def test_an_assertion_that_may_be_inside_a_body_or_after_it(text, line, closer):
    with pytest.raises(ParseError, match=f"ambiguous without `{closer}`") as caught:
        simpl.verify(text)
    assert caught.value.line == line
    assert f"`C {{ P }} {closer}` for inside, or `C {closer} {{ P }}` for after" in str(
        caught.value
    )


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (COUNT_DOWN + "  { n >= 0 }\nod\n{ n = 0 }", "valid"),
        (COUNT_DOWN + "{ n = 0 }\n{ n < 1 }", "valid"),
        (COUNT_DOWN + "  { n >= 0 }\n{ n > -1 }", "valid"),  # Both readings are proofs.
        ("{ n >= 0 }\nwhile n > 0 do (n := n - 1)\n  { n = 0 }\n{ n < 1 }", "valid"),
        (COUNT_DOWN + "{ n >= 0 }\n{ n = 0 }", "unproved"),
        (COUNT_DOWN + "  { n >= 0 }\n{ n = 1 }", "invalid"),
    ],
)
def test_where_the_end_of_a_body_is_clear_or_does_not_matter(text, verdict):
    assert simpl.verify(text).verdict == verdict


@pytest.mark.parametrize("sign", ["=>", "->>", "-->", "⇒", "->"])
def test_a_sign_of_implication_between_two_assertions(sign):
    outline = "{{ n > 1 }} {0} {{ n > {1} }} k := n {{ k > 0 }} {0} {{ k >= 0 }}"
    assert simpl.verify(outline.format(sign, 0)).verdict == "valid"
    assert simpl.verify(outline.format(sign, 2)).verdict == "unproved"


@pytest.mark.parametrize("loop", ["do invariant n >= 0", "invariant true invariant n >= 0 do"])
def test_a_misplaced_invariant(loop):
    with pytest.raises(ParseError, match="a loop has one invariant, before its body"):
        simpl.verify(f"{{ true }} while n > 0 {loop} n := n - 1 od {{ true }}")
