"""Verdicts on Hoare triples, and what comes with them."""

import json
import pickle

import pytest

from denote import DenoteError, LimitError, ParseError, draw, simpl

COUNT = "{ n >= 0 } i := 0; while i < n invariant i <= n do i := i + 1 od { i = n }"
NESTED = """{ n >= 0 } i := 0; s := 0;
while i < n invariant s = i * n & 0 <= i & i <= n do
  j := 0;
  while j < n invariant s = i * n + j & j <= n & 0 <= i & i < n do j := j + 1; s := s + 1 od;
  i := i + 1
od { s = n * n }"""


def row(count, command):
    return "; ".join(command.format(i=i) for i in range(count))


@pytest.mark.slow
@pytest.mark.parametrize(
    "triple",
    [
        COUNT,
        NESTED,
        "{ false } x := 1 { x = 2 }",
        "{ true } if x < 0 then x := -x fi { x >= 0 & (y = 1 --> y > 0) }",
        "{ x >= 0 } if y > 0 then while x > 0 invariant x >= 0 do x := x - 1 od else x := 0 fi"
        "{ x = 0 }",
        f"{{ x = 1{'0' * 5000} }} x := x - 1 {{ x = {'9' * 5000} }}",
        f"{{ y = 0 & z = 0 }} {row(40, 'if a{i} > 0 then y := y + 1 else z := z + 1 fi')}"
        "{ y + z = 40 }",
        f"{{ x > 0 }} {row(40, 'if y > 0 then while x < {i} invariant x > 0 do x := x + 1 od fi')}"
        "{ x > 0 }",
        f"{{ x = 0 }} {row(2000, 'x := x + 1')} {{ x = 2000 }}",
        f"{{ x = 0 }} {'if x >= 0 then ' * 1100} x := 1 {' fi' * 1100} {{ x = 1 }}",
    ],
    ids=lambda triple: triple[:40],
)
def test_valid(triple):
    found = simpl.verify(triple)
    assert (str(found), found.failing, found.memory) == ("valid", (), None)


@pytest.mark.parametrize(
    "triple",
    [
        "{ true } skip { false }",
        "{ x > 0 } y := x - z { y > 0 }",
        "{ x = 0 } while x < 20000 do x := x + 1 od { x = 5 }",
        "{ n >= 0 } i := 0; while i < n do i := i + 1 od { i <> 777 }",
        "{ i = 0 } while i < 10 do i := i + 1; y := y + 3 * z od { y <> 123456 or z <> 991 }",
        f"{{ x = 1{'0' * 5000} }} x := x + 1 {{ x < 0 }}",
    ],
    ids=lambda triple: triple[:40],
)
def test_invalid_comes_with_a_real_run(triple):
    found = simpl.verify(triple)
    assert str(found).startswith("invalid: the run from {")
    pre, post = (simpl.parse(part.split("}")[0]) for part in triple.split("{")[1:])
    assert simpl.evaluate(pre, found.memory).value == simpl.TRUE
    assert simpl.evaluate(simpl.parse(triple), found.memory).value == found.final_memory
    assert simpl.evaluate(post, found.final_memory).value == simpl.FALSE


@pytest.mark.slow
@pytest.mark.parametrize(
    ("triple", "failures"),
    [
        (COUNT.replace("invariant i <= n", ""), [("exit", 1)]),
        (COUNT.replace("i <= n", "i <= n & i > 0"), [("entry", 1)]),
        (COUNT.replace("i <= n", "i <= n & i < 3"), [("preserved", 1)]),
        # Even what a loop never assigns is forgotten.
        ("{ y = 1 } while false do skip od { y = 1 }", [("exit", 1)]),
        ("{ y = 1 } while false do skip od;\nwhile false invariant y = 1 do skip od {true}",
         [("entry", 2)]),
        ("{ y = 1 } while false invariant y = 1 do skip od;\nwhile y = 2 invariant y < 3 do\n"
         "while false do skip od od { true }", [("preserved", 2)]),
        ("{ y = 1 } if x > 0 then\nwhile false do skip od else\n"
         "while false invariant y = 1 do skip od fi { y = 1 }", [("exit", 2)]),
    ],
)  # fmt: skip
def test_unproved_names_the_loop_and_the_condition(triple, failures):
    found = simpl.verify(triple)
    assert found.verdict == "unproved"
    assert [(each.condition, each.line) for each in found.failures] == failures
    assert (found.failing, found.memory) == ((failures[0][0],), found.failures[0].memory)
    assert "loop on line {1}: {0} fails".format(*failures[0]) in str(found)


