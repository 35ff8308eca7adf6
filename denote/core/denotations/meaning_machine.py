"""Runs a meaning, with a stack of its own. A loop that keeps going is compiled."""

from typing import Any, Final

from denote.core.base.errors import DenoteError
from denote.core.base.maps import updated
from denote.core.denotations.endings import (
    UNSET,
    Halt,
    NoResult,
    alike,
    checked,
    lifted,
    misused,
    unset,
)
from denote.core.denotations.equations import Wrong
from denote.core.denotations.meaning_loop import compile_loop
from denote.core.denotations.meanings import (
    Abstraction,
    Application,
    Binding,
    Compose,
    Cond,
    Constant,
    Environment,
    Fix,
    Function,
    Identity,
    Lift,
    Meaning,
    Probe,
    Store,
    Variable,
    Watched,
)
from denote.core.syntax.memory import Memory

# Compiling a loop costs about as much as this many of its rounds.
_ROUNDS_BEFORE_COMPILING: Final = 100
# A compiled loop calls the machine for what it cannot do itself, and that takes Python's stack.
_MOST_NESTED_LOOPS: Final = 20


class Suspended:
    """An argument passed by name."""

    __slots__ = ("environment", "meaning")

    def __init__(self, meaning: Meaning, environment: Environment) -> None:
        self.meaning, self.environment = meaning, environment


def _suspend(argument: Meaning, environment: Environment) -> object:
    # A name that is only handed on keeps its binding, or chains of them would grow without end.
    if type(argument) is Variable and argument.name in environment:
        return environment[argument.name]
    return Suspended(argument, environment)


def result_of(
    meaning: Meaning, memory: Memory, fuel: int, environment: Environment | None = None
) -> object:
    """What a meaning gives: an element, a memory, a `Wrong` or a `NoResult`."""
    try:
        return Machine(fuel).run(meaning, environment or {}, memory)
    except Halt as end:
        return end.ending


