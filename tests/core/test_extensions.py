"""A language reached by any chain of `extend` and `with_rules` is the one written out at once."""

from itertools import islice
from random import Random

import pytest

from denote import Category, Equations, Language, Node, Rule, Wrong, evaluates, metavariables, steps
from denote.proof.refuting.enumeration import Enumeration


class Exp(Node, sort=True): ...


def form(name, *fields):
    return type(name, (Exp,), {"__annotations__": dict.fromkeys(fields, Exp)})


Zero, Unit, Nil = form("Zero"), form("Unit"), form("Nil")
Id, Box, Open, Drop = form("Id", "a"), form("Box", "a"), form("Open", "a"), form("Drop", "a")
e, e_ = metavariables("e e'", Exp)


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
        equations.of(cls, *[object] * len(cls._fields))(lambda _, *parts: parts[0] if parts else "")
    return equations


def at_once(names, has_big_step, has_equations):
    def forms(v):
        return [Zero(), *(each for name in names for each in features(v)[name][1])]

    values = Category(Exp, "v", "a value", forms)
    chosen = [features(*metavariables("v", values))[name] for name in names]
    terms, _, small, big = ([each for f in chosen for each in f[i]] for i in range(4))
    terms = list(dict.fromkeys([Zero, *terms]))
    return Language(
        "l", terms=terms, values=values, small_step=small,
        big_step=big if has_big_step and big else None,
        equations=equations_for(terms) if has_equations else None,
    )  # fmt: skip


def in_turn(random, names, has_big_step, has_equations):
    values = Category(Exp, "v", "a value", [Zero()])
    language = Language("l", terms=[Zero], values=values, small_step=[])
    generations, covered = [values], set()
    for name in names:
        terms, forms, small, big = features(*metavariables("v", random.choice(generations)))[name]
        big, new = big * has_big_step, [cls for cls in (Zero, *terms) if cls not in covered]
        covered.update(new)
        more = {"terms": terms, "values": forms, "equations": has_equations and equations_for(new)}
        if random.random() < 0.5:
            language = language.extend("l", small_step=small, big_step=big, **more)
        else:
            language = language.extend("l", **more).with_rules([*big, *small])
        if random.random() < 0.3:
            language = language.with_rules(small)
        generations.append(language._definition.values)
    return language


def behaviour(language, terms):
    results = [str(language.rules), [(v.theorem, v.verdict) for v in language.prove()]]
    for term in terms:
        results += [step.after for step in language.successors(term)], language.normalize(term)
        results += [language.evaluate(term)] if language.rules.concluding("⇓") else []
        assert language.parse(str(term)) == term
    return results


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::denote.RuleWarning")
@pytest.mark.parametrize("seed", range(12))
def test_a_chain_is_the_language_written_at_once(seed):
    random = Random(seed)
    names = random.sample(["unit", "id", "box", "drop"], random.randint(2, 4))
    styles = random.random() < 0.7, random.random() < 0.4
    whole, chained = at_once(names, *styles), in_turn(random, names, *styles)
    terms = list(islice(Enumeration(whole._definition).up_to(4), 200))
    assert behaviour(chained, terms) == behaviour(whole, terms)


def test_an_equation_that_is_registered_too_late_reaches_no_variation():
    equations = equations_for([Zero, Id])
    values = Category(Exp, "v", "a value", [Zero()])
    base = Language("l", terms=[Zero, Id], values=values, small_step=[], equations=equations)
    equations.of(Id, str)(lambda *_: "late")
    assert base.with_rules([]).interpret(Id(Zero())) == base.interpret(Id(Zero())) == ""
