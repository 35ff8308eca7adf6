"""Users' notations group as the manual says, and what they print reads back."""

from functools import cache

import pytest
from examples import example
from hypothesis import given, settings

from denote import (
    Category,
    DefinitionError,
    Equations,
    Language,
    Node,
    ParseError,
    Rule,
    arith,
    draw,
    meanings,
    metavariables,
    simpl,
    steps,
    testing,
)


class Exp(Node, sort=True):
    pass


def form(name, notation, sort=Exp, **fields):
    keywords = {key: fields.pop(key) for key in ("precedence", "associativity") if key in fields}
    return type(name, (sort,), {"__annotations__": fields}, notation=notation, **keywords)


def infix(name, symbol, **keywords):
    return form(name, f"{{a}}{symbol}{{b}}", a=Exp, b=Exp, **keywords)


Num, Var = form("Num", "{n}", n=int), form("Var", "{x}", x=str)
Box = form("Box", "[{a}]", a=Exp)
FORMS = [
    *(Num, Var, Box),
    form("Register", "r#{n}", n=int),
    form("Slot", "slot{n}", n=int),
    form("Neg", "-{a}", a=Exp),
    form("Not", "not {a}", a=Exp, precedence=3),
    form("First", "{a}.1", a=Exp),
    form("Lam", "λ{x}. {a}", x=str, a=Exp),
    form("When", "if {c} then {a}", c=Exp, a=Exp),
    form("If", "if {c} then {a} else {b}", c=Exp, a=Exp, b=Exp),
    infix("Pipe", " | "),
    infix("Less", " < ", precedence=5),
    infix("Add", " + ", precedence=10, associativity="left"),
    infix("Sub", " - ", precedence=10, associativity="left"),
    infix("Power", " ^ ", precedence=20, associativity="right"),
    infix("App", " ", precedence=30, associativity="left"),
]


def language(*terms, rules=()):
    values = Category(Exp, "v", "a number", [Num(*metavariables("n", int))])
    return Language("notations", terms=terms, values=values, small_step=rules)


ALL = language(*FORMS)


@pytest.mark.parametrize(
    ("text", "grouped"),
    [
        ("1 - 2 + 3", "(1 - 2) + 3"),
        ("1 ^ 2 ^ 3 + 4", "(1 ^ (2 ^ 3)) + 4"),
        ("f a b - 1", "((f a) b) - 1"),
        ("λx. λy. x y + 1", "λx. (λy. ((x y) + 1))"),
        ("(λx. x x) (λx. x x)", "(λx. (x x)) (λx. (x x))"),
        ("not a < b + c", "not (a < (b + c))"),
        ("f t.1.1 1 12", "((f ((t.1).1)) 1) 12"),
        ("1 + if a then b else c + 2", "1 + (if a then b else (c + 2))"),
        ("if a then not (if b then c) else d", "if a then (not (if b then c)) else d"),
        ("-x + -1 - -(1)", "((-x) + (-1)) - (-(1))"),
    ],
)
def test_grouping(text, grouped):
    assert ALL.parse(text) == ALL.parse(grouped)
    assert str(ALL.parse(grouped)) == text


def test_an_infix_form_without_a_precedence_is_loosest():
    assert ALL.parse("not a < b | c") == ALL.parse("(not (a < b)) | c")


@pytest.mark.slow
@settings(max_examples=400)
@given(testing.terms(ALL))
def test_what_is_printed_reads_back(term):
    assert ALL.parse(str(term)) == term


@pytest.mark.parametrize("text", ["a | b | c", "a < b < c"])
def test_what_does_not_chain_asks_for_parentheses(text):
    with pytest.raises(ParseError, match=r"1:7: .* add parentheses"):
        ALL.parse(text)


def test_square_brackets_in_a_term_are_no_rule_names():
    (e,) = metavariables("e", Exp)
    boxes = language(Num, Box, rules=[Rule("E-Open", steps(Box(e), e))])
    assert boxes.check(draw(boxes.trace(boxes.parse("[[[1]]]")))).verdict == "correct"


def test_an_arrow_in_a_term_is_no_step():
    Arrow = infix("Arrow", " -> ", precedence=1, associativity="right")
    (e,) = metavariables("e", Exp)
    types = language(Num, Box, Arrow, rules=[Rule("E-Open", steps(Box(e), e))])
    assert types.check(draw(types.trace(types.parse("[1 -> 2 -> 3]")))).verdict == "correct"
    assert types.check("[1 -> 2] → 1 -> 3").verdict == "incorrect"


