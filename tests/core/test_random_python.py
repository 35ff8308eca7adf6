"""On random functions, dense with control flow, what is read is what Python does."""

import operator
import os
import warnings
from contextlib import suppress
from itertools import product
from random import Random

import pytest

from denote.core.denotations.equation_trees import read_function
from denote.core.symbolic.unknowns import Raises, Symbolic, Unread, variable
from denote.core.symbolic.unknowns import Test as Fork

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
# In a form, `E` is an integer, `T` a test, `R` something to go through, and `V` a variable.
# `S` is a block, and `L` one that may leave its loop. The first two forms of each end the descent.
FORMS = {
    "V": ["x", "y"],
    "E": [
        "V", "V", "a", "b", "-1", "0", "2", "300", "(E + E)", "(E - E)", "(E * 2)", "(E // E)",
        "(E if T else E)", "(E and E)", "(E or E)", "sum(R)", "len([*R])", "max(R, default=E)",
        "next(iter(R), E)", "(lambda k=E: k + V)()", "(*R, E)[0]", "{1: E}.get(E, E)",
        "sum({k: E for k in (1, 2)}.values())", "len(set(k % 2 for k in (1, 2, 3)))",
    ],
    "T": [
        "V > 0", "a == b", "E < E <= E", "(not T)", "(T and T)", "(T or T)", "E in R", "True",
        "all(T for V in R)", "any(k > E for k in R)", "(None if T else '') is None",
    ],
    "R": [
        "(a, 1)", "[b, x]", "()", "range(2)", "(E, E)", "[E for V in R]", "(k + E for k in R if T)",
        "list(k for k in R)", "tuple(E for k in R)", "[j - k for k in R for j in R]", "twice(R)",
        "map(abs, R)", "[*R][1:]", "(k for k in (R if T else None))",
    ],
    "S": [
        "x = 3 * x + E", "y = y - E", "V, V = E, E", "V, *_ = R", "_ = R", "assert T", "S\nS",
        "if T:\n return E", "if T:\n S\nelse:\n S", "for V in R:\n L", "for k in R:\n L\n L",
        "for V in R:\n L\nelse:\n S", "for k in (0, 1):\n for j in R:\n  L\n L",
        "z = [1, 2]\nwhile z:\n z.pop()\n L",
        "try:\n S\nexcept (ArithmeticError, TypeError):\n S", "try:\n S\nfinally:\n S",
        "try:\n S\nexcept AssertionError as error:\n S\n raise\nelse:\n S",
        "with suppress(ZeroDivisionError, ValueError):\n S",
        "match E, E:\n case 0, k:\n  S\n case (int(), *_) if T:\n  S",
    ],
    "L": [
        "S", "if T:\n break", "S\nif T:\n continue\nS", "S\nbreak", "try:\n L\nfinally:\n L",
        "with suppress(AssertionError):\n L",
    ],
}  # fmt: skip
OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, "==": operator.eq, "!=": operator.ne,
    ">=": operator.ge, "neg": operator.neg, "not": operator.not_, "abs": abs, "max": max,
    "int": int,
}  # fmt: skip


def twice(numbers):
    for each in numbers:
        yield from (each, each + 1)


def written(random, form, depth):
    def part(line, at):
        symbol = line[at]
        if symbol not in FORMS or line[at + 1 : at + 2].isalpha():
            return symbol
        text = written(random, random.choice(FORMS[symbol][: None if depth > 0 else 2]), depth - 1)
        return text.replace("\n", "\n" + " " * at)

    return "\n".join(
        "".join(part(line, at) for at in range(len(line))) for line in form.split("\n")
    )


def value(unknown, inputs):
    if isinstance(unknown, tuple):
        return tuple(value(each, inputs) for each in unknown)
    if not isinstance(unknown, Symbolic):
        return unknown
    if unknown.operator in ("variable", "constant"):
        (key,) = unknown.operands
        return inputs[key] if unknown.operator == "variable" else key
    return OPERATORS[unknown.operator](*value(unknown.operands, inputs))


@pytest.mark.parametrize("half", [0, 1])
def test_random_functions_are_read_as_python_runs_them(half, monkeypatch):
    monkeypatch.setattr("denote.core.symbolic.exploring.MOST_INSTRUCTIONS", 3_000)
    read = 0
    for seed in range(half, ROUNDS, 2):
        text = written(Random(seed), "def f(a, b):\n x, y = a, 1\n S\n S\n return x, y", 3)
        with warnings.catch_warnings(action="ignore"):  # Of a `break` in a `finally`, say.
            exec(text, scope := {"suppress": suppress, "twice": twice})
        whole = read_function(scope["f"], [variable(0, int), variable(1, int)]).tree
        for inputs in product([-2, 0, 1], repeat=2):
            tree = whole
            while isinstance(tree, Fork):
                tree = tree.if_true if value(tree.condition, inputs) else tree.if_false
            if isinstance(tree, Unread):
                assert "not understood" not in tree.what, text
                continue
            try:
                real = scope["f"](*inputs)
            except Exception as error:
                real = type(error)
            found = tree.exception if isinstance(tree, Raises) else value(tree.value, inputs)
            assert found == real, f"{inputs}\n{text}"
            read += 1
    assert read > 0.8 * 9 * ROUNDS / 2
