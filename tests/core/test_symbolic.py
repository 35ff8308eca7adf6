"""The reading of Python: what is understood gives Python's own results, and the rest is refused."""

import dataclasses
import functools
import math
import operator
import sys
from builtins import type as kind_of
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import product
from typing import NamedTuple

import pytest

from denote import Category, Node, Wrong, operation
from denote.core.denotations.equation_trees import read_function
from denote.core.symbolic.unknowns import (
    Instance,
    Raises,
    Result,
    Symbolic,
    Unread,
    leaves,
    variable,
)
from denote.core.symbolic.unknowns import Test as Fork
from denote.proof.kernel.formulas import literal
from denote.proof.kernel.readings import believed, formula
from denote.proof.models.confirmation import Confirmer
from denote.proof.models.finder import ModelFinder


class Exp(Node, sort=True): ...


class Nil(Exp): ...


class Num(Exp):
    value: int


@dataclass(frozen=True, order=True)
class Byte:
    value: int
    note: str = field(default="", compare=False)

    def __post_init__(self):
        if self.value < -100:
            raise ValueError(f"{self.value} is too small")

    @property
    def is_full(self):
        return self.value == 3

    @functools.cached_property
    def double(self):
        return 2 * self.value

    @classmethod
    def of(cls, n):
        return cls(n % 4)

    def __add__(self, other):
        return Byte(self.value + other.value) if isinstance(other, Byte) else NotImplemented

    def __radd__(self, other):
        return Byte(self.value + other)

    def __neg__(self):
        return Byte(-self.value)

    def __bool__(self):
        return self.value > 0


@dataclass(frozen=True)
class Row(Byte):
    def __post_init__(self):
        super().__post_init__()

    def __len__(self):
        return 2

    def __iter__(self):
        yield from (self.value, 1)

    def __getitem__(self, index):
        return self.value + index

    def __contains__(self, n):
        return n == self.value


def listing(a, b):
    row = [0] * 2
    row[0] += a
    row = [*row, b].copy()
    row.sort(key=lambda n: (-n, 0))
    table = dict(zip("ab", row, strict=False), c=row.count(0))
    table.update(b=operator.iadd(row[2], 1))
    return sum(table.values()) + globals()["TRIPLE"](a)


class Point(NamedTuple):
    x: int
    y: int = 1


class Sign(Enum):
    DOWN, UP = -1, 1


class Scale:
    def __init__(self, factor):
        self.factor = factor

    def __call__(self, n):
        return self.factor * n


FULL, LARGEST, TABLE, TRIPLE = Byte(3), Num(3), {3: 30, -2: 20}, Scale(3)
TOP = Category(Exp, "top", "the largest", [LARGEST])


@operation(int, "{0} + {1}")
def plus(a, b=1, *, c=0):
    return a + b + c


def passing_on(function):
    @functools.wraps(function)
    def wrapper(*arguments, **named):
        return function(*arguments, **named) + 1

    return wrapper


@passing_on
def decorated(a, b):
    return a - b


def matching(a, b):
    match Byte(a), (b, b > 0):
        case Byte(0), _:
            return 1
        case Byte(value=3 | -7), [int(n), True]:
            return n
        case (Byte(n), (k, *_)) if n < k:
            return k - n
        case Wrong() | None:
            return 2
    return 3


# Compiled apart, since pytest rewrites each `assert` in this file.
exec("def is_not_one(n):\n    assert n != 1, 'it is one'", ASSERTING := {})


def catching(a, b):
    try:
        try:
            quotient = a // b
        except (KeyError, ZeroDivisionError) as _error:
            if a > 0:
                raise
            return -1
        else:
            ASSERTING["is_not_one"](quotient)
        finally:
            a += 1
    except AssertionError:
        return a
    return quotient


def suppressing(a, b):
    with suppress(ZeroDivisionError):
        return a % b
    return 9


def looping(a, b):
    total, seen = 0, []
    for index, each in enumerate([a, b, a + b], 1):
        if each == 0:
            continue
        if each < -5:
            break
        total += index * each
        seen.append(total)
    else:
        total -= 1
    while len(seen) > 1:
        total += seen.pop()
    return total


def nesting(a, b):
    for _ in (1,):
        for k in (0, 1):
            for _ in (0,):
                pass
            if k == 1 and a == 3:
                b = 7
        break
    return b


def closing(a, b):
    count = 0

    def add(n, times=b):
        nonlocal count
        count += n * times

    add(a)
    add(b, times=2)
    return count


def generating(a, b):
    def parts():
        yield a
        if b:
            yield a // b

    first, *rest = parts()
    return first + sum(rest)


def tabling(a, b):
    table = {"a": a, **{"b": b}}
    table["c"] = a * b
    return sum(v for k, v in table.items() if k != "b") + plus(*[a], **{"c": table.get("d", 4)})


