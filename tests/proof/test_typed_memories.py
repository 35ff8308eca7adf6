"""Declared relations together with memories and with steps: proofs and counterexamples."""

import pytest
from examples import example, open_cases, theorems, verdicts
from typed_memories import (
    Bool, G, Int, Num, Plus, S, T, T1, T2, Term, Truth, Type, Unit, constructor, fresh, imp, loc,
    m, n, references, t, t1, t2, x,
)  # fmt: skip

from denote import (
    Category, Config, Context, DefinitionError, Language, Memory, Relation, Rule, RuleWarning,
    Theorem, evaluates, lookup, metavariables, operation, steps, type_safety, update, where,
)  # fmt: skip
from denote.proof.refuting.replay import Replay

i, r = imp, references
(k,) = metavariables("k", int)


def test_a_language_with_a_memory_and_types_is_proved_safe():
    proof = verdicts(imp.language, "progress", "preservation")
    assert len(proof) == 2 and proof.proved, str(proof)
    assert "m is well typed under Σ" in proof["progress"].claims[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["progress", "preservation"])
def test_references_stay_tested_since_fresh_is_not_understood(name):
    (verdict,) = verdicts(references.language, name)
    assert verdict.verdict == "tested" and "the operation fresh" in verdict.details[1]


def typing(own, name, term, type_, *given):
    return Rule(name, own.of(term, type_), given)


def allocation(after, memory, name=None):
    return Rule("E-RefV", steps(Config(r.New(r.v), m), Config(after, memory)), [
        where(loc, name or fresh(m))
    ])  # fmt: skip


@operation(Memory, "{0} without {1}")
def freed(memory, name):
    return Memory({other: it for other, it in memory._cells.items() if other != name})


SET, PUT = i.Assign(x, t), r.Assign(t1, t2)
WRITE = Config(r.Assign(r.Loc(loc), r.v), m)
SLIPS = {
    "imp assigns any type": (
        i, "preservation",
        typing(i, "T-Assign", SET, i.Cmd(), where(T, lookup(S, x)), i.of(t, T1)),
    ),
    "imp reads integers": (
        i, "preservation", typing(i, "T-Name", i.Name(x), Int(), where(T, lookup(S, x))),
    ),
    "imp reads any name": (i, "progress", typing(i, "T-Name", i.Name(x), Int())),
    "imp loops on any guard": (
        i, "preservation",
        typing(i, "T-While", i.While(t1, t2), i.Cmd(), i.of(t1, T), i.of(t2, i.Cmd())),
    ),
    "imp stores 0": (
        i, "preservation",
        Rule("E-Assign", steps(Config(i.Assign(x, i.v), m), update(m, x, Num(0)))),
    ),
    "imp stores what is no value": (
        i, "preservation", Rule("E-Assign", steps(Config(SET, m), update(m, x, t))),
    ),
    "imp reads no truth value": (
        i, "progress",
        Rule(
            "E-Name", steps(Config(i.Name(x), m), Config(Num(n), m)), [where(Num(n), lookup(m, x))]
        ),
    ),
    "imp lacks E-Assign1": (i, "progress", "E-Assign1"),
    "imp lacks E-Seq1": (i, "progress", "E-Seq1"),
    "any type is assigned": (
        r, "preservation", typing(r, "T-Assign", PUT, Unit(), r.of(t1, r.Ref(T)), r.of(t2, T1)),
    ),
    "anything is assigned to": (
        r, "progress", typing(r, "T-Assign", PUT, Unit(), r.of(t1, T1), r.of(t2, T2)),
    ),
    "a read gives a reference": (
        r, "preservation", typing(r, "T-Deref", r.Read(t), r.Ref(T), r.of(t, r.Ref(T))),
    ),
    "ref keeps the type": (r, "preservation", typing(r, "T-Ref", r.New(t), T, r.of(t, T))),
    "any location has a type": (r, "progress", typing(r, "T-Loc", r.Loc(loc), r.Ref(Int()))),
    "a new cell is not made": (r, "preservation", allocation(r.Loc(loc), m)),
    "a new cell holds 0": (r, "preservation", allocation(r.Loc(loc), update(m, loc, Num(0)))),
    "a cell is used again": (r, "preservation", allocation(r.Loc(loc), update(m, loc, r.v), "x")),
    "a write gives the value": (
        r, "preservation", Rule("E-Assign", steps(WRITE, Config(r.v, update(m, loc, r.v)))),
    ),
    "a write frees the cell": (
        r, "preservation", Rule("E-Assign", steps(WRITE, Config(r.Nothing(), freed(m, loc)))),
    ),
    "no E-Assign2": (r, "progress", "E-Assign2"),
    "no E-Deref": (r, "progress", "E-Deref"),
    "no E-Ref": (r, "progress", "E-Ref"),
}  # fmt: skip