def test_a_greedy_form_may_be_a_last_argument():
    assert ALL.parse("f λx. x y") == ALL.parse("f (λx. (x y))")


def test_a_part_of_the_wrong_sort_is_named():
    Other = type("Other", (Node,), {}, sort=True)
    Wrap = form("Wrap", "wrap {a}", a=Other)
    with pytest.raises(ParseError, match="Wrap needs a term of sort Other where it found `1`"):
        language(Num, Wrap).parse("wrap 1")


def test_an_extension_of_arith_keeps_its_numerals_and_its_greedy_if():
    term = arith.Term
    First = form("First", "{a}.1", term, a=term)
    Or = form("Or", "{a} or {b}", term, a=term, b=term, precedence=1, associativity="left")
    equations = Equations()
    equations.of(First, object)(lambda _, a: a)
    equations.of(Or, object, object)(lambda _, a, b: a)
    more = arith.language().extend("more", terms=[First, Or], equations=equations)
    one = arith.Succ(arith.ZERO)
    assert more.parse("pred 1.1") == arith.Pred(First(one))
    assert more.parse("if 1 then 1 else 1 or 1") == arith.If(one, one, Or(one, one))
    assert more.parse(str(either := Or(arith.If(one, one, one), one))) == either


@pytest.mark.parametrize(
    ("define", "words"),
    [
        (lambda: form("Odd", "{y}", x=Exp), "Odd names `y`, but its fields are x"),
        (lambda: form("Odd", "{ {x} }", x=Exp), "stray brace"),
        (lambda: infix("Odd", " // "), "Odd has `//`, which marks a comment"),
        (lambda: infix("Odd", "+", precedence=50), "from 1 to 49"),
        (lambda: infix("Odd", "+", associativity="left"), "needs a precedence"),
        (lambda: infix("Odd", "+", precedence=1, associativity="both"), '"left" or "right"'),
        (lambda: language(Num, form("Odd", "odd", x=Exp)).parse("1"), "without `x`"),
        (lambda: language(Num, form("Odd", "{k}", k=int)).parse("1"), "Num and Odd|Odd and Num"),
        (
            lambda: language(*FORMS, infix("Odd", "@", precedence=10, associativity="right")).parse(
                "1"
            ),
            "Add and Odd have one precedence",
        ),
    ],
)
def test_mistakes(define, words):
    with pytest.raises(DefinitionError, match=words):
        define()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (form("Pair", "<{a}, {b}>", a=Exp, b=Exp), infix("Greater", " > ")),
        (infix("App", " "), form("Call", "{a}({b})", a=Exp, b=Exp)),
        (infix("Over", "/", precedence=20), form("Deref", "*{a}", a=Exp)),
    ],
)
def test_notations_that_clash_are_named_at_the_first_reading(first, second):
    clashing = language(Num, first, second)
    assert clashing.normalize(Num(1)).value == Num(1)
    for read in clashing.parse, clashing.check:
        with pytest.raises(DefinitionError, match=f"{first.__name__} .* and {second.__name__} "):
            read("1")


def test_clashing_notations_are_named_in_the_order_of_their_definition():
    twins = [form(name, "{k}", k=int) for name in ("Zeta", "Alpha", "Mid")]
    with pytest.raises(DefinitionError, match="Num, Zeta, Alpha and Mid"):
        language(Num, *twins).parse("1")


SIGNS = [
    *(Num, Var, form("All", "∀{x}. {a}", x=str, a=Exp), form("Not", "¬{a}", a=Exp)),
    *(form("Mu", "μ{x}. {a}", x=str, a=Exp), form("Quote", "⟦{a}⟧", a=Exp)),
    *(form("Pair", "⟨{a}, {b}⟩", a=Exp, b=Exp), form("Bottom", "⊥")),
    *(infix(f"Op{n}", f" {sign} ", precedence=n) for n, sign in enumerate("↔∨∧≠←", 1)),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        (r"forall x. ~x \/ y /\ _|_", "∀x. ¬x ∨ y ∧ ⊥"),
        ("not a <-> b || c && d != 1", "¬a ↔ b ∨ c ∧ d ≠ 1"),
        ("mu t. [[<t, 1>]]", "μt. ⟦⟨t, 1⟩⟧"),
        ("mu", "mu"),
    ],
)
def test_signs_may_be_typed_in_ascii(typed, printed):
    assert str(language(*SIGNS).parse(typed)) == printed


