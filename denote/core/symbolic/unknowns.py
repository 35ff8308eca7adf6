"""What a function is read into: unknown values, and a tree of the tests that it makes on them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from denote.core.base.errors import LimitError

PRIMITIVES: Final = (int, bool, str)


@dataclass(frozen=True)
class Symbolic:
    """An unknown `int`, `bool` or `str`, as an operator applied to other expressions.

    The operators are Python's `+ - * // % < <= > >= == != not`, `neg`, `abs`, `max`, `min`, and
    `int` of a truth value. Three have other operands: `variable` has its key, `constant` its
    value, and `in` the position of a subterm and a domain that its meaning may be in.
    """

    operator: str
    sort: type
    operands: tuple[object, ...]
    size: int = field(default=1, compare=False)

    @property
    def parts(self) -> "tuple[Symbolic, ...]":
        return tuple(each for each in self.operands if isinstance(each, Symbolic))


def variable(key: object, sort: type) -> Symbolic:
    return Symbolic("variable", sort, (key,))


def symbolic(value: object) -> Symbolic:
    """An expression as it is, and a known `int`, `bool` or `str` as a constant."""
    return value if isinstance(value, Symbolic) else Symbolic("constant", type(value), (value,))


def is_constant(value: object) -> bool:
    return isinstance(value, Symbolic) and value.operator == "constant"


@dataclass(eq=False)
class Instance:
    """An object of a known class whose attributes may be unknown."""

    cls: type
    attributes: dict[str, object]


@dataclass(frozen=True, eq=False)
class Hidden:
    """An object that may be handed on, but not looked at. `what` names it in a message."""

    what: str
    cls: type = object


@dataclass(frozen=True, eq=False)
class Element:
    """The meaning of the subterm at `position`, with what it looks like in each domain."""

    position: int
    views: Mapping[type, object]


@dataclass(eq=False)
class Stream:
    """An iterator, or a view of a dict, whose items may be unknown."""

    source: Iterable[object]


STAND_INS: Final = (Symbolic, Instance, Hidden, Element, Stream)


class Test(NamedTuple):
    condition: Symbolic
    if_true: "Tree"
    if_false: "Tree"


class Result(NamedTuple):
    value: object


class Raises(NamedTuple):
    exception: type[BaseException]
    place: str

    def __str__(self) -> str:
        return f"raises {self.exception.__name__} {self.place}"


class Unread(NamedTuple):
    """The function does something that is not understood, so its result here is not known."""

    what: str
    place: str

    def __str__(self) -> str:
        return f"{self.what} {self.place}"


Leaf = Result | Raises | Unread
Tree = Test | Leaf


def leaves(tree: Tree) -> Iterator[Leaf]:
    if isinstance(tree, Test):
        yield from leaves(tree.if_true)
        yield from leaves(tree.if_false)
    else:
        yield tree


def without_limits(tree: Tree) -> Tree:
    """The tree less its tests for a `LimitError`. Like spent fuel, that says nothing of results."""
    if not isinstance(tree, Test):
        return tree
    branches = without_limits(tree.if_true), without_limits(tree.if_false)
    for refusal, other in (branches, branches[::-1]):
        if isinstance(refusal, Raises) and refusal.exception is LimitError:
            return other
    return Test(tree.condition, *branches)