@pytest.mark.parametrize("slip", SLIPS)
def test_a_planted_slip_has_a_small_counterexample(slip):
    own, name, change = SLIPS[slip]
    changes = {"without": [change]} if isinstance(change, str) else {"rules": [change]}
    (verdict,) = verdicts(language := own.language.with_rules(**changes), name)
    assert open_cases(language._definition, *theorems(language, name))
    assert verdict.verdict == "refuted" and len(str(verdict.counterexample)) < 45, str(verdict)


def test_a_refutation_gives_the_store_typing():
    (verdict,) = verdicts(i.language.with_rules([SLIPS["imp stores 0"][2]]), "preservation")
    assert verdict.details[0].startswith("under the store typing `")
    assert verdict.details[0].endswith("where no extension of the store typing fits the memory")


def fault(language, term):
    (theorem,) = theorems(language, "preservation")
    return theorem.fault(Replay(language._definition), Config(term, Memory()))


KNOT = constructor("Knot", Term, "knot")()
VAST = r.Arrow(r.Ref(r.Ref(Int())), r.Ref(r.Ref(Unit())))


def with_knot(*typing_rules):
    """`knot` makes a cell whose value mentions that very cell, so no search gives it a type."""
    loop = r.Abs("x", VAST.source, r.App(r.Read(r.Loc(loc)), r.Var("x")))
    tie = steps(Config(KNOT, m), Config(r.Loc(loc), update(m, loc, loop)))
    return r.language.extend(
        "knots",
        terms=[type(KNOT)],
        small_step=[Rule("E-Knot", tie, [where(loc, fresh(m))])],
        relations=[typing(r, "T-Knot", KNOT, r.Ref(VAST)), *typing_rules],
    )


def test_a_new_cell_whose_type_would_have_to_be_guessed_refutes_nothing():
    assert fault(with_knot(), KNOT) == ""


@operation(Type, "{0}[{1}]", needs="a type")
def type_at(store, name):
    return store[name] if isinstance(store.get(name), Type) else None


def test_nor_does_it_where_an_operation_reads_the_store_typing():
    own = typing(r, "T-Loc", r.Loc(loc), r.Ref(T), where(T, type_at(S, loc)))
    assert fault(with_knot(own), KNOT) == ""


def test_the_number_of_contexts_must_suit_the_language():
    Bare = constructor("Bare", Relation, "{t} :: {a}", {"t": Term, "a": Type}, gives=["a"])
    with pytest.raises(DefinitionError, match="a `Context` that types the memory"):
        i.language.extend(
            "bare", relations=[Rule("B", Bare(Num(n), Int()))], theorems=type_safety(Bare)
        )
    with pytest.raises(DefinitionError, match="one `Context` at most"):
        Language(
            "pure",
            terms=[Int, Num, Plus],
            values=i.values,
            small_step=[Rule("E", steps(Plus(t1, t2), t1))],
            relations=[Rule("T", r.HasType(G, S, Num(n), Int()))],
            theorems=type_safety(r.HasType),
        )


w = example("imp")
RUNS = evaluates(Config(w.c, w.s), w.s1)
CLAIMS = {
    "a command changes nothing": (where(w.s1, w.s), [RUNS]),
    "twice is once": (evaluates(Config(w.c, w.s1), w.s1), [RUNS]),
    "commands commute": (
        evaluates(Config(w.Seq(w.c1, w.c0), w.s), w.s1),
        [evaluates(Config(w.Seq(w.c0, w.c1), w.s), w.s1)],
    ),
    "a loop changes nothing": (where(w.s1, w.s), [evaluates(Config(w.While(w.b, w.c), w.s), w.s1)]),
    "a memory makes no difference": (
        evaluates(Config(w.a, w.s1), w.Num(w.n)),
        [evaluates(Config(w.a, w.s), w.Num(w.n))],
    ),
    "a step changes nothing": (where(w.s1, w.s), [steps(Config(w.c, w.s), Config(w.c1, w.s1))]),
    "a name keeps its value": (
        where(w.Num(w.n), lookup(w.s1, w.X)),
        [where(w.Num(w.n), lookup(w.s, w.X)), RUNS],
    ),
}


def stating(conclusion, given):
    return w.imp.extend("claim", theorems=[Theorem("claim", conclusion, given)])


def claim(conclusion, given):
    return verdicts(stating(conclusion, given), "claim")["claim"]


