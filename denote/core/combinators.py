"""The ways to combine meanings. Each passes a `Jump` on, with a note of what it had left to do."""

from collections.abc import Callable
from functools import partial
from typing import Any, Final

from denote.core.meanings import Constant, Function, Jump, Meaning, Run, wrong

_NOT_DATA: Final = frozenset({Jump, Function})


def bind(first: Meaning, rest: Callable[[Any, Any, Any], object], *calls: Meaning) -> Meaning:
    """`rest(result of first, environment, memory)`. `calls` are the meanings that `rest` runs."""
    run_first = first.run

    def run(environment: object, memory: object) -> object:
        result = run_first(environment, memory)
        if type(result) is Jump:
            return result.then(rest, environment, memory)
        return rest(result, environment, memory)

    return Meaning(run, first, *calls)


def compose(first: Meaning, second: Meaning) -> Meaning:
    """`second ∘ first`, for meanings that give memories."""
    run_first, run_second = first.run, second.run

    def run(environment: object, memory: object) -> object:
        memory = run_first(environment, memory)
        if type(memory) is Jump:
            return memory.then(_run_in, run_second, environment)
        return run_second(environment, memory)

    return Meaning(run, first, second)


def _run_in(memory: object, run: Run, environment: object) -> object:
    return run(environment, memory)


def cond(test: Meaning, if_true: Meaning, if_false: Meaning) -> Meaning:
    """One of two meanings, chosen by a third."""
    run_test, run_true, run_false = test.run, if_true.run, if_false.run

    def run(environment: object, memory: object) -> object:
        truth = run_test(environment, memory)
        if type(truth) is Jump:
            return truth.then(_choose, run_true, run_false, environment, memory)
        return run_true(environment, memory) if truth else run_false(environment, memory)

    return Meaning(run, test, if_true, if_false)


def _choose(truth: object, if_true: Run, if_false: Run, *where: object) -> object:
    return (if_true if truth else if_false)(*where)


def lift(operator: Run, left: Meaning, right: Meaning, misuse: str) -> Meaning:
    """`operator` of the results of two meanings, which are both run, from left to right.

    If either is a function, the result is `Wrong` for the reason `misuse`.
    """
    if faster := _lift_with_constant(operator, left, right, misuse):
        return Meaning(faster, left, right)
    run_left, run_right = left.run, right.run

    def run(environment: object, memory: object) -> object:
        first = run_left(environment, memory)
        if type(first) in _NOT_DATA:
            return _after_left(first, operator, misuse, run_right, environment, memory)
        second = run_right(environment, memory)
        if type(second) in _NOT_DATA:
            return _after_right(second, operator, misuse, first)
        return operator(first, second)

    return Meaning(run, left, right)


def _lift_with_constant(operator: Run, left: Meaning, right: Meaning, misuse: str) -> Run | None:
    """Most operators in a loop have a constant on one side, and that needs no call."""
    run_left, run_right = left.run, right.run
    if isinstance(right, Constant) and type(constant := right.value) not in _NOT_DATA:

        def run(environment: object, memory: object) -> object:
            first = run_left(environment, memory)
            if type(first) in _NOT_DATA:
                return _after_left(first, operator, misuse, run_right, environment, memory)
            return operator(first, constant)

    elif isinstance(left, Constant) and type(constant := left.value) not in _NOT_DATA:

        def run(environment: object, memory: object) -> object:
            second = run_right(environment, memory)
            if type(second) in _NOT_DATA:
                return _after_right(second, operator, misuse, constant)
            return operator(constant, second)

    else:
        return None
    return run


def _after_left(first: object, operator: Run, misuse: str, right: Run, *where: object) -> object:
    if type(first) is Jump:
        return first.then(_after_left, operator, misuse, right, *where)
    return _after_right(right(*where), operator, misuse, first)


def _after_right(second: object, operator: Run, misuse: str, first: object) -> object:
    if type(second) is Jump:
        return second.then(_after_right, operator, misuse, first)
    if type(first) is Function or type(second) is Function:
        return wrong(misuse)
    return operator(first, second)


def store(name: str, value: Meaning) -> Meaning:
    """The memory with the result of `value` for `name`."""
    run_value = value.run

    def run(environment: object, memory: Any) -> object:
        result = run_value(environment, memory)
        if type(result) is Jump:
            return result.then(partial(memory.set, name))
        return memory.set(name, result)

    return Meaning(run, value)
