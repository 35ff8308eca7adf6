"""Meanings that are functions of an environment and a memory.

They are plain closures that call each other, which is fast but would overflow Python's stack. So
a call, a loop's next round and every few levels of nesting return a `Jump` instead. Each closure
that a jump passes notes on it what it still had to do, and `finish` goes on from there.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, Final, Self
from uuid import uuid4

from denote.core.equations import Wrong
from denote.core.errors import DenoteError
from denote.core.notation import Layout

Run = Callable[[Any, Any], Any]
"""From an environment and a memory to a value, a memory or a `Jump`."""

_MOST_NESTED_CALLS = 40
_new = object.__new__


class Jump:
    """`run(environment, memory)`, put off until the stack is empty. It costs `cost` in fuel.

    A jump with no `run` ends the program in `ending`: a `Wrong`, or `None` for `⊥`.
    """

    __slots__ = ("cost", "ending", "environment", "memory", "run", "waiting")
    ending: Wrong | None

    def __init__(self, run: Run | None, environment: object, memory: object, cost: int) -> None:
        self.run = run
        self.environment = environment
        self.memory = memory
        self.cost = cost
        self.waiting: list[tuple[Any, ...]] | None = None

    def then(self, rest: Callable[..., object], *arguments: object) -> Self:
        """Note that `rest(result, *arguments)` is still to do."""
        if self.waiting is None:
            self.waiting = []
        self.waiting.append((rest, arguments))
        return self


def _end(ending: Wrong | None) -> Jump:
    jump = Jump(None, None, None, 0)
    jump.ending = ending
    return jump


def wrong(reason: str) -> Jump:
    """The result `Wrong`, which every combination passes on."""
    return _end(Wrong(reason))


class Meaning:
    """A function of an environment and a memory. `parts` are the meanings that it calls."""

    __slots__ = ("height", "run")

    def __init__(self, run: Run, *parts: "Meaning") -> None:
        height = 0
        for part in parts:
            if part.height > height:
                height = part.height
        self.run: Run = run if height < _MOST_NESTED_CALLS else partial(_put_off, run)
        self.height: int = height + 1 if height < _MOST_NESTED_CALLS else 1


def _put_off(run: Run, environment: object, memory: object) -> Jump:
    return Jump(run, environment, memory, 0)


class Constant(Meaning):
    """The same value everywhere."""

    __slots__ = ("value",)

    def __init__(self, value: object) -> None:
        super().__init__(lambda _environment, _memory: value)
        self.value = value


class Fixpoint(Meaning):
    """The least fixed point of a functional. Each unfolding costs one unit of fuel."""

    __slots__ = ("functional",)

    def __init__(self, functional: Callable[[Meaning], Meaning]) -> None:
        def run(environment: object, memory: object) -> Jump:
            jump = _new(Jump)  # A third of a short round's time would go on calling the class.
            jump.run, jump.environment, jump.memory = unfolded, environment, memory
            jump.cost, jump.waiting = 1, None
            return jump

        super().__init__(run)
        self.functional = functional
        unfolded = functional(self).run

    def approximant(self, n: int) -> Meaning:
        """`Γⁿ(⊥)`, where `Γ` is the functional."""
        meaning = BOTTOM
        for _ in range(n):
            meaning = self.functional(meaning)
        return meaning


BOTTOM: Final = Meaning(lambda _environment, _memory: _end(None))
IDENTITY: Final = Meaning(lambda _environment, memory: memory)


class Function:
    """The meaning of a function: `apply` takes an argument and the memory at the call."""

    __slots__ = ("_identity", "apply")

    def __init__(self, apply: Run) -> None:
        self.apply = apply
        self._identity: object = None

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, Function) and self._identity and self._identity == other._identity
        return self is other or bool(same)

    def __hash__(self) -> int:
        return 0

    def __reduce__(self) -> tuple[object, ...]:
        # A closure cannot be pickled, so only the function's identity travels.
        self._identity = self._identity or uuid4()
        return _unpickled_function, (self._identity,)

    def __repr__(self) -> str:
        return "<function>"

    def _layout(self) -> Layout:
        return Layout([repr(self)])


def _unpickled_function(identity: object) -> Function:
    def refuse(_argument: object, _memory: object) -> None:
        raise DenoteError("the meaning of a function cannot be called after it was pickled")

    function = Function(refuse)
    function._identity = identity
    return function


class FuelSpent(Exception):
    """A meaning took more jumps than its fuel pays for."""


def finish(result: object, fuel: int) -> object:
    """Follow jumps to the end: a value, a memory, a `Wrong`, or `None` for `⊥`."""
    waiting: list[tuple[Any, ...]] = []
    while True:
        while type(result) is Jump:
            if (run := result.run) is None:
                return result.ending
            if result.waiting:
                waiting += reversed(result.waiting)
            fuel -= result.cost
            if fuel < 0:
                raise FuelSpent
            result = run(result.environment, result.memory)
        if not waiting:
            return result
        rest, arguments = waiting.pop()
        result = rest(result, *arguments)
