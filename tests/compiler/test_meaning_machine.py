"""Compiled loops do what the machine does, and maps of any size do what a dict does."""

from random import Random

import pytest

from denote import Memory, Wrong, simpl, update
from denote.core.base import maps
from denote.core.denotations import meaning_machine
from denote.core.denotations.combinators import (
    apply,
    compose,
    cond,
    constant,
    fix,
    function,
    let,
    lift,
    store,
    variable,
)  # fmt: skip
from denote.core.denotations.endings import NoResult
from denote.core.denotations.meanings import IDENTITY, Function


def expression(random, depth):
    name = random.choice("xxxyyz")
    if not depth:
        return random.choice([variable(name), variable(name), constant(random.randint(0, 3))])
    a, b = expression(random, depth - 1), expression(random, random.randrange(depth))
    return random.choice([
        *[a, lift(lambda p, q: (p + q) % 7, a, b), lift(lambda p: p - 1, a)] * 3,
        lift(lambda p, q: p // q if q else Wrong("zero"), a, b),
        cond(guard(random), a, b),
        let(name, a, b, by_name=random.random() < 0.5),
        apply(function(name, a), b),
        compose(store(name, a), b),
        lift(len, IDENTITY),
    ])  # fmt: skip


def guard(random):
    test = lift(lambda p, q: p < q, expression(random, 0), expression(random, 0))
    return random.choice([*[test] * 20, constant(True), constant(1)])


def command(random, depth, loops=()):
    if not depth:
        forget = lift(lambda m: {k: v for k, v in m.items() if k != "z"}, IDENTITY)
        return random.choice(
            [*[store(random.choice("xyz"), expression(random, 2))] * 12, IDENTITY, forget, *loops]
        )
    a, b, test = command(random, depth - 1, loops), command(random, depth - 1, loops), guard(random)
    loop = fix(
        lambda again: cond(test, compose(command(random, depth - 1, [*loops, again]), again), b)
    )
    return random.choice([compose(a, b), cond(test, a, b), loop, loop, let("y", constant(1), loop)])


def outcome(seed, monkeypatch, rounds):
    monkeypatch.setattr(meaning_machine, "_ROUNDS_BEFORE_COMPILING", rounds)
    machine = meaning_machine.Machine(60)
    try:
        result = machine.run(command(Random(seed), 3), {}, Memory({"x": 0, "y": 3, "z": 5}))
    except meaning_machine.Halt as end:
        return getattr(end.ending, "reason", "no result")
    return result, machine.fuel


@pytest.mark.slow
def test_compiled_loops_give_the_machines_results_for_the_same_fuel(monkeypatch):
    kinds = set()
    for seed in range(400):
        expected = outcome(seed, monkeypatch, 10**9)
        assert outcome(seed, monkeypatch, 1 + seed % 3) == expected, seed
        kinds.add(type(expected) is str and expected[:3])
    assert len(kinds) >= 5


@pytest.mark.parametrize("period", [1, 7, 1000])
def test_a_state_that_comes_again_is_a_loop(period):
    count = store("x", lift(lambda n: (n + 1) % period, variable("x")))
    loop = fix(lambda again: compose(count, again))
    assert meaning_machine.result_of(loop, Memory({"x": 0}), 10**12) is NoResult.LOOPS


def test_states_that_only_python_calls_equal_are_no_loop():
    x = variable("x")
    is_int = lift(lambda n: type(n) is int, x)
    loop = fix(
        lambda again: cond(is_int, compose(store("x", constant(True)), again), function("y", x))
    )
    assert isinstance(meaning_machine.result_of(loop, Memory({"x": 1}), 100), Function)


def test_maps_of_any_size_keep_their_old_versions():
    random, versions = Random(0), [({}, {})]
    for index in range(3000):
        kept, model = versions[-1] if index % 50 else random.choice(versions[-20:])
        name = f"x{random.randrange(2000)}"
        versions.append((maps.updated(kept, name, index), {**model, name: index}))
    for kept, model in versions[::37]:
        assert kept == model == dict(kept) and len(kept) == len(model)
        assert kept == maps.frozen(dict(model)) != maps.updated(kept, "new", 0)
        assert kept.get("new") is None and "new" not in kept


@pytest.mark.parametrize("rounds_before", range(4))
@pytest.mark.parametrize("last", [20, 300])
def test_a_loop_whose_next_round_is_passed_by_name_ends(rounds_before, last):
    def counting(limit):
        guard = lift(lambda x: x < limit, variable("x"))
        step = store("x", lift(lambda x: x + 1, variable("x")))
        body = cond(guard, compose(step, variable("next")), IDENTITY)
        return fix(lambda again: let("next", again, body, by_name=True))

    both = compose(counting(rounds_before), counting(last))
    assert meaning_machine.result_of(both, Memory({"x": 0}), 10_000) == {"x": last}


def test_a_memory_has_one_hash_however_it_was_made():
    random, memory = Random(0), Memory()
    for _ in range(300):
        memory = update(memory, f"x{random.randrange(80)}", simpl.Num(random.randrange(3)))
        assert hash(memory) == hash(Memory(dict(memory)))