@pytest.mark.parametrize("name", CLAIMS)
def test_a_false_theorem_about_memories_is_refuted(name):
    verdict = claim(*CLAIMS[name])
    language = stating(*CLAIMS[name])
    assert open_cases(language._definition, *theorems(language, "claim"))
    assert verdict.verdict == "refuted" and len(str(verdict.counterexample)) < 60, str(verdict)


def test_true_theorems_about_memories_are_proved():
    def one_result(name, term, first, second):
        given = [evaluates(Config(term, w.s), it) for it in (first, second)]
        return Theorem(name, where(first, second), given)

    stated = [
        Theorem("pure", where(w.s1, w.s), [steps(Config(w.a, w.s), Config(w.a1, w.s1))]),
        one_result("numbers", w.a, w.Num(w.n), w.Num(w.n1)),
        one_result("truths", w.b, w.Truth(w.t), w.Truth(w.t1)),
        one_result("memories", w.c, w.s1, w.s2),
    ]
    proof = verdicts(w.imp.extend("claims", theorems=stated), *(it.name for it in stated))
    assert len(proof) == 4 and proof.proved, str(proof)


IsInt = constructor("IsInt", Term, "int? {term}", {"term": Term}, precedence=9)


def with_tests(second):
    def rule(name, answer, type_):
        return Rule(name, steps(IsInt(t), Truth(answer)), [i.Types(Context(), t, type_)])

    rules = [rule("E-Yes", True, Int()), rule("E-No", False, second)]
    return i.language.extend("tests", terms=[IsInt], small_step=rules)


def test_determinacy_is_refuted_where_a_step_rests_on_a_declared_relation():
    (verdict,) = verdicts(with_tests(T), "determinacy")
    assert verdict.verdict == "refuted" and str(verdict.counterexample) == "int? 0"


def test_and_is_proved_where_the_premises_exclude_each_other():
    assert verdicts(with_tests(Bool()), "determinacy").proved


def test_a_step_rule_with_a_premise_of_a_declared_relation_gets_all_its_theorems():
    Even = constructor("Even", Relation, "{term} is even", {"term": Term})
    Pair = constructor("Pair", Term, "pair {term}", {"term": Term}, precedence=9)
    Test = constructor("Test", Term, "even? {term}", {"term": Term}, precedence=9)
    values = Category(Term, "v", "a number", [Num(n)])
    language = Language(
        "evens",
        terms=[Num, Pair, Test],
        values=values,
        relations=[Rule("Num", Even(Num(n))), Rule("Two", Even(Pair(Pair(t))), [Even(t)])],
        small_step=[Rule("E-Test", steps(Test(t), Num(1)), [Even(t)])],
        big_step=[
            Rule("B-Num", evaluates(Num(n), Num(n))),
            Rule("B-Test", evaluates(Test(t), Num(1)), [Even(t)]),
        ],
    )
    proof = language.prove()
    assert len(proof) == 5 and proof.proved, str(proof)
    broken = language.with_rules([Rule("B-Test", evaluates(Test(t), Num(1)))])
    assert open_cases(broken._definition, *theorems(broken, "big-step"))


def test_a_theorem_may_leave_out_the_memory_as_a_rule_may():
    axiom = next(it for it in imp.language.rules if it.name == "E-IfTrue").conclusion
    stated = Theorem("again", steps(axiom.left.term, axiom.right.term))
    false = Theorem("other", steps(axiom.left.term, Num(0)))
    proof = imp.language.extend("stated", theorems=[stated, false]).prove("again", "other")
    assert [it.verdict for it in proof] == ["proved", "refuted"]


def test_a_theorem_whose_premise_fits_no_rule_gets_a_warning():
    stated = Theorem("absurd", where(t1, Num(77)), [steps(Config(t, m), t1)])
    with pytest.warns(RuleWarning, match="absurd claims nothing: no rule concludes"):
        imp.language.extend("stated", theorems=[stated])


def test_an_empty_context_before_a_bar_is_shown():
    class Has(Relation, notation="{names} | {store} ⊢ {term}"):
        names: Context
        store: Context
        term: Term

    assert str(Has(Context(), S, Num(1))) == "∅ | Σ ⊢ 1"


def test_an_operation_that_raises_leaves_safety_tested_and_names_the_term():
    @operation(int, "{0} << {1}")
    def shifted(left, right):
        return left << right

    rule = Rule("E-Plus", steps(Plus(Num(n), Num(k)), Num(shifted(n, k))))
    (verdict,) = imp.language.with_rules([rule]).prove("progress")
    assert verdict.verdict == "tested" and "raises ValueError" in verdict.details[0]