def test_the_memory_shows_the_failure():
    memory = simpl.verify(COUNT.replace("i <= n", "i <= n & i < 3")).memory
    assert memory["i"] == 2 < memory["n"]


@pytest.mark.parametrize(
    "triple",
    [
        "{ x > 0 & y > 0 & z > 0 } skip { x * x * x + y * y * y <> z * z * z }",
        f"{{ x = 2 }} {row(40, 'x := x * x')} {{ x < 0 }}",
    ],
    ids=["hard", "vast"],
)
def test_it_says_when_the_solver_gives_up(triple):
    found = simpl.verify(triple, timeout=0.2)
    assert (found.verdict, found.failing, found.memory) == ("unproved", (), None)
    assert "the solver gave up" in str(found)


def test_bad_input_is_refused():
    for triple in ("{ true } x := f 1 { true }", "{ (let a = 1 in a) = 1 } skip { true }"):
        with pytest.raises(DenoteError, match="no rules for `let`, `fun` and application"):
            simpl.verify(triple)
    with pytest.raises(ParseError, match=r"2:8: .* a product needs its `\*`"):
        simpl.verify("{ true } y := 2 * x\n{ y = 2x }")
    with pytest.raises(ParseError):
        simpl.verify("x := 1")
    for timeout in (0, float("nan"), "1"):
        with pytest.raises(DenoteError, match="timeout"):
            simpl.verify(COUNT, timeout=timeout)
    with pytest.raises(DenoteError, match="invalid, so there is no derivation"):
        simpl.verify("{ true } skip { false }").derivation()


def test_the_annotated_program():
    found = simpl.verify("{ x > 0 } if x > 1 then x := x - 1 fi; y := x { y > 0 }")
    pre = "(x > 1 --> x - 1 > 0) & (not x > 1 --> x > 0)"
    assert str(found.annotated()).split("\n") == [
        "{ x > 0 }",
        f"{{ {pre} }}",
        "if x > 1 then",
        f"  {{ {pre} & x > 1 }}",
        "  { x - 1 > 0 }",
        "  x := x - 1",
        "  { x > 0 }",
        "else",
        f"  {{ {pre} & not x > 1 }}",
        "  { x > 0 }",
        "  skip",
        "  { x > 0 }",
        "fi;",
        "{ x > 0 }",
        "y := x",
        "{ y > 0 }",
    ]
    assert draw(found.annotated()) == str(found.annotated())


@pytest.mark.parametrize("format", ["text", "outline", "latex", "html", "json"])
def test_the_derivation_is_drawn_like_any_tree(format):
    picture = draw(simpl.verify(COUNT).derivation(), format)
    assert all(rule in picture for rule in ("Assign", "Seq", "While", "Consequence"))


@pytest.mark.slow
def test_vast_assertions_are_not_written_out():
    found = simpl.verify(f"{{ x > 0 }} {row(40, 'if y > {i} then x := x + 1 fi')} {{ x > 0 }}")
    with pytest.raises(LimitError, match="300,000 symbols"):
        found.derivation()


def test_a_verification_is_a_value():
    for triple in (COUNT, COUNT.replace("i = n", "i < n")):
        found = simpl.verify(triple)
        assert {pickle.loads(pickle.dumps(found))} == {found}


def test_the_command_goes_on_past_a_bad_triple(denote):
    weak = COUNT.replace("invariant i <= n", "")
    done = denote("verify", "--json", "-e", "skip", "-e", weak, "-e", "{ x = 1 } skip { x = 2 }")
    first, second = map(json.loads, done.stdout.splitlines())
    assert (first["verdict"], first["failing"]) == ("unproved", ["exit"])
    assert first["failures"][0]["line"] == 1
    assert (second["verdict"], second["memory"], done.returncode) == ("invalid", {"x": 1}, 2)


def test_a_document_has_standard_output_to_itself(denote):
    done = denote("verify", "--show", "annotated", "--format", "latex", "--standalone", "-e", COUNT)
    assert done.stdout.startswith("\\documentclass")
    assert (done.stderr, done.returncode) == ("valid\n", 0)
