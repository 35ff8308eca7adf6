"""Theorems about declared relations: proved where they hold, and never where they do not."""

import pytest
from examples import example, open_cases, theorems, verdicts

from denote import (
    Category, Context, Language, Relation, Rule, Theorem, alpha_equivalent, congruence,
    evaluates, lookup, metavariables, steps, substitute, type_safety, update, where,
)  # fmt: skip
from denote import DefinitionError
from denote import Node

s, a, u, m = map(example, ("stlc", "typed_arith", "untyped_lambda", "machine"))
G, x, t, t1, t2, t3, T, T1, T2, v1, v2 = (
    getattr(s, it) for it in ("G", "x", "t", "t1", "t2", "t3", "T", "T1", "T2", "v1", "v2")
)
HasType, Arrow, Abs, App, Bool = s.HasType, s.Arrow, s.Abs, s.App, s.Bool()
(y,), (n,) = metavariables("y", str), metavariables("n", int)
SAFETY = "progress", "preservation"


def said(proof):
    return {it.theorem: it.verdict for it in proof}


@pytest.mark.slow
def test_the_simply_typed_lambda_calculus():
    found = said(s.stlc.prove())
    assert {found[it] for it in (*SAFETY, "unique-types", "determinacy")} == {"proved"}
    assert found["termination"] == "refuted"


@pytest.mark.slow
def test_typed_arith_keeps_the_theorems_of_arith():
    found = said(a.typed.prove())
    assert set(found.values()) == {"proved"} and len(found) == 10 and found.keys() >= {*SAFETY}


def test_the_untyped_lambda_calculus():
    proof = u.untyped.prove()
    assert proof["determinacy"].verdict == proof["big-step"].verdict == "proved"
    omega = u.untyped.parse("(λx. x x) (λx. x x)")
    assert alpha_equivalent(proof["termination"].counterexample, omega)


def test_church_numerals_multiply():
    program = u.untyped.parse(f"{u.TIMES} {u.church(2)} {u.church(3)} (λk. λ_. k) (λa. a)")
    assert str(u.untyped.normalize(program).value) == "λ_. " * 6 + "λa. a"
    assert u.untyped.compare(program).verdict == "agree"


@pytest.mark.slow
def test_a_compiler_is_proved_and_one_that_swaps_operands_is_refuted():
    assert said(m.machine.prove())["compiler"] == "proved"
    first, second = m.Compiles(m.e1, m.Apply(m.op, m.k), m.c1), m.Compiles(m.e2, m.c1, m.c)
    swapped = Rule("C-Op", m.Compiles(m.Op(m.e1, m.op, m.e2), m.k, m.c), [first, second])
    (verdict,) = verdicts(m.machine.with_rules([swapped]), "compiler")
    assert verdict.verdict == "refuted" and " - " in str(verdict.counterexample)


class Sum(s.Type, notation="{left} + {right}", precedence=3, associativity="left"):
    left: s.Type
    right: s.Type


class Left(s.Term, notation="inl[{type}] {term}"):
    type: s.Type
    term: s.Term


class Right(s.Term, notation="inr[{type}] {term}"):
    type: s.Type
    term: s.Term


class Case(
    s.Term,
    notation="case {term} of {x} ⇒ {left} | {y} ⇒ {right} end",
    binds={"x": ["left"], "y": ["right"]},
):
    term: s.Term
    x: str
    left: s.Term
    y: str
    right: s.Term


class Split(
    s.Term, notation="split {pair} as {x}, {y} in {body}", binds={"x": ["body"], "y": ["body"]}
):
    pair: s.Term
    x: str
    y: str
    body: s.Term


class LetRec(
    s.Term, notation="letrec {name}:{type} = {bound} in {body}", binds={"name": ["bound", "body"]}
):
    name: str
    type: s.Type
    bound: s.Term
    body: s.Term


