"""Programs as course notes and students write them mean what the clean form means."""

from random import Random

import pytest
from strategies import random_simpl

from denote import ArgumentValueError, Config, Memory, ParseError, simpl
from denote.simpl import If, Seq, While, parse

LOOP = "while x > 0 do x := x - 1 od"


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        ("while x > 0 do x := x - 1", LOOP),
        ("while x > 0 do x := x - 1;", LOOP),
        ("while x > 0 do (x := x - 1); y := 1", f"{LOOP}; y := 1"),
        ("(while x > 0 do x := x - 1); y := 1", f"{LOOP}; y := 1"),
        ("while (x > 0) { x := x - 1; } y := 1", f"{LOOP}; y := 1"),
        ("while x > 0 do { x := x - 1 }; y := 1", f"{LOOP}; y := 1"),
        ("while x > 0 do { x := x - 1 } od; y := 1", f"{LOOP}; y := 1"),
        ("while x > 0 do x := x - 1 done", LOOP),
        ("WHILE x > 0 DO x := x - 1; DONE; y := 1", f"{LOOP}; y := 1"),
        ("while x > 0 do done := done done", "while x > 0 do done := done od"),
        ("while x > 0 do x := f done od", "while x > 0 do x := (f done) od"),
        ("while true do while x > 0 do x := x - 1 done done", f"while true do {LOOP} od"),
        ("while true do if true then skip fi done", "while true do if true then skip fi od"),
        ("if true then x := 1 else x := 2", "if true then x := 1 else x := 2 fi"),
        ("if true then x := 1", "if true then x := 1 else skip fi"),
        ("if true then (x := 1; y := 2) else (skip); skip", "if true then x := 1; y := 2 fi; skip"),
        ("if true then while x > 0 do x := x - 1 else skip", f"if true then {LOOP} fi"),
        ("if (true) { } else { x := 1 }", "if true then skip else x := 1 fi"),
        (
            "if x < 0 { y := 1 } else if x = 0 { y := 2 } else { y := 3 } z := y",
            "if x < 0 then y := 1 else if x = 0 then y := 2 else y := 3 fi fi; z := y",
        ),
        ("{ x := 1; y := 2 }", "x := 1; y := 2"),
        ("x := 2 ⋆ y · 3", "x := 2 * y * 3"),
        ("{ x = 1 } while x > 0 invariant true do x := x - 1 od { x = 0 }", LOOP),
        (f"{{{{ x = 1 }}}} y := 1 {{ y = 1 }} {LOOP} {{ true }}", f"y := 1; {LOOP}"),
    ],
)
def test_a_form_means_what_the_clean_one_does(text, clean):
    assert parse(text) == parse(clean)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("while x > 0 do y := 1; x := 0", "`while B do C; D od` for inside"),
        ("if true then x := 1 else x := 2; y := 3", "`if B then A else C fi; D` for after"),
        ("while true do if true then (skip) else (skip); y := 1", "without `od`"),
        ("if true then if false then x := 1 else x := 2", "the `else` may belong to this `if`"),
    ],
)
def test_two_readings_are_never_guessed_between(text, shown):
    with pytest.raises(ParseError, match="ambiguous") as caught:
        parse(text)
    assert shown in caught.value.message


def loosely(term, style):
    def body(command):
        inside = loosely(command, style)
        return {"winskel": f"({inside})", "braces": f"{{ {inside} }}", "done": inside}[style]

    then, do, fi, od = {"braces": ["", "", "", ""], "winskel": ["then", "do", "", ""]}.get(
        style, ["then", "do", "fi", "done"]
    )
    match term:
        case Seq(first, second):
            return (
                f"{body(first) if isinstance(first, Seq) else loosely(first, style)}; "
                f"{loosely(second, style)}"
            )
        case If(guard, yes, no):
            return f"if {guard} {then} {body(yes)} else {body(no)} {fi}"
        case While(guard, inside):
            return f"while {guard} {do} {body(inside)} {od}"
    return str(term)


@pytest.mark.parametrize("style", ["winskel", "braces", "done"])
def test_random_programs_in_each_style(style):
    random, canonical = Random(3), simpl.language()._definition.canonical
    for _ in range(200):
        term = random_simpl(random)
        assert canonical(parse(loosely(term, style))) == canonical(term), loosely(term, style)


@pytest.mark.parametrize(
    "text", ["(y := x, {x -> 2})", "<y := x, {x := 2}>", "⟨y := x, {}[x ← 2]⟩"]
)
def test_a_configuration_is_a_program(text):
    program = parse(text)
    assert program == Config(parse("y := x"), Memory({"x": simpl.Num(2)}))
    assert simpl.compare(program).agree and simpl.normalize(program).value == {"x": 2, "y": 2}
    assert simpl.check("y := x --> y := 2 --> {x -> 2, y -> 2}", goal=program).verdict == "correct"
    with pytest.raises(ArgumentValueError, match="comes with its memory"):
        simpl.evaluate(program, {"x": 1})


@pytest.mark.parametrize("text", ["x := y / 2", "x := y % 2", "x := y ÷ 2"])
def test_there_is_no_division(text):
    with pytest.raises(ParseError, match="SIMPL has no `/`, `%` or `mod`"):
        parse(text)
    assert "no `/`, `%` or `mod`" in simpl.normalize(parse("x := 7 mod 2")).reason


CHAIN = "if a < 0 then x := 1 else if a > 0 then x := 2 else x := 3 fi fi"


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        ("while x > 0 do x := x - 1 endwhile; skip", f"{LOOP}; skip"),
        ("while x > 0; do x := x - 1; done", LOOP),
        ("WHILE x > 0 DO x := x - 1; END WHILE", LOOP),
        ("while true do if true then skip endif wend", "while true do if true then skip fi od"),
        ("if true then x := 1 end if; skip", "if true then x := 1 fi; skip"),
        ("if true then x := f endif fi", "if true then x := (f endif) fi"),
        ("if a < 0 then x := 1 elif a > 0 then x := 2 else x := 3 fi; skip", f"{CHAIN}; skip"),
        ("if a < 0 then x := 1; elsif a > 0 then x := 2; else x := 3; end if;", CHAIN),
        ("if a < 0 then x := 1 elseif a > 0 then x := 2 else x := 3", CHAIN),
        ("if a < 0 { x := 1 } elif a > 0 { x := 2 } else { x := 3 } skip", f"{CHAIN}; skip"),
        ("while true { elif := 1 }", "while true do elif := 1 od"),
    ],
)
def test_the_keywords_of_other_languages(text, clean):
    assert parse(text) == parse(clean)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("while (x > 0); { skip }", "1:14: a `;` cannot stand between a condition and its body"),
        ("if (true); { skip }", "1:10: a `;` cannot stand between"),
        ("if true then x := 1 elif x < 0 x := 2 fi", "a further branch of an `if` is `elif B then"),
        ("x := 1 # one", "1:8: a comment starts with `//`"),
        ("(* one *) x := 1", "1:2: a comment starts with `//`"),
        ("do skip while true", "1:1: a loop starts with its condition"),
    ],
)
def test_habits_from_other_languages_are_explained(text, words):
    with pytest.raises(ParseError, match=words):
        parse(text)


def test_a_closer_that_closes_nothing_is_pointed_out():
    assert "`endif` is a name here" in simpl.normalize(parse("while true do x := 1 endif")).reason
