"""Meanings that are functions of an environment and a memory, as trees of combinators.

They are data, so that the machine that runs them and the prover read the same object. None is
changed once it is made, except that a fixed point remembers how it was compiled.
A combinator with a field `first` runs that, and goes on with its result.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Final
from uuid import uuid4

from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import Layout

Environment = Mapping[str, Any]


class Meaning:
    """What a term means in a language with a memory. The combinators make these."""

    __slots__ = ()


@dataclass(eq=False, repr=False, slots=True)
class Constant(Meaning):
    value: object


@dataclass(eq=False, repr=False, slots=True)
class Variable(Meaning):
    name: str


@dataclass(eq=False, repr=False, slots=True)
class Lift(Meaning):
    function: Callable[..., object]
    operands: tuple[Meaning, ...]
    symbol: str


class Identity(Meaning):
    __slots__ = ()


class Bottom(Meaning):
    __slots__ = ()


IDENTITY: Final[Meaning] = Identity()
BOTTOM: Final[Meaning] = Bottom()


@dataclass(eq=False, repr=False, slots=True)
class Store(Meaning):
    name: str
    first: Meaning


@dataclass(eq=False, repr=False, slots=True)
class Compose(Meaning):
    first: Meaning
    second: Meaning


@dataclass(eq=False, repr=False, slots=True)
class Cond(Meaning):
    first: Meaning
    if_true: Meaning
    if_false: Meaning


class Fix(Meaning):
    """A least fixed point. `body` is the functional applied to this very object."""

    __slots__ = ("body", "compiled", "functional", "rounds")
    body: Meaning

    def __init__(self, functional: Callable[[Meaning], Meaning]) -> None:
        self.functional = functional
        self.rounds = 0
        self.compiled: Any = None

    def approximant(self, n: int) -> Meaning:
        """`Γⁿ(⊥)`, where `Γ` is the functional."""
        meaning = BOTTOM
        for _ in range(n):
            meaning = self.functional(meaning)
        return meaning


@dataclass(eq=False, repr=False, slots=True)
class Binding(Meaning):
    name: str
    first: Meaning
    body: Meaning
    by_name: bool


@dataclass(eq=False, repr=False, slots=True)
class Abstraction(Meaning):
    name: str
    body: Meaning


@dataclass(eq=False, repr=False, slots=True)
class Application(Meaning):
    first: Meaning
    argument: Meaning
    by_name: bool


@dataclass(eq=False, repr=False, slots=True)
class Probe(Meaning):
    """Gives what `look` makes of the environment and the memory. It lets a run be watched."""

    look: Callable[[Environment, Memory], object]


@dataclass(eq=False, repr=False, slots=True)
class Watched(Meaning):
    """Runs `first`, and tells `note` its result, if `wants` says so. Otherwise it runs `plain`."""

    first: Meaning
    plain: Meaning
    wants: Callable[[Environment, Memory], bool]
    note: Callable[[object], None]


class Function:
    """The element that an abstraction gives: its body, with the environment in which it stood."""

    __slots__ = ("_identity", "abstraction", "environment")

    def __init__(self, abstraction: Abstraction | None, environment: Environment) -> None:
        self.abstraction, self.environment = abstraction, environment
        self._identity: object = None

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, Function) and self._identity and self._identity == other._identity
        return self is other or bool(same)

    def __hash__(self) -> int:
        return 0

    def __reduce__(self) -> tuple[object, ...]:
        # Its body may hold lambdas, which cannot be pickled, so only its identity travels.
        self._identity = self._identity or uuid4()
        return _unpickled_function, (self._identity,)

    def __repr__(self) -> str:
        return "<function>"

    def __layout__(self) -> Layout:
        return Layout([repr(self)])


def _unpickled_function(identity: object) -> Function:
    function = Function(None, {})
    function._identity = identity
    return function
