"""Runs ordinary Python functions on unknown integers and strings, once for each way through.

A comparison of unknowns forks the run and gives a real `bool`, so there are no unknown booleans
for `is` to misjudge. An unknown is no subclass of `int` or `str`, so C code cannot read a value
from it. Whatever is not modelled spoils the path, even if the function catches the exception.
"""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from types import FrameType
from typing import Any, Final, NoReturn, TypeVar

from denote.proof.logic import INT, Expr, Inexpressible, at_most, eq, ite, less, number, plus, times

R = TypeVar("R")

_MOST_TESTS: Final = 60
_MOST_PATHS: Final = 3_000
_SEE_THROUGH: Final = frozenset({"type", "id"})  # They tell an unknown from what it stands for.


class _Spoiled(BaseException):
    """Not an `Exception`, so that the function under study is unlikely to catch it."""


class Path:
    """One run. Its first tests get the `answers` given, and later ones get `True`."""

    def __init__(self, answers: Sequence[bool]) -> None:
        self.tests: dict[Expr, bool] = {}
        self.fault = ""
        self.has_unknowns = False
        self._answers = answers

    def decide(self, test: Expr) -> bool:
        if test.constructed:
            return test.text == "true"
        if test not in self.tests:
            if (made := len(self.tests)) == _MOST_TESTS:
                self.spoil(f"makes more than {_MOST_TESTS} tests on one path")
            self.tests[test] = self._answers[made] if made < len(self._answers) else True
        return self.tests[test]

    def spoil(self, reason: str) -> NoReturn:
        self.fault = self.fault or reason
        raise _Spoiled

    def call(self, function: Callable[..., R], *arguments: object) -> R:
        """Call a user's function, and watch for the ways in which it could notice an unknown."""
        before = sys.gettrace()
        sys.settrace(self._watch if self.has_unknowns else before)
        try:
            return function(*arguments)
        finally:
            sys.settrace(before)

    def _watch(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "call" and not frame.f_globals.get("__name__", "").startswith("denote."):
            for name in sorted(_SEE_THROUGH.intersection(frame.f_code.co_names)):
                self.fault = self.fault or f"uses `{name}`, which cannot be followed on unknowns"
        elif event == "exception" and issubclass(argument[0], TypeError | AttributeError):
            self.fault = self.fault or f"raises {argument[0].__name__} on an unknown"
        return self._watch


def explore(run: Callable[[Path], Expr], failed: Callable[[str], Expr]) -> Expr:
    """What `run` gives, as a tree of tests. `failed` gives the leaf of a spoiled path."""
    paths = 0

    def tree(answers: list[bool]) -> Expr:
        nonlocal paths
        paths += 1
        if paths > _MOST_PATHS:
            return failed(f"has more than {_MOST_PATHS:,} paths")
        path, result = Path(answers), None
        try:
            result = run(path)
        except _Spoiled:
            pass
        except Inexpressible as error:
            path.fault = path.fault or f"gives what cannot be encoded ({error})"
        except Exception as error:
            path.fault = path.fault or f"raises {type(error).__name__}"
        if path.fault or result is None:
            result = failed(path.fault)
        tests, taken = list(path.tests), list(path.tests.values())
        for index in reversed(range(len(answers), len(tests))):
            result = ite(tests[index], result, tree([*taken[:index], False]))
        return result

    return tree([])


class Unknown:
    """Stands for an object of class `cls`. It shows the attributes in `known` and nothing else."""

    def __init__(self, path: Path, cls: type, known: dict[str, object] | None = None) -> None:
        self._path, self._cls, self._known = path, cls, known or {}
        path.has_unknowns = True

    @property  # type: ignore[misc]
    def __class__(self) -> type:  # `isinstance` believes this.
        return self._cls

    def __getattr__(self, name: str) -> object:
        if name not in self._known:
            self._refuse(f"`.{name}`")
        return self._known[name]

    def _refuse(self, what: str) -> NoReturn:
        self._path.spoil(f"uses {what} of an unknown {self._cls.__name__}")


def _refusal(name: str) -> Callable[..., NoReturn]:
    return lambda self, *_: Unknown._refuse(self, f"`{name}`")


for _name in (
    *("bool", "eq", "ne", "lt", "le", "gt", "ge", "hash", "str", "repr", "format", "index", "int"),
    *("float", "len", "iter", "contains", "getitem", "reduce_ex", "sizeof", "dir"),
):
    setattr(Unknown, f"__{_name}__", _refusal(_name))


class UnknownStr(Unknown):
    """A string that can only be compared for equality. `encode` numbers real strings."""

    def __init__(self, path: Path, expr: Expr, encode: Callable[[str], Expr]) -> None:
        super().__init__(path, str)
        self._expr, self._encode = expr, encode

    def __eq__(self, other: object) -> bool:
        if type(other) is UnknownStr:
            return self._path.decide(eq(self._expr, other._expr))
        if type(other) is not str:
            self._refuse("`==`")
        return self._path.decide(eq(self._expr, self._encode(other)))

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = Unknown.__hash__


class UnknownInt(Unknown):
    """An integer, with Python's `+ - * // %`, `abs` and comparisons."""

    def __init__(self, path: Path, expr: Expr) -> None:
        super().__init__(path, int)
        self._expr = expr

    def _of(self, other: object) -> Expr:
        if type(other) is UnknownInt:
            return other._expr
        if type(other) is int or type(other) is bool:
            with suppress(Inexpressible):
                return number(int(other))
        self._path.spoil(f"combines an unknown int with a {other.__class__.__name__}")

    def _new(self, expr: Expr) -> "UnknownInt":
        return UnknownInt(self._path, expr)

    def __eq__(self, other: object) -> bool:
        return self._path.decide(eq(self._expr, self._of(other)))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: object) -> bool:
        return self._path.decide(less(self._expr, self._of(other)))

    def __le__(self, other: object) -> bool:
        return self._path.decide(at_most(self._expr, self._of(other)))

    def __gt__(self, other: object) -> bool:
        return not self <= other

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __bool__(self) -> bool:
        return self != 0

    def __add__(self, other: object) -> "UnknownInt":
        return self._new(plus(self._expr, self._of(other)))

    def __mul__(self, other: object) -> "UnknownInt":
        return self._new(times(self._expr, self._of(other)))

    def __neg__(self) -> "UnknownInt":
        return self._new(Expr("-", INT, self._expr))

    def __abs__(self) -> "UnknownInt":
        return -self if self < 0 else self

    def __sub__(self, other: object) -> "UnknownInt":
        return self._new(Expr("-", INT, self._expr, self._of(other)))

    def __rsub__(self, other: object) -> "UnknownInt":
        return -self + other

    def __floordiv__(self, other: object) -> "UnknownInt":
        divisor = self._new(self._of(other))
        if divisor == 0:
            raise ZeroDivisionError
        # Z3 rounds down only where the divisor is positive.
        above, below = (self, divisor) if divisor > 0 else (-self, -divisor)
        return self._new(Expr("div", INT, above._expr, below._expr))

    def __rfloordiv__(self, other: object) -> "UnknownInt":
        return self._new(self._of(other)) // self

    def __mod__(self, other: object) -> "UnknownInt":
        return self - self // other * other

    def __rmod__(self, other: object) -> "UnknownInt":
        return self._new(self._of(other)) % self

    __radd__, __rmul__, __hash__ = __add__, __mul__, Unknown.__hash__
