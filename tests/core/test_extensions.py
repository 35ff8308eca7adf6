"""A language reached by any chain of `extend` and `with_rules` is the one written out at once."""

from itertools import islice
from random import Random

import pytest
from examples import theorems, verdicts

from denote import (
    Category,
    Config,
    Equations,
    Language,
    Memory,
    NeverStuck,
    Node,
    Relation,
    Rule,
    Rules,
    Theorem,
    Wrong,
    WrongWhenStuck,
    arith,
    evaluates,
    metavariables,
    simpl,
    steps,
    update,
    where,
)  # fmt: skip
from denote.meanings import Meaning, constant
from denote.proof.refuting.generating.enumeration import Enumeration


class Exp(Node, sort=True): ...


def form(name, *fields):
    return type(name, (Exp,), {"__annotations__": dict.fromkeys(fields, Exp)})


Zero, Unit, Nil = form("Zero"), form("Unit"), form("Nil")
Id, Box, Open, Drop = form("Id", "a"), form("Box", "a"), form("Open", "a"), form("Drop", "a")
e, e_ = metavariables("e e'", Exp)


class Type(Node, sort=True): ...


class Plain(Type): ...


class Boxed(Type): ...


class HasType(Relation, notation="{term} : {type}", gives=["type"]):
    term: Exp
    type: Type


class Unwraps(Relation, notation="{term} unwraps {inner}", gives=["inner"]):
    term: Exp
    inner: Exp


def claims(v, names):
    """Relations and theorems, for some category of values. The types are never listed."""
    wrapped = Category(Exp, "w", "a wrapped value", [Id(v)])
    known = {
        "zero": (
            [Rule("T-Zero", HasType(Zero(), Plain()))],
            [Theorem("canonical-forms", where(v, Zero()), [HasType(v, Plain())])],
        ),
        "unit": ([Rule("T-Unit", HasType(Unit(), Plain()))], []),
        "id": (
            [Rule("U-Id", Unwraps(Id(e), e))],
            [NeverStuck("wrapped", "", wrapped), Theorem("only-zero", steps(Id(v), Zero()))],
        ),
        "box": ([Rule("T-Box", HasType(Box(v), Boxed()))], []),
        "drop": ([], []),
    }
    relations, theorems = ([it for name in names for it in known[name][i]] for i in (0, 1))
    return {"relations": relations, "theorems": theorems}


def inside(cls):
    return Rule(f"E-{cls.__name__}", steps(cls(e), cls(e_)), [steps(e, e_)])


def features(v):
    """Terms, value forms, step rules and big-step rules, written for some category of values."""
    (boxed,) = metavariables("b", Category(Exp, "b", "a box", [Box(v)]))
    (like,) = metavariables("l", Category(Exp, "l", "a value or nil", [v.category, Nil()]))
    return {
        "unit": ([Unit], [Unit()], [], []),
        "id": (
            [Id], [], [Rule("E-IdValue", steps(Id(v), v)), inside(Id)],
            [Rule("B-Id", evaluates(Id(e), v), [evaluates(e, v)])],
        ),
        "box": (
            [Box, Open, Nil], [Box(like)],
            [inside(Box), Rule("E-Opened", steps(Open(boxed), Zero())), inside(Open)],
            [Rule("B-Box", evaluates(Box(e), Box(v)), [evaluates(e, v)])],
        ),
        "drop": (
            [Drop, Nil], [], [Rule("E-Dropped", steps(Drop(like), Zero()))],
            [Rule("B-Value", evaluates(v, v))],
        ),
    }  # fmt: skip


def equations_for(terms):
    equations = Equations(str, Wrong)
    for cls in terms:
        if cls is Unit:
            equations.of(Unit)(lambda _: "unit")
            continue
        equations.of(cls, *[object] * len(cls._fields))(lambda _, *parts: parts[0] if parts else "")
    return equations


def at_once(names, has_big_step, has_equations):
    def forms(v):
        return [Zero(), *(each for name in names for each in features(v)[name][1])]

    values = Category(Exp, "v", "a value", forms)
    chosen = [features(*metavariables("v", values))[name] for name in names]
    terms, _, small, big = ([each for f in chosen for each in f[i]] for i in range(4))
    terms = list(dict.fromkeys([Zero, *terms]))
    (v,) = metavariables("v", values)
    return v, Language(
        "l", terms=terms, values=values, small_step=small, **claims(v, ["zero", *names]),
        big_step=big if has_big_step and big else None,
        equations=equations_for(terms) if has_equations else None,
    )  # fmt: skip


