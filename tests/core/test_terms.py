import copy
import pickle
import sys

import pytest

from denote import DenoteError, LimitError, Memory, Stuck, Value, arith, simpl
from denote.arith import FALSE, TRUE, ZERO, Bool, If, IsZero, Nat, Pred, Succ, Wrong

DEPTH = 100_000


def test_terms_are_values():
    term = If(IsZero(ZERO), Succ(ZERO), Pred(FALSE))
    same = If(guard=IsZero(ZERO), then=Succ(ZERO), otherwise=Pred(FALSE))
    assert term == same and hash(term) == hash(same) and term != If(TRUE, Succ(ZERO), Pred(FALSE))
    assert pickle.loads(pickle.dumps(term)) == term == copy.deepcopy(term)
    assert pickle.loads(pickle.dumps(ZERO)) is ZERO
    assert eval(repr(term), vars(arith)) == term
    assert Succ(ZERO) != Pred(ZERO) and ZERO != 0
    assert simpl.Num(1) != simpl.Truth(True)


@pytest.mark.parametrize("attribute", ["operand", "another"])
def test_terms_are_immutable(attribute):
    with pytest.raises(AttributeError):
        setattr(Succ(ZERO), attribute, TRUE)


def test_terms_work_with_match():
    match arith.parse("if true then succ 0 else 0"):
        case If(arith.TRUE, Succ(inner), otherwise=last):
            assert (inner, last) == (ZERO, ZERO)
        case _:
            pytest.fail("no match")


@pytest.mark.parametrize(
    "build",
    [
        lambda: Succ(1),
        lambda: Pred("0"),
        lambda: If(TRUE, ZERO, None),
        lambda: Succ(simpl.Num(1)),
        lambda: arith.Term(),
        lambda: simpl.Num(True),
        lambda: simpl.Op("/", simpl.Num(1), simpl.Num(1)),
        lambda: simpl.Assign("x", simpl.TRUE),
        lambda: simpl.Ident("while"),
        lambda: simpl.Fun("two words", simpl.Num(1)),
        lambda: Nat(-1),
        lambda: Nat(True),
        lambda: Bool(1),
        lambda: arith.evaluate("succ 0"),
        lambda: arith.evaluate(ZERO, fuel=-1),
        lambda: arith.size(3),
        lambda: arith.terms(-1),
        lambda: arith.parse(b"0"),
        lambda: arith.language("funny3"),
        lambda: simpl.evaluate(ZERO),
        lambda: simpl.substitute(simpl.SKIP, simpl.Num(1), "x"),
        lambda: simpl.alpha_equivalent("x", "x"),
        lambda: simpl.evaluate(simpl.SKIP, {"x": 1.5}),
        lambda: simpl.evaluate(simpl.SKIP, {"x": True}),
        lambda: simpl.evaluate(simpl.SKIP, {"x": simpl.Ident("y")}),
        lambda: simpl.evaluate(simpl.SKIP, {3: 1}),
        lambda: simpl.interpret(simpl.SKIP)([1]),
        lambda: simpl.evaluate(simpl.SKIP, strategy="need"),
        lambda: simpl.evaluate(simpl.SKIP, strategy="any"),
    ],
)
def test_bad_arguments_are_refused_at_once(build):
    with pytest.raises(DenoteError):
        build()


def test_the_domains_are_apart():
    assert len({Nat(1), Bool(True), Nat(0), Bool(False), Wrong(), Wrong()}) == 5
    assert [pickle.loads(pickle.dumps(each)) for each in (Nat(1), Wrong())] == [Nat(1), Wrong()]


def test_a_memory_is_an_immutable_mapping():
    memory = simpl.evaluate(simpl.parse("y := 2"), {"x": 7}).value
    assert memory == {"x": 7, "y": 2} == Memory({"y": 2, "x": 7})
    assert hash(memory) == hash(Memory({"y": 2, "x": 7}))
    assert pickle.loads(pickle.dumps(memory)) == memory and str(memory) == "{x -> 7, y -> 2}"
    with pytest.raises(TypeError):
        memory["x"] = 1


@pytest.mark.slow
def test_shared_parts_are_visited_once():
    def tower():
        term = TRUE
        for _ in range(200):
            term = If(term, term, term)
        return term

    assert tower() == pickle.loads(pickle.dumps(tower())) and hash(tower()) == hash(tower())
    assert arith.interpret(tower()) == Bool(True) and arith.depth(tower()) == 201
    with pytest.raises(LimitError, match="too long to print"):
        str(tower())


DEEP = {
    "chain": ("pred (succ (" * (DEPTH // 2) + "0" + "))" * (DEPTH // 2), Nat(0), DEPTH // 2),
    "countdown": ("pred " * DEPTH + str(DEPTH + 3), Nat(3), DEPTH),
    "guards": ("if " * DEPTH + "true" + " then true else 0" * DEPTH, Bool(True), DEPTH),
    "stuck": ("succ " * DEPTH + "true", Wrong(), 0),
}


@pytest.mark.slow
@pytest.mark.parametrize("shape", DEEP)
def test_nothing_recurses_on_depth(shape):
    limit = sys.getrecursionlimit()
    text, meaning, steps = DEEP[shape]
    term = arith.parse(text)
    again = pickle.loads(pickle.dumps(term))
    assert again == term and hash(again) == hash(term) and len(repr(term)) > DEPTH
    assert len(str(term)) > DEPTH < arith.depth(term) <= arith.size(term)
    comparison = arith.compare(term)
    assert comparison.agree and comparison.small.steps == steps
    assert arith.interpret(term) == meaning and sum(1 for _ in arith.trace(term)) == steps
    if isinstance(comparison.small, Stuck):
        assert all("`succ true`" in each.reason for each in (comparison.small, comparison.big))
    assert sys.getrecursionlimit() == limit


@pytest.mark.slow
def test_deep_derivations():
    term = arith.parse("pred " * 20_000 + "0")
    for tree in arith.derive(term), arith.step(term).derivation:
        assert sum(1 for _ in tree.walk()) >= 20_000
        assert pickle.loads(pickle.dumps(tree)) == tree
    assert arith.parse(str(term)) == term


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["wrong", "funny1", "funny2", "branches-first"])
def test_variants_keep_their_context_too(variant):
    term = arith.parse("if true then " * 20_000 + "pred 1" + " else 0" * 20_000)
    assert arith.language(variant).normalize(term) == Value(ZERO)