def test_the_languages_own_text_spells_no_sign():
    Less, Bang = infix("Less", " < ", precedence=9), form("Bang", "!{a}", a=Exp)
    both = language(*SIGNS[:4], SIGNS[-1], Less, Bang)
    assert both.parse("x<-1") == Less(Var("x"), Num(-1))
    assert both.parse("!x") == Bang(Var("x"))


C, B, E = simpl.Command, simpl.Boolean, simpl.Expression
For = form("For", "for ({a}; {b}; {c}) {{ {d} }}", C, a=C, b=B, c=C, d=C)
Do = form("Do", "do {a} while {b}", C, a=C, b=B, precedence=4)


def conditional(precedence):
    return form(
        "Cond", "{b} ? {x} : {y}", E, b=B, x=E, y=E, precedence=precedence, associativity="right"
    )


Cond = conditional(16)


@cache
def simpl_with(cls):
    equations = Equations(meanings.Meaning)
    equations.of(cls, *[meanings.Meaning] * len(cls._fields))(lambda *_: meanings.IDENTITY)
    return simpl.language().extend("more", terms=[cls], equations=equations)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cls", "text", "parts"),
    [
        (For, "for (i := 0; i < 3; i := 1) { skip; }", "i := 0 | i < 3 | i := 1 | skip"),
        (
            For,
            "for (skip; i := 0; true; skip; skip) { }",
            "skip; i := 0 | true | skip; skip | skip",
        ),
        (
            For,
            "for (skip; true; skip) { if (true) { x := 1 } }",
            "skip | true | skip | if true then x := 1 fi",
        ),
        (Do, "do { x := 1; y := 2; } while (x < 1)", "x := 1; y := 2 | x < 1"),
        (Do, "do { while (true) { skip } } while false", "while true do skip od | false"),
        (Cond, "(x < 1) ? 2 : 3 + 4", "x < 1 | 2 | 3 + 4"),
        (Cond, "x < 1 ? 2 : 3", "x < 1 | 2 | 3"),
    ],
)
def test_notations_that_start_like_those_of_simpl(cls, text, parts):
    assert simpl_with(cls).parse(text) == cls(*map(simpl.parse, parts.split("|")))


@pytest.mark.slow
@pytest.mark.parametrize("cls", [For, Cond])
def test_what_sorts_tell_apart_reads_back(cls):
    more = simpl_with(cls)

    @settings(max_examples=150)
    @given(testing.terms(more))
    def reads_back(term):
        assert more.parse(str(term)) == term

    reads_back()
    deep = more.parse("x := " + "(" * 2000 + "1" + ")" * 2000 + "; skip" * 2000)
    assert deep.first == simpl.parse("x := 1")
    with pytest.raises(ParseError, match=r"1:10: expected .* but found `;`"):
        more.parse("x := 1 + ; skip")


def test_two_terms_that_print_alike_are_refused():
    with pytest.raises(DefinitionError, match=r"`both \(skip; skip; skip\)`, .* ambiguous"):
        simpl_with(form("Both", "both ({a}; {b})", C, a=C, b=C)).parse("skip")


@pytest.mark.slow
def test_a_conditional_that_is_looser_than_a_comparison():
    more = simpl_with(conditional(6))
    for text in "x < 1 ? 2 : 3", "(true ? 1 : 2) < 3", "(let x = 1 in x < 2) ? 3 : 4":
        assert str(more.parse(text)) == text


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("(λg.gλk.k)(λa.a)", "(λg. g (λk. k)) (λa. a)"),
        ("λx₁.x₁λx₂.x₂", "λx₁. x₁ (λx₂. x₂)"),
        ("λα.αλβ.β", "λα. α (λβ. β)"),
        ("λαλφα.αλφα", "λαλφα. αλφα"),
    ],
)
def test_a_name_ends_where_a_binder_starts(text, printed):
    assert str(example("untyped_lambda").untyped.parse(text)) == printed


def test_two_binders_are_not_one_name():
    with pytest.raises(ParseError, match=r"1:3: expected `\.`, but found `λ`"):
        example("untyped_lambda").untyped.parse("λaλb.a")
