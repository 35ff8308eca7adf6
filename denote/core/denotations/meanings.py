"""Meanings that are functions of an environment and a memory, as trees of combinators.

They are data, so that the machine that runs them and the prover read the same object. None is
changed once it is made, except that a fixed point remembers how it was compiled.
"""

from collections.abc import Callable, Mapping
from typing import Any, Final
from uuid import uuid4

from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import Layout

Environment = Mapping[str, Any]


class Meaning:
    """What a term means in a language with a memory. The combinators make these."""

    __slots__ = ()


class Constant(Meaning):
    __slots__ = __match_args__ = ("value",)

    def __init__(self, value: object) -> None:
        self.value = value


class Variable(Meaning):
    __slots__ = __match_args__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


class Lift(Meaning):
    __slots__ = __match_args__ = ("function", "operands", "symbol")

    def __init__(
        self, function: Callable[..., object], operands: tuple[Meaning, ...], symbol: str
    ) -> None:
        self.function, self.operands, self.symbol = function, operands, symbol


class Identity(Meaning):
    __slots__ = ()


class Bottom(Meaning):
    __slots__ = ()


IDENTITY: Final[Meaning] = Identity()
BOTTOM: Final[Meaning] = Bottom()


class Strict(Meaning):
    """A meaning that runs `first`, and goes on with its result."""

    __slots__ = ("first",)
    first: Meaning


class Store(Strict):
    __slots__ = ("name",)
    __match_args__ = ("name", "first")

    def __init__(self, name: str, first: Meaning) -> None:
        self.name, self.first = name, first


class Compose(Strict):
    __slots__ = ("second",)
    __match_args__ = ("first", "second")

    def __init__(self, first: Meaning, second: Meaning) -> None:
        self.first, self.second = first, second


class Cond(Strict):
    __slots__ = ("if_false", "if_true")
    __match_args__ = ("first", "if_true", "if_false")

    def __init__(self, first: Meaning, if_true: Meaning, if_false: Meaning) -> None:
        self.first, self.if_true, self.if_false = first, if_true, if_false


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


class Binding(Strict):
    __slots__ = ("body", "by_name", "name")
    __match_args__ = ("name", "first", "body", "by_name")

    def __init__(self, name: str, first: Meaning, body: Meaning, by_name: bool) -> None:
        self.name, self.first, self.body, self.by_name = name, first, body, by_name


class Abstraction(Meaning):
    __slots__ = __match_args__ = ("name", "body")

    def __init__(self, name: str, body: Meaning) -> None:
        self.name, self.body = name, body


class Application(Strict):
    __slots__ = ("argument", "by_name")
    __match_args__ = ("first", "argument", "by_name")

    def __init__(self, first: Meaning, argument: Meaning, by_name: bool) -> None:
        self.first, self.argument, self.by_name = first, argument, by_name


class Probe(Meaning):
    """Gives what `look` makes of the environment and the memory. It lets a run be watched."""

    __slots__ = ("look",)

    def __init__(self, look: Callable[[Environment, Memory], object]) -> None:
        self.look = look


class Watched(Strict):
    """Runs `first`, and tells `note` its result, if `wants` says so. Otherwise it runs `plain`."""

    __slots__ = ("note", "plain", "wants")

    def __init__(
        self,
        first: Meaning,
        plain: Meaning,
        wants: Callable[[Environment, Memory], bool],
        note: Callable[[object], None],
    ) -> None:
        self.first, self.plain, self.wants, self.note = first, plain, wants, note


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