def with_sums():
    case = Case(t, x, t1, y, t2)
    return s.stlc.extend(
        "sums",
        terms=[Sum, Left, Right, Case],
        values=[Left(T, v1), Right(T, v1)],
        small_step=[
            congruence("E-Inl", Left(T, t), t),
            congruence("E-Inr", Right(T, t), t),
            congruence("E-Case", case, t),
            Rule("E-CaseInl", steps(Case(Left(T, v1), x, t1, y, t2), substitute(t1, v1, x))),
            Rule("E-CaseInr", steps(Case(Right(T, v1), x, t1, y, t2), substitute(t2, v1, y))),
        ],
        relations=[
            Rule("T-Inl", HasType(G, Left(T2, t), Sum(T1, T2)), [HasType(G, t, T1)]),
            Rule("T-Inr", HasType(G, Right(T1, t), Sum(T1, T2)), [HasType(G, t, T2)]),
            Rule(
                "T-Case",
                HasType(G, case, T),
                [
                    HasType(G, t, Sum(T1, T2)),
                    HasType(update(G, x, T1), t1, T),
                    HasType(update(G, y, T2), t2, T),
                ],
            ),
        ],
    )


def with_two_binders():
    # `y` hides `x` where they are the same name, so it is replaced first.
    result = substitute(substitute(t, v2, y), v1, x)
    inner = update(update(G, x, T1), y, T2)
    return s.stlc.extend(
        "split",
        terms=[Split],
        small_step=[
            congruence("E-Split", Split(t1, x, y, t), t1),
            Rule("E-SplitPair", steps(Split(s.Pair(v1, v2), x, y, t), result)),
        ],
        relations=[
            Rule(
                "T-Split",
                HasType(G, Split(t1, x, y, t), T),
                [HasType(G, t1, s.Product(T1, T2)), HasType(inner, t, T)],
            )
        ],
    )


def with_letrec():
    whole, inner = LetRec(x, T1, t1, t2), update(G, x, T1)
    return s.stlc.extend(
        "letrec",
        terms=[LetRec],
        small_step=[Rule("E-LetRec", steps(whole, s.Let(x, s.Fix(Abs(x, T1, t1)), t2)))],
        relations=[
            Rule(
                "T-LetRec", HasType(G, whole, T2), [HasType(inner, t1, T1), HasType(inner, t2, T2)]
            )
        ],
    )


def by_name():
    beta = Rule("E-AppAbs", steps(App(Abs(x, T, t), t2), substitute(t, t2, x)))
    return s.stlc.with_rules([beta], without=["E-App2"])


def checking():
    """Types are inputs here, and an application says the type of its argument."""

    class Checks(Relation, notation="{context} ⊢ {term} ⇐ {type}"):
        context: Context
        term: s.Term
        type: s.Type

    class Apply(s.Term, notation="call({function}, {argument} : {type})"):
        function: s.Term
        argument: s.Term
        type: s.Type

    values = Category(s.Term, "w", "a value", [s.Truth(s.b), Abs(x, T, t)])
    (w,) = metavariables("w", values)
    return Language(
        "checking",
        terms=[s.Bool, Arrow, s.Truth, s.Var, Abs, Apply],
        values=values,
        small_step=[
            congruence("E-1", Apply(t1, t2, T), t1),
            congruence("E-2", Apply(w, t2, T), t2),
            Rule("E-Beta", steps(Apply(Abs(x, T, t), w, T1), substitute(t, w, x))),
        ],
        relations=[
            Rule("C-Bool", Checks(G, s.Truth(s.b), Bool)),
            Rule("C-Var", Checks(G, s.Var(x), T), [where(T, lookup(G, x))]),
            Rule(
                "C-Abs", Checks(G, Abs(x, T1, t), Arrow(T1, T2)), [Checks(update(G, x, T1), t, T2)]
            ),
            Rule(
                "C-App",
                Checks(G, Apply(t1, t2, T1), T),
                [Checks(G, t1, Arrow(T1, T)), Checks(G, t2, T1)],
            ),
        ],
        theorems=type_safety(Checks),
    )


