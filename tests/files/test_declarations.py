"""What a language file can say, by the runs of the language that it gives."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import denote
from denote import ParseError, Stuck

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
LETS = (EXAMPLES / "lets.sem").read_text("utf-8")
BITS = """term t ::= on | off | flip t
value v ::= on | off
flip on --> off  [E-On]
flip off --> on  [E-Off]
t --> t' || flip t --> flip t'  [E-Flip]
"""
NUMBERS = "n ∈ integers\nb ∈ booleans\nterm t ::= n | b | f t t\nvalue v ::= n | b\n"


def end(language, text):
    outcome = language.normalize(language.parse(text))
    return "stuck" if isinstance(outcome, Stuck) else str(outcome)


@pytest.mark.parametrize(
    ("rule", "program", "result"),
    [
        ("n = n1 / n2 || f n1 n2 --> n", "f (-7) 2", "-4"),
        ("n = n1 / n2 || f n1 n2 --> n", "f 7 0", "stuck"),
        ("n = max(n1, abs(n2)) % 5 || f n1 n2 --> n", "f 1 (-8)", "3"),
        ("b = (n1 ≤ n2) || f n1 n2 --> b", "f 2 2", "true"),
        ("b = (b1 and not b2) || f b1 b2 --> b", "f true false", "true"),
        ("f n1 n2 --> n1 where n1 > n2", "f 1 2", "stuck"),
        ("v1 ≠ v2 || f v1 v2 --> v1", "f 1 true", "1"),
        ("v1 ≠ v2 || f v1 v2 --> v1", "f 1 1", "stuck"),
        ("k ∈ naturals\nk = n1 - n2 || f n1 n2 --> k", "f 1 2", "stuck"),
        ("k ∈ naturals\nk = n1 - n2 || f n1 n2 --> k", "f 3 2", "1"),
    ],
)
def test_side_conditions(load, rule, program, result):
    assert end(load(NUMBERS + rule), program) == result


def test_a_condition_on_free_variables(load):
    eta = load("extends lambda\nx ∉ FV(t) || λx. t x --> t  [E-Eta]")
    assert (end(eta, "λx. y x"), end(eta, "λx. x x")) == ("stuck", "λx. x x")


def test_a_line_that_includes_the_values(load):
    language = load("term t ::= v | flip t\nvalue v ::= on | off\nflip on --> off")
    assert end(language, "flip on") == "off"


def test_quotes_and_spellings(load):
    text = 'term t ::= on | t "|" t\nvalue v ::= on\nspell or as "|"\nv1 | v2 --> v1  [E-Or]'
    assert end(load(text), "on or on") == "on"


def test_precedence_by_sign():
    imp = denote.load("imp")
    assert str(imp.normalize(imp.parse("X := 1 + 2 * 3 - 4 - 1"))) == "{X -> 2}"


CONTROL = """extends lambda
without E-App1, E-App2, B-Value, B-App
term t ::= ... | abort t
context E ::= [] | E t | v E
E[(λx. t) v] --> E[t[v/x]]  [E-AppAbs]
"""


def test_rules_that_all_step_in_one_context(load):
    language = load(CONTROL)
    assert end(language, "(λx. x) ((λy. y) (λz. z))") == "λz. z"


def test_a_rule_may_drop_its_whole_context(load):
    language = load(CONTROL + "E[abort t] --> t  [E-Abort]")
    trace = language.trace(language.parse("(λx. x x) ((λy. abort y) (λz. z))"))
    assert [str(it.after) for it in trace] == ["(λx. x x) (abort (λz. z))", "λz. z"]


def test_a_rule_may_drop_one_frame(load):
    failing = load(
        "extends bits.sem\nt ::= ... | fail\nframe F ::= flip []\nF[fail] --> fail  [E-Fail]",
        bits=BITS,
    )
    trace = failing.trace(failing.parse("flip (flip fail)"))
    assert [str(it.after) for it in trace] == ["flip fail", "fail"]


def test_a_rule_with_a_context_is_dropped_replaced_and_cited_by_its_own_name(load):
    lets, program = load(LETS), "zero (1 + 1)"
    assert end(lets.with_rules(without=["E-Context"]), program) == "stuck"
    assert end(lets.with_rules(without=["E-Context-1"]), program) == "false"
    narrower = lets.with_rules("t --> t' || zero t --> zero t'  [E-Context]")
    assert (end(narrower, program), end(narrower, "1 + 1 + 1")) == ("false", "stuck")
    work = "zero (1 + 1)\n--> zero 2  [E-Context, E-Add]\n--> false  [E-Zero]"
    assert lets.check(work).verdict == "correct"


def test_python_has_contexts_too(load):
    bits = load(BITS).with_rules(without=["E-Flip"])
    flip = bits.constructors["Flip"]
    t, t_ = denote.metavariables("t t'", flip.__base__)
    context = denote.EvaluationContext(flip.__base__, "E", lambda hole: [flip(hole)])
    rule = denote.Rule("E-In", denote.steps(context[t], context[t_]), [denote.steps(t, t_)])
    assert end(bits.with_rules([rule]), "flip (flip (flip on))") == "off"


def test_inherited_rules_pass_a_memory_through(load):
    text = """extends bits.sem