def importing(a, b):
    from operator import sub

    return sub(a, b)


def recursing(a, b, depth=3):
    return b if depth == 0 or a <= 0 else recursing(a - 1, b * 2, depth - 1)


def abandoning(a, b):
    dropped = []

    def parts():
        try:
            yield a
        finally:
            dropped.append(b)

    return next(parts()) + len(dropped)


class Mortal:
    def __init__(self, log):
        self.log = log

    def __del__(self):
        self.log.append(1)


def burying(a, _):
    Mortal(log := [])
    return a + len(log)


def spelling(a, _):
    with suppress(ValueError):
        return int(isinstance(Wrong(f"{a} is odd"), Wrong))
    return 0


UNDERSTOOD = [
    lambda a, b: type(a) is int and type(a < b) is not int,
    lambda a, _: kind_of(a) is int,
    lambda a, b: next(map(type, [a == b])) is bool,
    *(getattr(operator, name) for name in "add sub mul floordiv mod lt le gt ge eq ne".split()),  # noqa: SIM905
    *(max, min, matching, catching, suppressing, looping, closing, generating, tabling),
    lambda a, b: len(Row(a * 20)) + sum(Row(a)) + Row(a)[b] + (b in Row(a)),
    *(nesting, listing, importing, recursing, decorated, plus, functools.partial(plus, c=2)),
    lambda a, b: max(abs(a), -b, 1) + (7 - a) * (20 // b) - 9 % b + bool(a) + (+b) + a // -2,
    lambda a, b: a**2 - pow(b, 3) + divmod(a, 3)[1] + int(a < b) + int(b),
    lambda a, b: -2 < a <= b != 3,
    lambda a, b: (a and b) or not a,
    lambda a, b: (a > 0) & (b > 0) | (a == b) ^ (b < 0),
    lambda a, b: ((a > 0) is True) + ((b > 0) is not (a > 0)) + (a is None) + (b is not None),
    lambda a, b: (
        (a in (0, b))
        + (b not in [3])
        + (a in {3, 4})
        + (b in range(-2, 3))
        + (a in range(-9, 9, 2))
        + (a in TABLE)
    ),
    lambda a, b: TABLE.get(a, b) + TABLE[b] + [5, 6][a > b],
    lambda a, b: (a, b, 5)[b] + (a, b, 5)[1:][0] + len([a, b]) + (a, b).index(b),
    lambda a, b: ((a, b) < (b, 0)) + ([a, 1] == [b, 1]) + ((a,) != (a, b)),
    lambda a, b: sum([a, b], 1) + math.prod((a, b)) + functools.reduce(operator.sub, [a, b, 1]),
    lambda a, b: all(n > 0 for n in (a, b)) + any(map(bool, [a, b])),
    lambda a, b: sum([n * a for n in range(3) if n != b]) + sum(filter(None, iter([a, b]))),
    lambda a, b: sorted([a, b, 0], reverse=True)[1] + max([a, b], key=abs) + min(a > 0, b),
    lambda a, b: sum(x * y for x, y in zip((a, b), reversed([a, 2]), strict=True)),
    lambda a, b: next((n for n in (a, b) if n > 0), -1) + (n := a + b) * n,
    lambda a, b: (Byte(a) == FULL) + (Byte(a, "x") != Byte(b)) + (Byte(a) in [FULL, Wrong()]),
    lambda a, b: (Byte(a) < Byte(b)) + Byte(a).is_full + Byte(b).double + Byte.of(a).value,
    lambda a, b: (-(Byte(a) + FULL) + Byte(b)).value + sum([Byte(a), FULL]).value,
    lambda a, b: Byte(a * 20).value if Byte(b) else replace(Byte(a), value=b).value,
    lambda a, b: isinstance(a, int | str) + isinstance(a > b, bool) + isinstance(Byte(a), Wrong),
    lambda a, b: dataclasses.astuple(Byte(a))[0] + getattr(Byte(b), "other", 4) + hasattr(a, "x"),
    lambda a, b: Point(a, y=b).y + Point(b).x + (Point(a) == (b, 1)),
    lambda a, b: ((Sign.UP if a > 0 else Sign.DOWN) is Sign.UP) + TRIPLE(b) + Scale(a)(b),
    lambda a, b: Num(a).value + (Num(b) is Nil()) + (Num(a) == b) + (a == "a"),
    lambda a, b: isinstance(Wrong(f"{a} and {b!r}: " + str(Num(a))), Wrong),
]
INPUTS = list(product([-7, 0, 3], [-2, 0, 3]))


def tree_of(function):
    return read_function(function, [variable(0, int), variable(1, int)]).tree


def outcome(function, *arguments):
    try:
        result = function(*arguments)
    except Exception as error:
        return type(error)
    return type(result), result


@pytest.mark.parametrize("function", UNDERSTOOD)
def test_what_is_understood_gives_pythons_own_results(function):
    session, whole = ModelFinder(), tree_of(function)
    assert [str(leaf) for leaf in leaves(whole) if isinstance(leaf, Unread)] == []
    for inputs in INPUTS:

        def value(unknown, inputs=inputs):
            if not isinstance(unknown, Symbolic):
                return unknown
            known = formula(unknown, lambda a: atom(a, inputs))
            return session.model([known])[known].head.origin

        tree = whole
        while isinstance(tree, Fork):
            tree = tree.if_true if value(tree.condition) else tree.if_false
        read = tree.exception if isinstance(tree, Raises) else outcome(value, tree.value)
        assert read == outcome(function, *inputs), inputs


def atom(unknown, inputs):
    (key,) = unknown.operands
    if unknown.sort is bool:
        return literal(key)
    return literal(inputs[key] if unknown.operator == "variable" else key)


def swallowing(a, _):
    try:
        return a >> 40
    except BaseException:
        return 0


def remembering(a, _, seen=[]):  # noqa: B006
    seen.append(a)
    return len(seen)


def smuggling(a, _):
    box = []
    getter = functools.cache(lambda: box)()
    box.append(a)
    return len(getter)


def counting(a, _):
    global COUNT
    COUNT = a


def spinning(a, _):
    while True:
        pass


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda a, b: a is b, "identity"),
        (lambda a, _: Byte(a % 4) is FULL, "identity"),
        (lambda a, _: operator.is_(Byte(a % 4), FULL), "identity"),
        (lambda a, _: id(a), "`id`"),
        (lambda a, _: Num(a) == LARGEST, "compares terms"),
        (lambda a, _: LARGEST != Num(a), "compares terms"),  # noqa: SIM300
        (lambda a, _: Num(a) in [LARGEST], "compares terms"),
        (lambda a, _: Num(a) in {LARGEST}, "hashes"),
        (lambda a, _: {LARGEST: 1}.get(Num(a)), "hashes"),
        (lambda a, _: Num(a) in TOP, "`type`"),
        (lambda a, _: locals().get("a", 0), "`locals`"),
        (lambda a, _: hash(a), "`hash`"),
        (lambda a, b: len({a, b}), "hashing"),
        (lambda a, _: str(a) == "3", "text"),
        (lambda a, _: f"{a:x}", "`format`"),
        (lambda a, _: repr(Byte(a % 4)), "`repr`"),
        (lambda a, _: a.bit_length(), "`bit_length`"),
        (lambda a, b: math.gcd(a, b), "`gcd`"),
        (lambda a, b: a / 2, "`/`"),
        (lambda a, b: a == 0.0, "float"),
        (lambda a, b: 2**a, "`**`"),
        (lambda a, _: len(range(a)), "`range`"),
        (lambda a, _: functools.cache(abs)(a), "`abs`"),
        (lambda a, _: sys.getsizeof((a,)), "`getsizeof`"),
        (lambda a, _: vars(Byte(a % 4)), "`vars`"),
        (swallowing, "`>>`"),
        (remembering, "did not make"),
        (smuggling, "handed on"),
        (counting, "STORE_GLOBAL"),
        (spinning, "instructions"),
        (abandoning, "generator"),
        (burying, "`__del__`"),
        (spelling, "may be caught"),
    ],
)
def test_the_rest_is_refused_with_its_function_and_line(function, words):
    found = [leaf for leaf in leaves(tree_of(function)) if not isinstance(leaf, Raises)]
    assert found and all(isinstance(leaf, Unread) for leaf in found)
    code = function.__code__
    lines = {f"{code.co_name} (test_symbolic.py, line {line})" for *_, line in code.co_lines()}
    assert words in found[0].what and any(line in found[0].place for line in lines)


def test_a_function_with_no_source_is_read():
    function = eval("lambda a, b: Byte(max(a, 0))")
    (leaf,) = (each for each in leaves(tree_of(function)) if isinstance(each, Result))
    assert isinstance(leaf.value, Instance) and leaf.value.attributes["value"].operator == "max"


@pytest.mark.parametrize("function", UNDERSTOOD)
def test_the_real_function_confirms_what_was_read(function):
    reading = read_function(function, [variable(0, int), variable(1, int)])
    assert not any(isinstance(leaf, Unread) for leaf in leaves(believed(reading, Confirmer())))


def test_a_function_that_is_not_pure_is_not_confirmed():
    tickets = iter(range(100))
    reading = read_function(lambda a: a + next(tickets), [variable(0, int)])
    assert isinstance(reading.tree, Result)
    assert "really run" in believed(reading, Confirmer()).what


def test_the_identity_of_a_known_string_is_not_known():
    plus_sign = "plus"
    reading = read_function(lambda s: s.strip() is plus_sign, [variable(0, str)], ["plus"])
    assert all(isinstance(leaf, Unread) for leaf in leaves(reading.tree))
