"""Follows calls, and gathers all the ways through a function into a tree."""

import functools
import inspect
import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from types import (
    BuiltinMethodType,
    FunctionType,
    MemberDescriptorType,
    MethodType,
    MethodWrapperType,
    ModuleType,
)
from typing import Any, Final

from denote.core.symbolic import bytecode, objects
from denote.core.symbolic.branches import Path, Raised, Refused, holds_unknown, raised
from denote.core.symbolic.built_ins import UNDERSTOOD
from denote.core.symbolic.frames import Activation, place
from denote.core.symbolic.objects import MISSING
from denote.core.symbolic.unknowns import Leaf, Raises, Result, Stream, Test, Tree, Unread
from denote.core.syntax.operations import plain_function

MOST_INSTRUCTIONS: Final = 300_000
_DEEPEST_CALL: Final = 64
_PLACEHOLDER: Final = getattr(functools, "Placeholder", object())
_SEE_THE_FRAME: Final = (dir, eval, exec, locals, vars, sys._getframe, inspect.currentframe)


def explore(
    run: Callable[[Path], object],
    function: object,
    choices: Sequence[str] = (),
    *,
    runs_calls: bool = True,
) -> Tree:
    """What `run` gives on each path. Trouble outside any frame is laid at `function`'s door.

    A call that has no unknown in it is simply run, or without `runs_calls` is not understood.
    """
    work = iter(range(MOST_INSTRUCTIONS))

    def tree(answers: list[bool]) -> Tree:
        path = _Call(answers, choices, work, runs_calls)
        found: Tree = _leaf(partial(run, path), function)
        tests, taken = list(path.tests), list(path.tests.values())
        for index in reversed(range(len(answers), len(tests))):
            found = Test(tests[index], found, tree([*taken[:index], False]))
        return found

    return tree([])


def _leaf(run: Callable[[], object], function: object) -> Leaf:
    try:
        return Result(run())
    except Raised as ending:
        return Raises(ending.cls, where(function, ending.places))
    except Refused as ending:
        return Unread(ending.what, where(function, ending.places))
    except Exception as error:  # As in a frame: a model was given what Python would refuse.
        return Unread(f"cannot be followed ({type(error).__name__})", where(function))


def where(function: object, places: Sequence[str] = ()) -> str:
    """The words that point to a line, given the calls that lead to it, innermost first."""
    if not places:
        return f"in {place(function.__code__) if inspect.isfunction(function) else _name(function)}"
    distinct = list(dict.fromkeys(places))
    return f"in {', called from '.join(distinct[:1] + distinct[1:][-3:])}"


def _name(function: object) -> str:
    return f"`{getattr(function, '__name__', type(function).__name__)}`"


class _Call(Path):
    def __init__(
        self, answers: Sequence[bool], choices: Sequence[str], work: Iterator[int], runs_calls: bool
    ) -> None:
        super().__init__(answers, choices)
        self._work, self._depth, self._runs_calls = work, 0, runs_calls

    def spend(self) -> None:
        if next(self._work, None) is None:
            self.refuse(f"takes more than {MOST_INSTRUCTIONS:,} instructions to read")

    def call(self, function: Any, /, *arguments: object, **named: object) -> Any:
        function, arguments, named = _unwrapped(self.seen(function), arguments, named)
        is_global = not holds_unknown(function) and isinstance(function, Hashable)
        model = UNDERSTOOD.get(function) if is_global else None
        if any(function is each for each in _SEE_THE_FRAME):
            self.refuse(f"uses {_name(function)}")
        if model and (function is list or function is dict):  # What they make may be changed.
            return model(self, *arguments, **named)
        if holds_unknown((function, arguments, named)) or any(map(self.owns, arguments)):
            if bytecode.UNTESTED:
                self.refuse(f"is not read ({bytecode.UNTESTED})")
            if model:
                return model(self, *arguments, **named)
            if type(function) is FunctionType:
                return self._enter(function, arguments, named)
            if function is MemberDescriptorType.__set__:
                slot: Any = arguments[0]
                return objects.set_attribute(self, arguments[1], slot.__name__, arguments[2])
            if isinstance(function, type):
                made = objects.construct(self, function, arguments, named)
                if made is not MISSING:
                    return made
            method = objects.defined(objects.class_of(self, function), "__call__")
            if type(method) is FunctionType and not isinstance(function, type):
                return self._enter(method, (function, *arguments), named)
            if function is id or function is type:
                self.refuse(f"uses {_name(function)} on an unknown")
        if not self._runs_calls:
            self.refuse(f"calls {_name(function)}")
        return self.natively(_name(function), function, *arguments, **named)

    def _enter(self, function: Any, arguments: Sequence[object], named: dict[str, object]) -> Any:
        flags = function.__code__.co_flags
        if flags & (inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR):
            self.refuse("uses `async`")
        frame = Activation(self, function, self._bound(function, arguments, named))
        if flags & inspect.CO_GENERATOR:
            if frame.program.catches:  # Python runs its handlers when it is dropped unfinished.
                self.refuse("uses a generator that has a `try` or a `with`")
            self._run(frame)
            return Stream(self._generated(frame))
        return self._run(frame)[1]

    def _run(self, frame: Activation) -> tuple[bool, object]:
        if self._depth == _DEEPEST_CALL:
            self.refuse(f"nests its calls more than {_DEEPEST_CALL} deep")
        catches = frame.program.catches
        self._depth, self.catchers = self._depth + 1, self.catchers + catches
        try:
            return frame.run()
        finally:
            self._depth, self.catchers = self._depth - 1, self.catchers - catches

    def _generated(self, frame: Activation) -> Iterator[object]:
        try:
            while not (step := self._run(frame))[0]:
                yield step[1]
        except Raised as ending:
            if issubclass(ending.cls, StopIteration):
                raise raised(RuntimeError) from None
            raise

    def _bound(
        self, function: Any, arguments: Sequence[object], named: dict[str, object]
    ) -> dict[str, object]:
        """The parameters by name, as Python itself binds them."""
        # A bare copy, because `signature` would believe a `__wrapped__` or a `__signature__`.
        bare = FunctionType(
            function.__code__, {}, None, function.__defaults__, function.__closure__
        )
        bare.__kwdefaults__ = function.__kwdefaults__
        try:
            bound = inspect.signature(bare).bind(*arguments, **named)
        except TypeError:
            raise raised(TypeError) from None
        bound.apply_defaults()
        # `signature` calls the iterator that a comprehension takes `implicit0`, not `.0`.
        return {name.replace("implicit0", ".0"): it for name, it in bound.arguments.items()}


def _unwrapped(
    function: Any, arguments: tuple[object, ...], named: dict[str, object]
) -> tuple[Any, tuple[object, ...], dict[str, object]]:
    """A call with methods, partial applications and `@operation` taken apart."""
    while True:
        owner = getattr(function, "__self__", None)
        if type(function) is MethodType:
            function, arguments = function.__func__, (owner, *arguments)
        elif type(function) is partial and not any(it is _PLACEHOLDER for it in function.args):
            arguments, named = (*function.args, *arguments), function.keywords | named
            function = function.func
        elif type(function) in (BuiltinMethodType, MethodWrapperType) and not isinstance(
            owner, ModuleType | type | None
        ):
            unbound = objects.defined(type(owner), function.__name__)
            if getattr(unbound, "__get__", None) is None or unbound.__get__(owner) != function:
                return function, arguments, named
            function, arguments = unbound, (owner, *arguments)
        else:
            return plain_function(function), arguments, named