x ∈ names
μ ∈ memories
t ::= ... | set x
set x | μ --> on | μ[x <- on]  [E-Set]
"""
    language = load(text, bits=BITS)
    first, *_ = language.trace(language.parse("flip (set a)"))
    assert str(first.after) == "(flip on, {a -> on})"


def test_two_parents_share_their_own(load):
    one, other = "extends bits.sem\nwithout E-Off", "extends bits.sem\nflip on --> on  [E-On]"
    language = load("extends a.sem, b.sem", bits=BITS, a=one, b=other)
    assert (end(language, "flip on"), end(language, "flip off")) == ("on", "stuck")
    third = "extends bits.sem\nflip on --> flip off  [E-On]"
    with pytest.raises(ParseError, match=r"E-On differs from the one in b\.sem"):
        load("extends b.sem, c.sem", c=third)
    assert end(load("extends b.sem, c.sem\nflip on --> off  [E-On]"), "flip on") == "off"


def test_a_file_extends_arith_in_three_styles(load):
    text = """extends arith
t ::= ... | not t
not true --> false  [E-NotTrue]
not false --> true  [E-NotFalse]
t1 --> t1' || not t1 --> not t1'  [E-Not]
t1 ⇓ true || not t1 ⇓ false  [B-NotTrue]
t1 ⇓ false || not t1 ⇓ true  [B-NotFalse]
⟦not t⟧ = Bool(¬b)  if ⟦t⟧ = Bool(b)
"""
    language = load(text)
    for program in "not (iszero 3)", "succ (not true)", "not 0":
        assert language.compare(language.parse(program)).verdict == "agree"
    assert "E-Funny1" in [rule.name for rule in load(text, ["funny1"]).rules]


def test_a_file_extends_simpl(load):
    text = """extends simpl
C ::= ... | twice C end
twice C end --> C; C  [E-Twice]
(C; C, m) ⇓ m' || (twice C end, m) ⇓ m'  [B-Twice]
⟦twice C end⟧ = ⟦C⟧ ∘ ⟦C⟧
"""
    language = load(text)
    found = language.compare(language.parse("x := 3; twice x := x * x end"))
    assert (found.verdict, str(found.small)) == ("agree", "{x -> 81}")


def test_a_domain_of_its_own(load):
    text = """n ∈ integers
term t ::= <n, n> | turn t
value v ::= <n, n>
domain Vector(integers, integers)
n3 = -n2 || turn <n1, n2> --> <n3, n1>  [E-Turn]
t --> t' || turn t --> turn t'  [E-In]
[[<n1, n2>]] = Vector(n1, n2)
[[turn t]] = Vector(-y, x)  if [[t]] = Vector(x, y)
"""
    language = load(text)
    meaning = language.interpret(language.parse("turn <1, 2>"))
    assert repr(meaning) == "Vector(-2, 1)" and pickle.loads(pickle.dumps(meaning)) == meaning
    assert language.prove("denotation").proved
    wrong = load(text.replace("Vector(-y, x)", "Vector(y, x)"))
    assert wrong.prove("denotation")["denotation"].verdict == "refuted"


def test_a_theorem_about_naturals_is_not_refuted_by_a_negative_number(load):
    text = (EXAMPLES / "halves.sem").read_text("utf-8")
    assert load(text + "theorem n1 + n2 --> n || n ≥ n1  [grows]").prove("grows").proved
    false = load(text + "theorem n1 + n2 --> n || n > n1  [grows]").prove("grows")
    assert false["grows"].verdict == "refuted"
    bounded = load(text + "theorem n1 + n2 --> n || n < 4711  [small]").prove("small")
    assert bounded["small"].verdict == "refuted"


@pytest.mark.parametrize(
    "saved",
    [
        lambda it: b"\xef\xbb\xbf" + it.replace("\n", "\r\n").encode(),
        lambda it: it.encode("utf-16"),
        lambda it: it.replace("  ", "\t"),
        lambda it: it.replace(" ", "\xa0"),
        lambda it: it.replace("t1", "t₁").replace("'", "′"),
        lambda it: it.replace("Γ", "G").replace("⊢", "|-").replace("∈", "in"),
        lambda it: it.replace("-->", "⟶").rstrip(),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_rules(load, saved):
    assert str(load(saved(LETS)).rules).replace("G", "Γ") == str(load(LETS).rules)


def test_a_language_and_its_terms_reach_a_process_that_lacks_the_file(load):
    language = load(LETS)
    data = pickle.dumps((language, language.parse("let x = 2 in x + x")))
    Path("l.sem").unlink()
    code = (
        "import pickle, sys; language, term = pickle.load(sys.stdin.buffer); "
        "pickle.dump(language.normalize(term).value, sys.stdout.buffer)"
    )
    done = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True, check=True)
    assert pickle.loads(done.stdout) == language.parse("4")
