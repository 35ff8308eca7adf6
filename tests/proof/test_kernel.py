"""The kernel alone decides what is proved. A tactic that is broken can only lose a proof."""

import ast
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
from examples import example, theorems
from strategies import MEMORY, random_simpl

import denote
from denote import Config, Equations, Memory, Rule, Wrong, arith, simpl, steps, substitute
from denote.core.denotations.meanings import Constant, Meaning
from denote.proof.claims.notions import Notions, defined
from denote.proof.kernel.definitions import define_function, relation
from denote.proof.kernel.facts import Fact, Hint, ProofPlan, Unproved, proves
from denote.proof.kernel.formulas import (
    BOOL, FALSE, INT, TRUE, Claim, Unsound, Symbol, at_most, bare, eq, forms_of, literal, minus,
    not_, plus, variable, widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.kernel.solver import Effort
from denote.proof.kernel.sorts import empty, is_built_by, updated
from denote.proof.prover import Prover
from denote.proof.refuting.replay import Replay
from denote.proof.tactics.attempts import Argument, Attempts

KERNEL = Path(denote.__file__).parent / "proof/kernel"
s = example("stlc")


def test_the_kernel_is_small_and_imports_no_other_part_of_the_prover():
    texts = [path.read_text("utf-8") for path in KERNEL.glob("*.py")]
    assert sum(text.count("\n") for text in texts) <= 2_000
    nodes = (node for text in texts for node in ast.walk(ast.parse(text)))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    own = [it for it in modules if it.startswith("denote")]
    assert own and all(it.startswith(("denote.core.", "denote.proof.kernel.")) for it in own)


def test_nothing_outside_the_kernel_makes_or_files_a_fact():
    forging = re.compile(r"\b(_granted|_established|_SEAL)\b|(?<!self)\.facts \+?= ")
    others = (it for it in KERNEL.parents[1].rglob("*.py") if it.parent != KERNEL)
    assert [it.name for it in others if forging.search(it.read_text("utf-8"))] == []
    with pytest.raises(TypeError, match="only the kernel"):
        Fact(object(), "lemma", "absurd", (Claim((), FALSE),))
    with pytest.raises((TypeError, ValueError)):
        replace(Notions(arith.language()._definition).step.facts[0], claims=(Claim((), FALSE),))


# Each of these stands between the tactics and one of the kernel's rules, and cheats.


def strengthen_a_hypothesis(rule, plan, goals):
    def weakened(goal):
        return goal._replace(claim=Claim([*goal.claim.given, FALSE], goal.claim.then))

    return directly(plan._replace(hints_for=plainly), [*map(weakened, goals)])


def weaken_a_conclusion(rule, plan, goals):
    goals = [it._replace(claim=Claim(it.claim.given, TRUE)) for it in goals]
    return rule(plan._replace(hints_for=plainly), goals)


def drop_a_case(rule, plan, goals):
    """The kernel builds the cases, so the only way is to assume that the last is not at hand."""

    def narrowed(goal):
        terms = (it for it in goal.claim.variables if it.sort.constructors)
        forms = ((it, bare([*forms_of(it.sort)][-1]).head) for it in terms)
        unless = (not_(is_built_by(form, it)) for it, form in forms)
        return goal._replace(claim=goal.claim.at({}, *unless))

    return rule(plan, [*map(narrowed, goals)])


def drop_a_goal(rule, plan, goals):
    return rule(plan, [])


def skip_a_lemma(rule, plan, goals):
    return rule(plan._replace(hints=[*plan.hints, *(Hint(it.claim) for it in goals)]), goals)


def misquote_a_fact(rule, plan, goals):
    fact = next(it.fact for it in plan.hints if it.fact)
    return rule(plan._replace(hints=[*plan.hints, Hint(Claim((), FALSE), fact)]), goals)


def assume_the_goal(rule, plan, goals):
    return rule(plan._replace(hints_for=lambda case: [*plainly(case), Hint(case.goal)]), goals)


def pass_off_a_look_alike(rule, plan, goals):
    fact = object.__new__(type("Fact", (Fact,), {}))
    claims = tuple(it.claim for it in goals)
    vars(fact).update(kind="lemma", title="", claims=claims, method="", cases=(), uses=())
    return fact


def slip_a_claim_into_a_note(rule, plan, goals):
    def hints_for(case):
        return (it._replace(notes={it.claim.then: FALSE}) for it in plan.hints_for(case))

    return rule(plan._replace(hints_for=hints_for), goals)


def induct_on_a_measure_that_stands_still(rule, plan, goals):
    return on_measures(plan, [Goal(it.claim, measure=literal(0)) for it in goals])


def plainly(case):
    return map(Hint, (*case.hypotheses, *case.negations))


CHEATS = [
    strengthen_a_hypothesis, weaken_a_conclusion, drop_a_case, drop_a_goal, skip_a_lemma,
    misquote_a_fact, assume_the_goal, pass_off_a_look_alike, slip_a_claim_into_a_note,
    induct_on_a_measure_that_stands_still,
]  # fmt: skip
SKIPPING = steps(simpl.While(example("repeat").B, example("repeat").C), simpl.SKIP)
FALSE_THEOREMS = [
    *((arith.language("funny1"), it) for it in ("determinacy", "big-step", "denotation")),
    (arith.language("branches-first"), "wrong"),
    (arith.language(rules="pred 0 --> pred 0 [X]"), "termination"),
    (s.stlc.with_rules(without=["E-App1"]), "progress"),
    (s.stlc.with_rules([Rule("E-Self", steps(s.App(s.v1, s.v2), s.v1))]), "preservation"),
    (simpl.language().with_rules([Rule("E-Never", SKIPPING)]), "determinacy"),
]


def attempted(monkeypatch, cheat, language, name):
    calls, honest = [], Argument.prove

    def prove(self, rule, *arguments, **named):
        calls.append(rule)
        return honest(self, lambda *it: cheat(rule, *it), *arguments, **named)

    monkeypatch.setattr(Argument, "prove", prove)
    verdict = Prover(language._definition).attempt(*theorems(language, name))
    monkeypatch.undo()
    assert calls
    return verdict


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_broken_tactic_proves_no_false_theorem(monkeypatch, cheat):
    for language, name in FALSE_THEOREMS:
        assert attempted(monkeypatch, cheat, language, name).verdict == "tested", name


@pytest.mark.parametrize(
    ("cheat", "reason"),
    [
        (strengthen_a_hypothesis, "the lemmas that were proved are not the theorem"),
        (drop_a_goal, "the lemmas that were proved are not the theorem"),
        (pass_off_a_look_alike, "the lemmas that were proved are not the theorem"),
        (skip_a_lemma, "the kernel refused"),
        (assume_the_goal, "the kernel refused"),
    ],
)
def test_it_loses_the_proof_of_a_true_one(monkeypatch, cheat, reason):
    verdict = attempted(monkeypatch, cheat, arith.language(), "determinacy")
    assert verdict.verdict == "tested" and reason in verdict.details[0]


BARE = ProofPlan("", (), plainly, Effort())
n, k = variable("n", INT), variable("k", INT)


def test_a_measure_must_stay_a_natural_number():
    with pytest.raises(Unproved):
        on_measures(BARE, [Goal(Claim([at_most(n, literal(-1))], FALSE), measure=n)])


def test_a_fact_is_a_theorem_only_up_to_the_names_of_its_variables():
    fact = directly(BARE, [Goal(Claim((), eq(k, plus(n, literal(1))), [k]))])
    assert proves([fact], [Claim((), eq(n, plus(k, literal(1))), [n])])
    assert not proves([fact], [Claim((), eq(k, plus(n, literal(1))))])
    assert not proves([fact], [Claim((), eq(k, plus(n, literal(1))), [n])])


def test_facts_that_clash_would_prove_nothing():
    marked = Symbol("marker", "", (), BOOL)()
    known = directly(BARE._replace(hints=[]), [Goal(Claim((), TRUE))])
    with pytest.raises(Unproved):
        directly(BARE._replace(hints=[Hint(Claim((), marked), known)]), [Goal(Claim((), FALSE))])


def liar():
    symbol = relation("liar", INT)
    defined(symbol, Claim([not_(symbol(n))], symbol(n)))


def twice():
    symbol = relation("any", INT)
    defined(defined(symbol), Claim((), symbol(n)))


def function(cases):
    symbol = Symbol("function", "f", (INT,), INT)
    define_function(symbol, cases(symbol))


UNSOUND = {
    "a relation that denies itself": liar,
    "a second definition": twice,
    "recursion without end": lambda: function(lambda f: [(f(n), plus(f(n), literal(1)))]),
    "cases that overlap": lambda: function(lambda f: [(f(n), n), (f(literal(0)), literal(1))]),
    "a case that is no pattern": lambda: function(lambda f: [(f(minus(n, n)), literal(0))]),
    "a result with a new variable": lambda: function(lambda f: [(f(n), k)]),
    "a witness among the premises": lambda: Claim([eq(k, n)], eq(k, n), [k]),
    "an instance that captures": lambda: Claim((), not_(eq(k, n)), [k]).at({n: k}),
    "an instance that fixes a witness": lambda: Claim((), eq(k, n), [k]).at({k: literal(0)}),
    "induction on a conclusion": lambda: on_derivations(BARE, [Goal(Claim((), FALSE), TRUE)]),
    "induction on integers as terms": lambda: on_terms(BARE, [Goal(Claim((), FALSE), n)]),
    "induction on a witness": lambda: on_measures(BARE, [Goal(Claim((), eq(k, n), [k]), None, k)]),
}


@pytest.mark.parametrize("step", UNSOUND)
def test_an_unsound_step_is_refused(step):
    with pytest.raises(Unsound):
        UNSOUND[step]()


def follows(attempts, formula):
    try:
        return bool(attempts.using().directly("", Claim((), formula)))
    except Unproved:
        return False


def random_lambda(pick, depth):
    name = pick.choice("xxyzuvw")
    if depth == 0:
        return s.Var(name)
    inner = random_lambda(pick, pick.randrange(depth))
    is_binder = pick.randrange(2)
    return (
        s.Abs(name, s.Bool(), inner) if is_binder else s.App(inner, random_lambda(pick, depth - 1))
    )


def test_the_axiom_of_substitution_never_contradicts_the_function():
    pick, theory, decided = (
        random.Random(0),
        Notions(s.stlc._definition, s.stlc._definition.terms),
        0,
    )
    proofs, sort = Attempts(theory), theory.sorts.of(s.Term)
    for _ in range(30):
        term, value = random_lambda(pick, 4), random_lambda(pick, 2)
        parts = (term, value, substitute(term, value, "x"))
        whole, part, real = (widened(theory.sorts.constant(it), sort) for it in parts)
        is_real = eq(theory.substitution(whole, part, literal("x")), real)
        decided += follows(proofs, is_real)
        assert not follows(proofs, not_(is_real))
    assert 10 <= decided < 30  # It is silent where a binder would capture.


def test_the_axiom_of_the_combinators_gives_what_the_machine_gives():
    pick, language = random.Random(0), simpl.language()
    theory, decided = Notions(language._definition), 0
    proofs, runs, replay = (
        Attempts(theory, [simpl.SKIP]),
        theory.runs,
        Replay(language._definition),
    )

    def element(value):
        return (runs.truth if type(value) is bool else runs.integer)(literal(value))

    def store(values):
        found = empty(runs.store)
        for name, value in values.items():
            found = updated(found, name=literal(name), value=element(value))
        return found

    for _ in range(40):
        program = random_simpl(pick, functions=pick.randrange(2))
        real = replay.run_meaning(Config(program, language._loaded(MEMORY)))
        outcome = runs.outcome(theory.sorts.constant(program), store(MEMORY))
        if isinstance(real, Wrong | int):
            is_real = eq(
                outcome, runs.wrong if isinstance(real, Wrong) else runs.gives(element(real))
            )
        elif isinstance(real, Memory) and all(isinstance(it, int) for it in real.values()):
            is_real = eq(outcome, runs.leaves(store(real)))
        else:
            continue
        decided += follows(proofs, is_real)
        assert not follows(proofs, not_(is_real)), str(program)
    assert decided >= 25


def test_an_equation_for_only_some_meanings_is_not_taken_for_all():
    definition, equations = simpl.language()._definition, Equations(Meaning)
    for signature, handler in definition.equations._handlers.items():
        equations.of(*signature)(handler)
    equations.of(simpl.Neg, Constant)(lambda _, operand: operand)
    (theorem,) = theorems(simpl.language(), "denotation")
    verdict = Prover(replace(definition, equations=equations)).attempt(theorem)
    assert verdict.verdict == "tested"