def in_turn(random, names, has_big_step, has_equations):
    values = Category(Exp, "v", "a value", [Zero()])
    first = claims(*metavariables("v", values), ["zero"])
    language = Language("l", terms=[Zero], values=values, small_step=[], **first)
    generations, covered = [values], set()
    for name in names:
        (v,) = metavariables("v", random.choice(generations))
        terms, forms, small, big = features(v)[name]
        big, new = big * has_big_step, [cls for cls in (Zero, *terms) if cls not in covered]
        covered.update(new)
        more = {"terms": terms, "values": forms, "equations": has_equations and equations_for(new)}
        more |= claims(v, [name])
        if random.random() < 0.5:
            language = language.extend("l", small_step=small, big_step=big, **more)
        else:
            language = language.extend("l", **more).with_rules([*big, *small])
        if random.random() < 0.3:
            language = language.with_rules(small)
        generations.append(language._definition.values)
    return *metavariables("v", values), language


def behaviour(v, language, terms):
    """`v` is a metavariable for values, which may have been made before most of them."""
    verdicts = [(it.theorem, it.statement, it.verdict) for it in language.prove()]
    results = [str(language.rules), verdicts, {*language._definition.terms}]
    if language._definition.equations:
        results += [language.equivalent(it, Zero()).verdict for it in (v, "v")]
    if Id in language._definition.terms:
        results += [type(language.derive(Unwraps(Id(term), v))) for term in terms]
    for term in terms:
        results += [step.after for step in language.successors(term)], language.normalize(term)
        results += [language.evaluate(term)] if language.rules.concluding("⇓") else []
        assert language.parse(str(term)) == term
    return results


@pytest.mark.filterwarnings("ignore::denote.RuleWarning")
@pytest.mark.parametrize(
    "seed", [pytest.param(it, marks=[pytest.mark.slow] * (it > 1)) for it in range(12)]
)
def test_a_chain_is_the_language_written_at_once(seed):
    random = Random(seed)
    names = random.sample(["unit", "id", "box", "drop"], random.randint(2, 4))
    styles = random.random() < 0.7, random.random() < 0.4
    whole, chained = at_once(names, *styles), in_turn(random, names, *styles)
    terms = list(islice(Enumeration(whole[1]._definition).up_to(4, Exp), 200))
    assert behaviour(*chained, terms) == behaviour(*whole, terms)


def test_an_equation_that_is_registered_too_late_reaches_no_variation():
    equations = equations_for([Zero, Id])
    values = Category(Exp, "v", "a value", [Zero()])
    base = Language("l", terms=[Zero, Id], values=values, small_step=[], equations=equations)
    equations.of(Id, str)(lambda *_: "late")
    assert base.with_rules([]).interpret(Id(Zero())) == base.interpret(Id(Zero())) == ""


def test_a_theorem_and_a_law_are_about_the_new_values_too():
    values = Category(Exp, "v", "a value", [Zero()])
    (v,) = metavariables("v", values)
    base = Language(
        "l", terms=[Zero], values=values, equations=equations_for([Zero]), **claims(v, ["zero"])
    )
    more = base.extend(
        "m", terms=[Unit], values=[Unit()], equations=equations_for([Unit]), **claims(v, ["unit"])
    )
    for language, verdict in (base, "proved"), (more, "refuted"):
        assert language.prove()["canonical-forms"].verdict == verdict
        assert language.equivalent(v, Zero()).verdict == verdict


def test_an_extension_may_state_again_what_it_does_not_inherit():
    class Same(arith.Term, notation="same {operand}"):
        operand: arith.Term

    equations = Equations()
    equations.of(Same, object)(lambda _, it: it)
    more = arith.language().extend("more", terms=[Same], equations=equations)
    assert [it.id for it in theorems(more, "wrong")] == []
    errors = [it for it in arith.language("wrong").rules if it not in arith.language().rules]
    again = WrongWhenStuck("wrong", "", arith.WRONG, Rules(*errors))
    stated = arith.language().extend("more", terms=[Same], equations=equations, theorems=[again])
    assert str(verdicts(stated, "wrong")["wrong"].counterexample).startswith("same")


def test_an_extension_may_bring_the_memory():
    values, (m,) = Category(Exp, "v", "a value", [Zero()]), metavariables("m", Memory)
    pure = [Rule("E-Id", steps(Id(e), e))]
    writes = [Rule("E-Drop", steps(Config(Drop(e), m), Config(e, update(m, "x", Zero()))))]
    base = Language("l", terms=[Zero, Id], values=values, small_step=pure)
    whole = Language("l", terms=[Zero, Id, Drop], values=values, small_step=pure + writes)
    assert base.extend("l", terms=[Drop], small_step=writes).rules == whole.rules


class Nothing(simpl.Expression, notation="nothing"): ...


def test_simpls_rules_range_over_a_new_value():
    equations = Equations(Meaning)
    equations.of(Nothing)(lambda _: constant("nothing"))
    rule = Rule("B-Nothing", evaluates(Nothing(), Nothing()))
    more = simpl.language().extend(
        "more", terms=[Nothing], values=[Nothing()], big_step=[rule], equations=equations
    )
    found = more.compare(more.parse("x := let y = nothing in y"))
    assert (found.verdict, found.small.value) == ("agree", {"x": Nothing()})
    assert Nothing() not in simpl.EXPRESSION_VALUES and simpl.TRUE not in simpl.EXPRESSION_VALUES