@pytest.mark.slow
@pytest.mark.parametrize("make", [with_sums, with_two_binders, with_letrec, by_name, checking])
def test_other_calculi_are_safe(make):
    proof = verdicts(make(), *SAFETY)
    assert len(said(proof)) == 2 and proof.proved, str(proof)


def typing(name, term, type_, *given):
    return Rule(name, HasType(G, term, type_), given)


IF, LET, BETA = s.If(t1, t2, t3), s.Let(x, t1, t2), App(Abs(x, T, t), v2)
LOOP, WITH_X = s.Fix(Abs(x, T, t)), update(G, x, Bool)


def of(term, type_, context=G):
    return HasType(context, term, type_)


FAULTS = {
    "any guard": ("progress", typing("T-If", IF, T, of(t1, T1), of(t2, T), of(t3, T))),
    "any variable": ("progress", typing("T-Var", s.Var(x), Bool)),
    "no second half": ("progress", "E-Pair2"),
    "no else": ("progress", "E-IfFalse"),
    "two types": ("unique-types", typing("T-Also", s.Truth(s.b), Arrow(Bool, Bool))),
} | {
    name: ("preservation", rule)
    for name, rule in {
        "any else": typing("T-If", IF, T, of(t1, Bool), of(t2, T)),
        "any argument": typing("T-App", App(t1, t2), T2, of(t1, Arrow(T1, T2)), of(t2, T)),
        "let forgets": typing("T-Let", LET, T2, of(t1, T1), of(t2, T2)),
        "let is recursive": typing("T-Let", LET, T2, of(t1, Bool, WITH_X), of(t2, T2, WITH_X)),
        "other half": typing("T-Proj1", s.First(t), T2, of(t, s.Product(T1, T2))),
        "any fix": typing("T-Fix", s.Fix(t), T2, of(t, Arrow(T1, T2))),
        "no substitution": Rule("E-AppAbs", steps(BETA, t)),
        "substitution backwards": Rule("E-AppAbs", steps(BETA, substitute(v2, t, x))),
        "fix gives the function": Rule("E-FixBeta", steps(LOOP, substitute(t, LOOP.function, x))),
    }.items()
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_refuted_and_leaves_a_case_open(fault):
    name, change = FAULTS[fault]
    is_removal = isinstance(change, str)
    language = s.stlc.with_rules(without=[change]) if is_removal else s.stlc.with_rules([change])
    (verdict,), (theorem,) = verdicts(language, name), theorems(language, name)
    assert verdict.verdict == "refuted" and len(str(verdict.counterexample)) < 70
    assert open_cases(language._definition, theorem)


def test_a_binder_that_is_not_declared_is_found():
    class Hidden(s.Term, notation="with {name} = {bound} in {body}"):
        name: str
        bound: s.Term
        body: s.Term

    whole = Hidden(x, t1, t2)
    language = s.stlc.extend(
        "undeclared",
        terms=[Hidden],
        small_step=[Rule("E-With", steps(whole, substitute(t2, t1, x)))],
        relations=[
            typing("T-With", whole, T2, HasType(G, t1, T1), HasType(update(G, x, T1), t2, T2))
        ],
    )
    assert said(verdicts(language, "preservation")) == {"preservation": "refuted"}


def claim(conclusion, *given):
    language = a.typed.extend("claim", theorems=[Theorem("claim", conclusion, given)])
    return verdicts(language, "claim")["claim"]


def test_theorems_of_ones_own():
    of, t, w, T = a.HasType, a.t1, a.t2, a.T
    assert claim(of(w, T), evaluates(t, w), of(t, T)).verdict == "proved"
    assert claim(of(a.Succ(t), a.Nat()), of(a.Pred(t), T)).verdict == "proved"
    expansion = claim(of(t, T), steps(t, w), of(w, T))  # TAPL, Exercise 8.3.6.
    assert expansion.verdict == "refuted" and str(expansion.counterexample).startswith("if ")
    assert claim(of(t, T)).verdict == "refuted"
    assert claim(steps(t, w), of(t, T)).verdict == "refuted"


@pytest.mark.slow
def test_a_true_theorem_that_needs_a_lemma_is_tested_with_its_open_case():
    verdict = claim(evaluates(a.t1, a.t2), a.HasType(a.t1, a.T))
    assert verdict.verdict == "tested" and verdict.details[1].startswith("open: case T-")


def test_a_language_with_big_step_alone_is_not_refuted():
    alone = Language(
        "alone", terms=[u.Var, u.Abs, u.App], values=u.VALUES,
        big_step=[rule for rule in u.untyped.rules if rule.name.startswith("B-")],
    )  # fmt: skip
    assert "refuted" not in said(alone.prove()).values()
    assert str(alone.evaluate(alone.parse("(λx. x) (λy. y)")).value) == "λy. y"


class Peano(Node, sort=True): ...


class Z(Peano, notation="z"): ...


class S(Peano, notation="s {before}"):
    before: Peano


class Plus(Relation, notation="{left} + {right} = {sum}", gives=["sum"]):
    left: Peano
    right: Peano
    sum: Peano


i, j, k = metavariables("i j k", Peano)


def about_sums(*names, **claims):
    rules = [Rule("Z", Plus(Z(), j, j)), Rule("S", Plus(S(i), j, S(k)), [Plus(i, j, k)])]
    stated = [Theorem(name, parts[0], parts[1:]) for name, parts in claims.items()]
    return Language("sums", terms=[Z, S], relations=rules, theorems=stated).prove(*names)


def test_a_theorem_that_is_asked_for_alone_still_has_the_earlier_ones_as_lemmas():
    swapped = Plus(j, i, k), Plus(i, j, k)
    earlier = {"zero": [Plus(i, Z(), i)], "successor": [Plus(i, S(j), S(k)), Plus(i, j, k)]}
    assert said(about_sums("swapped", **earlier, swapped=swapped)) == {"swapped": "proved"}
    assert said(about_sums("swapped", swapped=swapped, **earlier)) == {"swapped": "tested"}


def test_induction_on_a_term_and_earlier_theorems_as_lemmas():
    swapped = Plus(j, i, k), Plus(i, j, k)
    proof = about_sums(
        total=[Plus(i, j, k)],
        zero=[Plus(i, Z(), i)],
        successor=[Plus(i, S(j), S(k)), Plus(i, j, k)],
        commutes=swapped,
    )
    assert proof.proved and proof["total"].statement == "i + j = k for some k"
    assert about_sums(commutes=swapped)["commutes"].verdict == "tested"
    proof = about_sums(zero=[Plus(i, Z(), i)], wrong=[Plus(i, j, i)], positive=[Plus(i, j, S(k))])
    assert list(said(proof).values()) == ["proved", "refuted", "refuted"]


def test_an_equation_reads_the_same_both_ways_and_a_slip_is_refused():
    for equation in where(k, S(j)), where(S(j), k):
        assert about_sums(positive=[equation, Plus(S(i), Z(), k)]).proved
        assert not about_sums(positive=[equation, Plus(i, Z(), k)]).proved
    for slip in where(j, k), where(k, j):
        with pytest.raises(DefinitionError, match="no premise mentions j"):
            Theorem("slip", slip, [Plus(i, i, k)])
    with pytest.raises(DefinitionError, match="both sides"):
        Theorem("slip", where(i, j))
    with pytest.raises(DefinitionError, match="would have to guess t2"):
        Theorem("guess", steps(t, substitute(t2, t, x)))


def test_counterexamples_have_contexts_too():
    closed = Theorem("closed", HasType(Context(), t, T), [HasType(G, t, T)])
    (verdict,) = verdicts(s.stlc.extend("closed", theorems=[closed]), "closed")
    assert verdict.verdict == "refuted" and ":Bool" in str(verdict.counterexample)
