"""The proofs are about the rules, so the engines that run them are held to a naive matcher."""

import re
from itertools import islice
from random import Random

import pytest
from engine_checks import check_big_step, check_small_step
from strategies import MEMORY, random_arith, random_simpl

from denote import Config, Memory, OutOfFuel, Value, arith, simpl


def any_term(random, depth):
    if depth == 0 or random.random() < 0.15:
        return random.choice([arith.TRUE, arith.FALSE, arith.ZERO, arith.ZERO, arith.WRONG])
    if random.random() < 0.3:
        return arith.If(*(any_term(random, depth - 1) for _ in range(3)))
    return random.choice([arith.Succ, arith.Pred, arith.IsZero])(any_term(random, depth - 1))


def sample_terms(random, count):
    typed = [random_arith(random, 6, random.choice("bn")) for _ in range(count // 2)]
    return typed + [any_term(random, 4) for _ in range(count // 2)]


@pytest.mark.slow
@pytest.mark.parametrize("variant", [None, "wrong", "funny1", "funny2", "branches-first"])
def test_the_books_rules(variant):
    language = arith.language(variant)
    assert language._definition.small_step.machine, "these rules should be compiled"
    for term in [*arith.terms(2), *sample_terms(Random(1), 300)]:
        check_small_step(language, term)
        check_big_step(language, term)


def pattern(random, depth, leaves):
    if depth == 0 or random.random() < 0.2:
        return random.choice(leaves)
    if random.random() < 0.3:
        return "(if {} then {} else {})".format(
            *(pattern(random, depth - 1, leaves) for _ in "123")
        )
    return f"({random.choice(['succ', 'pred', 'iszero'])} {pattern(random, depth - 1, leaves)})"


def random_congruence(random):
    """These are what the compiler makes contexts of, so they get extra weight."""
    head, arity = random.choice(
        [("succ {}", 1), ("pred {}", 1), *[("if {} then {} else {}", 3)] * 3]
    )
    parts = [
        random.choice([f"t{i}", f"t{i}", f"v{i}", "true", f"(succ t{i})"]) for i in range(arity)
    ]
    hole = random.randrange(arity)
    before, after = ([*parts[:hole], name, *parts[hole + 1 :]] for name in ("t8", "t9"))
    return f"t8 --> t9 || {head.format(*before)} --> {head.format(*after)}"


def random_rule(random, arrow):
    if arrow == "-->" and random.random() < 0.4:
        return random_congruence(random)
    constants = ["0", "true", "false", "wrong", "1"]
    kinds = ["t1", "t2", "t3", "t1", "t2", "t3", "v1", "nv1", "nv2", "badnat", "badbool"]
    left = pattern(random, random.choice([1, 1, 2]), [*kinds, *constants])
    if random.random() < 0.4:
        left = (
            f"({random.choice(['succ', 'pred', 'iszero'])} {random.choice([*kinds, *constants])})"
        )
    bound = re.findall(r"\b(?:t\d|n?v\d|bad\w+)", left)
    premises = []
    # Premises are about proper parts, so that the naive matcher ends.
    for part in (
        random.sample(bound, min(len(bound), random.choice([0, 0, 1, 2]))) if " " in left else []
    ):
        answer = random.choice(
            [f"t{len(premises) + 5}", pattern(random, 1, ["v7", "nv7", "t7", "0"])]
        )
        if arrow == "-->" and random.random() < 0.7:
            stepped = re.sub(rf"\b{part}\b", "t9", left, count=1)
            return f"{part} --> t9 || {left} --> {stepped}"
        premises.append(f"{part} {arrow} {answer}")
        bound += re.findall(r"\b(?:t\d|n?v\d)", answer)
    right = pattern(random, random.randrange(2), [*bound, *bound, *constants[:3]])
    return f"{', '.join(premises)} || {left} {arrow} {right}"


def random_language(random, arrow):
    base = arith.language(random.choice([None, None, None, "wrong", "funny2", "branches-first"]))
    names = [rule.name for rule in base.rules.concluding(arrow)]
    random.shuffle(names)
    changed = [random.choice([names.pop(), f"X-{i}"]) for i in range(random.randrange(1, 4))]
    text = "\n".join(f"{random_rule(random, arrow)} [{name}]" for name in changed)
    own = [rule for rule in arith.language(rules=text).rules if rule.name in changed]
    return base.with_rules(own, without=names[: random.randrange(3)])


def random_decisions(random):
    """Big-step rules for one constructor that part on the answers to their premises."""
    left, names = random.choice(
        [
            ("pred t1", ["B-PredZero", "B-PredSucc"]),
            ("iszero t1", ["B-IsZeroZero", "B-IsZeroSucc"]),
            ("if t1 then t2 else t3", ["B-IfTrue", "B-IfFalse"]),
        ]
    )
    parts, rules = re.findall(r"t\d", left), []
    asked = random.choice(parts)
    for number, answer in enumerate(random.sample(["0", "succ nv5", "true", "false"], 3)):
        premises, bound = [f"{asked} ⇓ {answer}"], [*parts, *re.findall(r"nv5", answer)]
        if random.random() < 0.7:
            premises.append(
                f"{random.choice(bound)} ⇓ {random.choice(['v6', 'nv6', 't6', '0', *bound])}"
            )
            bound += re.findall(r"\w+6", premises[-1]) * 3
        right = pattern(random, random.randrange(2), [*bound, "0"])
        rules.append(f"{', '.join(premises)} || {left} ⇓ {right} [X-{number}]")
    return arith.language(rules="\n".join(rules), without=names)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::denote.RuleWarning")  # Some random rules can never fire.
def test_random_step_rules():
    random, compiled = Random(2), 0
    for _ in range(200):
        language = random_language(random, "-->")
        compiled += language._definition.small_step.machine is not None
        for term in sample_terms(random, 12):
            check_small_step(language, term)
    assert 40 < compiled < 180, "both the compiler and the search should be exercised"


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::denote.RuleWarning")  # Some random rules can never fire.
def test_random_big_step_rules():
    random, compiled = Random(3), 0
    for _ in range(200):
        language = random.choice([random_decisions(random), random_language(random, "⇓")])
        compiled += language._definition.big_step.trees is not None
        for term in sample_terms(random, 12):
            check_big_step(language, term)
    assert 40 < compiled < 180, "both the compiler and the search should be exercised"


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["value", "name", "any"])
def test_simpl_less_each_rule(strategy):
    random = Random(4)
    for without in [(), *((rule.name,) for rule in simpl.language(strategy).rules)]:
        language = simpl.language(strategy, without=without)
        for _ in range(5 if without else 60):
            term = random_simpl(random)
            if not any(name.startswith("B-") for name in without):
                check_small_step(language, term, MEMORY)
            finishes = not isinstance(simpl.evaluate(term, MEMORY, fuel=150), OutOfFuel)
            if strategy != "any" and finishes and not any(n.startswith("E-") for n in without):
                check_big_step(language, term, MEMORY)


def test_a_rule_that_needs_itself_gets_its_least_fixed_point():
    language = arith.language(rules="t1 --> t2, t2 --> t3 || t1 --> t3 [E-Trans]")
    reached = {str(step.after) for step in language.successors(arith.parse("pred (pred (pred 0))"))}
    assert reached == {"pred (pred 0)", "pred 0", "0"}


def test_a_trace_is_lazy_and_ends_in_an_outcome():
    endless = simpl.trace(simpl.parse("while true do skip od"), fuel=10**12)
    assert [step.rules[0] for step in islice(endless, 3)] == ["E-While", "E-IfTrue", "E-SeqDone"]
    assert endless.outcome is None and endless.start == Config(endless.start.term, Memory())
    short = arith.trace(arith.parse("pred 0"))
    assert len(list(short)) == 1 and list(short) == [] and short.outcome == Value(arith.ZERO)
