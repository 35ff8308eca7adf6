"""One way through a function: the tests that it has made, and the edge to real Python."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from types import BuiltinMethodType, CellType, FunctionType, MethodType, MethodWrapperType
from typing import Any, Final, NoReturn, TypeVar

from denote.core.symbolic.unknowns import (
    STAND_INS,
    Element,
    Hidden,
    Instance,
    Stream,
    Symbolic,
    is_constant,
    symbolic,
)

T = TypeVar("T")

MOST_TESTS: Final = 60
_LARGEST_EXPRESSION: Final = 2_000


class Refused(BaseException):
    """The path ends here, unread. It is no `Exception`, so nothing on the way out catches it."""

    def __init__(self, what: str) -> None:
        self.what, self.places = what, list[str]()


class Raised(BaseException):
    """The function under study raises `exception`, which is a real one or an `Instance`."""

    def __init__(self, exception: Any) -> None:
        self.exception, self.places = exception, list[str]()
        self.cls = exception.cls if isinstance(exception, Instance) else type(exception)


def raised(cls: type[BaseException]) -> Raised:
    """An exception of Python's own. Its arguments might be unknown, so it shows none."""
    return Raised(Instance(cls, {}))


class Path(ABC):
    """The first tests get the `answers` given, and later ones get `True`.

    `choices` are the strings that an unknown one is likely to be, if its value is needed.
    """

    def __init__(self, answers: Sequence[bool], choices: Sequence[str]) -> None:
        self.tests: dict[Symbolic, bool] = {}
        self._answers, self._choices = answers, choices
        self._values: dict[Symbolic, Symbolic] = {}
        self._owned: dict[int, object] = {}
        self.catchers = 0
        """How many of the calls that are under way have a `try` or a `with`."""

    @abstractmethod
    def call(self, function: object, /, *arguments: object, **named: object) -> Any:
        """What a call gives on this path."""

    @abstractmethod
    def spend(self) -> None:
        """Count a unit of work, and refuse if there is too much."""

    def refuse(self, what: str) -> NoReturn:
        raise Refused(what)

    def applied(self, operator: str, sort: type, *operands: object) -> Symbolic:
        parts = tuple(map(symbolic, operands))
        size = 1 + sum(part.size for part in parts)
        if size > _LARGEST_EXPRESSION:
            self.refuse(f"builds an expression of more than {_LARGEST_EXPRESSION:,} parts")
        return Symbolic(operator, sort, parts, size)

    def decide(self, test: Symbolic | bool) -> bool:
        if isinstance(test, bool) or test.operator == "constant":
            return bool(symbolic(test).operands[0])
        if test.operator == "not":
            return not self.decide(test.parts[0])
        if test.operator == "!=":
            return not self.decide(Symbolic("==", bool, test.operands, test.size))
        fixes_value = test.operator == "==" and is_constant(test.parts[1])
        if fixes_value and test.parts[0] in self._values:
            return self._values[test.parts[0]] == test.parts[1]
        if test not in self.tests:
            if (made := len(self.tests)) == MOST_TESTS:
                self.refuse(f"makes more than {MOST_TESTS} tests on one path")
            self.tests[test] = self._answers[made] if made < len(self._answers) else True
            if fixes_value and self.tests[test]:
                self._values[test.parts[0]] = test.parts[1]
        return self.tests[test]

    def seen(self, value: object) -> Any:
        """A value as it looks from close up. For a subterm's meaning, that settles its domain."""
        if type(value) is not Element:
            return value
        *others, last = value.views
        for domain in others:
            if self.decide(Symbolic("in", bool, (value.position, domain))):
                return value.views[domain]
        return value.views[last]

    def own(self, made: T) -> T:
        """Note a list, a dict or a cell that this path made, and so may put unknowns into."""
        self._owned[id(made)] = made
        return made

    def owns(self, value: object) -> bool:
        return id(value) in self._owned

    def may_change(self, value: object) -> None:
        if not self.owns(value):
            self.refuse("changes an object that it did not make, or has handed on")

    def natively(self, what: str, function: Callable[..., T], /, *given: Any, **named: Any) -> Any:
        """Let Python itself make a call, if its arguments can all be known. `what` names it."""
        real = [self._known(each, what) for each in given]
        real_named = {name: self._known(each, what) for name, each in named.items()}
        if holds_unknown(function):
            self.refuse(f"uses {what} with an unknown")
        for inside in contents((function, real, real_named)):
            self._owned.pop(id(inside), None)  # Real code may keep it, and look at it later.
        try:
            result = function(*real, **real_named)
        except Exception as error:
            raise Raised(error) from None
        # A string that comes from the input is known here, but its identity is not.
        is_from_input = type(result) in (str, int) and holds_unknown((given, named))
        return symbolic(result) if is_from_input else result

    def _known(self, value: object, what: str) -> object:
        """A real value, if there are few enough to try each."""
        if not holds_unknown(value):
            return value
        value = self.seen(value)
        if type(value) is Symbolic:
            if value.operator == "constant":
                return value.operands[0]
            if value.sort is bool:
                return self.decide(value)
            for choice in self._choices if value.sort is str else ():
                if self.decide(self.applied("==", bool, value, choice)):
                    return choice
        elif type(value) is tuple:
            return tuple(self._known(each, what) for each in value)
        elif type(value) is Stream:
            drained = [self._known(each, what) for each in value.source]
            value.source = iter(partial(self.refuse, f"uses an iterator after {what} had it"), None)
            return iter(drained)
        self.refuse(f"uses {what} on {described(value)}")


def described(value: object) -> str:
    if isinstance(value, Hidden):
        return value.what
    if isinstance(value, Symbolic | Instance):
        cls = value.sort if isinstance(value, Symbolic) else value.cls
        return f"an unknown {cls.__name__}"
    return "something that holds an unknown"


def holds_unknown(value: object) -> bool:
    return any(type(inside) in STAND_INS for inside in contents(value))


def contents(root: object) -> Iterator[object]:
    """A value and all in it that could hold an unknown. No other object is ever given one."""
    seen: dict[int, object] = {}
    pending = [root]
    while pending:
        value = pending.pop()
        if type(value) in (int, str, bool) or id(value) in seen:
            continue
        seen[id(value)] = value
        yield value
        if isinstance(value, tuple) or type(value) is list:
            pending += tuple.__iter__(value) if isinstance(value, tuple) else value
        elif type(value) is dict:
            pending += value.values()
        elif type(value) is FunctionType:
            pending += value.__closure__, value.__defaults__, value.__kwdefaults__
        elif type(value) is CellType:
            with suppress(ValueError):  # It is still empty.
                pending.append(value.cell_contents)
        elif type(value) is MethodType:
            pending += value.__func__, value.__self__
        elif type(value) is BuiltinMethodType or type(value) is MethodWrapperType:
            pending.append(value.__self__)
        elif type(value) is partial:
            pending += value.func, value.args, value.keywords