class Machine:
    """Fuel is spent on each unfolding, each call, and each use of an argument passed by name."""

    def __init__(self, fuel: int) -> None:
        self.fuel, self._nested = fuel, 0

    def run(self, meaning: Any, environment: Environment, memory: Memory) -> Any:
        """The result. Raises `Halt` if there is none."""
        # A frame has a meaning that waits for a result, its environment and memory, and the
        # results that it has already.
        stack: list[tuple[Any, Environment, Memory, Any]] = []
        cycle = _CycleFinder(stack)
        result: Any
        while True:
            kind = type(meaning)
            if kind is Variable:
                result = environment.get(meaning.name, UNSET)
                if result is UNSET:
                    if (result := memory._cells.get(meaning.name, UNSET)) is UNSET:
                        raise unset(meaning.name)
                elif type(result) is Suspended:
                    meaning, environment = result.meaning, result.environment
                    self._spend(cycle, meaning, environment, memory)
                    continue
            elif kind is Constant:
                result = meaning.value
                result = result if type(result) is int else checked(result)
            elif kind is Lift:
                if meaning.operands:
                    stack.append((meaning, environment, memory, ()))
                    meaning = meaning.operands[0]
                    continue
                result = lifted(meaning, ())
            elif kind is Store or kind is Compose or kind is Application or kind is Cond:
                stack.append((meaning, environment, memory, None))
                meaning = meaning.first
                continue
            elif kind is Binding:
                if meaning.by_name:
                    bound = _suspend(meaning.first, environment)
                    meaning, environment = meaning.body, updated(environment, meaning.name, bound)
                else:
                    stack.append((meaning, environment, memory, None))
                    meaning = meaning.first
                continue
            elif kind is Abstraction:
                result = Function(meaning, environment)
            elif kind is Identity:
                result = memory
            elif kind is Fix:
                if (result := self._by_compiled_loop(meaning, environment, memory)) is UNSET:
                    meaning = meaning.body
                    self._spend(cycle, meaning, environment, memory)
                    continue
            elif kind is Probe:
                result = meaning.look(environment, memory)
            elif kind is Watched:
                if is_wanted := meaning.wants(environment, memory):
                    stack.append((meaning, environment, memory, None))
                meaning = meaning.first if is_wanted else meaning.plain
                continue
            else:
                raise Halt(NoResult.BOTTOM)

            while stack:
                waiting, environment, memory, earlier = stack.pop()
                kind = type(waiting)
                if kind is Lift:
                    earlier += (result,)
                    if len(earlier) == len(waiting.operands):
                        result = lifted(waiting, earlier)
                        continue
                    stack.append((waiting, environment, memory, earlier))
                    meaning = waiting.operands[len(earlier)]
                elif kind is Store:
                    result = memory._updated(waiting.name, result)
                    continue
                elif kind is Compose:
                    if type(result) is not Memory:
                        raise misused(result, "a memory")
                    meaning, memory = waiting.second, result
                elif kind is Cond:
                    if type(result) is not bool:
                        raise misused(result, "a truth value")
                    meaning = waiting.if_true if result else waiting.if_false
                elif kind is Binding:
                    meaning, environment = waiting.body, updated(environment, waiting.name, result)
                elif kind is Watched:
                    waiting.note(result)
                    continue
                elif earlier is None and type(result) is not Function:
                    found = "an integer" if type(result) is int else f"a {type(result).__name__}"
                    raise Halt(Wrong(f"{found} was applied as if it were a function"))
                elif earlier is None and not waiting.by_name:
                    stack.append((waiting, environment, memory, result))
                    meaning = waiting.argument
                else:
                    if earlier is None:
                        earlier, result = result, _suspend(waiting.argument, environment)
                    if (callee := earlier.abstraction) is None:
                        raise DenoteError("the meaning of a function cannot be called once pickled")
                    meaning = callee.body
                    environment = updated(earlier.environment, callee.name, result)
                    self._spend(cycle, meaning, environment, memory)
                break
            else:
                return result

    def _spend(
        self, cycle: "_CycleFinder", meaning: Meaning, environment: Environment, memory: Memory
    ) -> None:
        self.fuel -= 1
        if self.fuel < 0:
            raise Halt(NoResult.FUEL)
        cycle.visit(meaning, environment, memory)

    def _by_compiled_loop(self, loop: Fix, environment: Environment, memory: Memory) -> object:
        """The loop's result, or `UNSET` if it is for the machine to unfold."""
        loop.rounds += 1
        if loop.rounds < _ROUNDS_BEFORE_COMPILING or self._nested == _MOST_NESTED_LOOPS:
            return UNSET
        loop.compiled = loop.compiled or compile_loop(loop)
        run, names = loop.compiled
        if environment and any(name in environment for name in names):
            return UNSET
        self._nested += 1
        result = run(self, environment, memory)
        self._nested -= 1
        return result


class _CycleFinder:
    """Brent's method: it keeps one earlier state, and replaces it at ever longer intervals.

    A state that comes again before it has given its result can never give one. Each visit must
    name the meaning that is about to be run, so that no state is visited twice in one pass.
    """

    def __init__(self, stack: list[Any]) -> None:
        self._stack = stack
        self._left = self._interval = 1
        self._meaning: Meaning | None = None
        self._state: object = None
        self._height, self._frame = 0, None

    def visit(self, meaning: Meaning, environment: Environment, memory: Memory) -> None:
        stack = self._stack
        if meaning is self._meaning and (state := (environment, memory._cells)) == self._state:
            height = self._height
            is_under_way = not height or (len(stack) >= height and stack[height - 1] is self._frame)
            if is_under_way and alike(state, self._state):
                raise Halt(NoResult.LOOPS)
        self._left -= 1
        if not self._left:
            self._left = self._interval = 2 * self._interval
            self._meaning, self._state = meaning, (environment, memory._cells)
            self._height, self._frame = len(stack), stack[-1] if stack else None
