"""Functions that are given as data, as a language file gives its arithmetic and its equations.

Such a function needs no reading of bytecode: it gives its own tree, and is compiled to be run.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from functools import cached_property
from typing import Any, Final, NamedTuple

from denote.core.symbolic.unknowns import (
    Element,
    Instance,
    Leaf,
    Raises,
    Result,
    Symbolic,
    Test,
    Tree,
    is_constant,
    symbolic,
)

_PYTHON: Final = {
    "neg": "(-{})", "not": "(not {})", "abs": "abs({})", "max": "max({}, {})", "min": "min({}, {})",
}  # fmt: skip
_COMPARISONS: Final = {"==": operator.eq, "!=": operator.ne}


@dataclass(frozen=True)
class HandedOn:
    """One of the function's arguments, handed on as it is."""

    index: int


@dataclass(frozen=True)
class Built:
    """A call of a class on some results. `make` may also be `tuple`."""

    make: Any
    parts: tuple[object, ...]


@dataclass(frozen=True)
class FixedPoint:
    """`close(lambda again: body)`. In the body, a `FixedPoint` with only this name is `again`."""

    name: str
    close: Callable[[Callable[[Any], Any]], Any] | None = None
    body: object = None


class Guarded(NamedTuple):
    """A result, for where all of the `tests` hold."""

    tests: tuple[Symbolic, ...]
    result: object


def part_of(index: int, sort: type, attribute: str = "") -> Symbolic:
    """An argument that is a plain value, or else one of its attributes."""
    return Symbolic("variable", sort, ((index, attribute),))


def applied(name: str, sort: type, *operands: object) -> Symbolic:
    """Besides the operators of a `Symbolic`, a computation may have `and` and `or`."""
    parts = tuple(map(symbolic, operands))
    if name in _COMPARISONS and all(map(is_constant, parts)):
        return symbolic(_COMPARISONS[name](*(it.operands[0] for it in parts)))
    return Symbolic(name, sort, parts, 1 + sum(it.size for it in parts))


@dataclass(frozen=True)
class Computation:
    """The result of the first case whose tests hold, or else `otherwise`.

    It is `otherwise` too after a division by zero, or where the arguments are not of the `sorts`.
    Those of the sort `object` must be alike. If `otherwise` is an exception, that is raised.
    With a `count` of 0, it takes any arguments.
    """

    name: str
    count: int
    cases: tuple[Guarded, ...]
    otherwise: object = None
    sorts: tuple[type, ...] = ()

    @property
    def __name__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, ...]:
        return Computation, tuple(getattr(self, it.name) for it in fields(self))

    def __call__(self, *arguments: object) -> Any:
        return self.compiled(*arguments)

    @cached_property
    def compiled(self) -> Callable[..., Any]:
        return _Compiler(self).function()

    def tree(self, *arguments: object) -> Tree:
        """What it does with arguments that may be unknown."""
        kinds = [getattr(it, "sort", type(it)) for it in arguments][: len(self.sorts)]
        alike = {kind for kind, sort in zip(kinds, self.sorts, strict=True) if sort is object}
        is_fit = all(sort in (kind, object) for kind, sort in zip(kinds, self.sorts, strict=True))
        cases = self.cases if is_fit and len(alike) < 2 else ()
        return _Reader(self, arguments).cases(cases, {})


_Known = Mapping[Symbolic, bool]
_Next = Callable[[Any, _Known], Tree]


class _Reader:
    """Each method hands a value and the tests that are settled so far to what comes `after`."""

    def __init__(self, computation: Computation, arguments: Sequence[Any]) -> None:
        self._arguments, self._loops = arguments, dict[str, object]()
        otherwise = computation.otherwise
        self._otherwise: Leaf = Result(otherwise)
        if isinstance(otherwise, Exception):
            self._otherwise = Raises(type(otherwise), f"({otherwise})")

    def cases(self, cases: Sequence[Guarded], known: _Known, done: int = 0) -> Tree:
        if not cases:
            return self._otherwise
        if done == len(cases[0].tests):
            return self._value(cases[0].result, known, lambda it, _: Result(_plain(it)))

        def after(holds: bool, known: _Known) -> Tree:
            return self.cases(cases, known, done + 1) if holds else self.cases(cases[1:], known)

        return self._decided(cases[0].tests[done], known, after)

    def _decided(self, test: Symbolic, known: _Known, after: _Next) -> Tree:
        return self._value(test, known, lambda it, known: self._forked(it, known, after))

    def _forked(self, test: Symbolic, known: _Known, after: _Next) -> Tree:
        if test.operator == "not":
            return self._forked(test.parts[0], known, lambda it, known: after(not it, known))
        if is_constant(test) or test in known:
            return after(known.get(test, test.operands[0]), known)
        return Test(test, *(after(it, {**known, test: it}) for it in (True, False)))

    def _values(self, parts: Sequence[object], known: _Known, after: _Next) -> Tree:
        def rest(first: object, known: _Known) -> Tree:
            return self._values(parts[1:], known, lambda others, k: after([first, *others], k))

        return self._value(parts[0], known, rest) if parts else after([], known)

    def _value(self, part: Any, known: _Known, after: _Next) -> Tree:
        match part:
            case Symbolic("variable", _, [(int(index), str(attribute))]):
                found = self._arguments[index]
                if isinstance(found, Element):
                    (found,) = found.views.values()
                return after(symbolic(found.attributes[attribute] if attribute else found), known)
            case Symbolic("and" | "or" as name, _, (first, second)):

                def rest(holds: bool, known: _Known) -> Tree:
                    if holds == (name == "or"):
                        return after(symbolic(holds), known)
                    return self._decided(second, known, lambda it, k: after(symbolic(it), k))  # type: ignore[arg-type]

                return self._decided(first, known, rest)  # type: ignore[arg-type]
            case Symbolic(name) if name != "constant":
                return self._values(
                    part.parts, known, lambda its, k: self._applied(part, its, k, after)
                )
            case Built(make, parts):
                return self._values(parts, known, lambda its, k: after(self._built(make, its), k))
            case HandedOn(index):
                part = self._arguments[index]
            case FixedPoint(name, close, body):
                return self._loop(name, close, body, known, after)
        return after(part, known)

    def _loop(self, name: str, close: Any, body: object, known: _Known, after: _Next) -> Tree:
        def functional(again: object) -> object:
            self._loops[name] = again
            found: Any = self._value(body, known, lambda it, _: Result(it))
            return found.value

        return after(close(functional) if close else self._loops[name], known)

    def _applied(self, whole: Symbolic, parts: Any, known: _Known, after: _Next) -> Tree:
        result = applied(whole.operator, whole.sort, *parts)
        if whole.operator not in ("//", "%"):
            return after(result, known)
        is_zero = applied("==", bool, parts[1], 0)
        return self._forked(
            is_zero, known, lambda it, k: self._otherwise if it else after(result, k)
        )

    @staticmethod
    def _built(make: Any, parts: Sequence[object]) -> object:
        parts = [*map(_plain, parts)]
        if is_dataclass(make) and vars(make)["__dataclass_params__"].frozen:
            return Instance(make, dict(zip((it.name for it in fields(make)), parts, strict=True)))  # type: ignore[arg-type]
        return tuple(parts) if make is tuple else make(*parts)


def _plain(value: Any) -> object:
    return value.operands[0] if is_constant(value) else value


class _Compiler:
    """Only names of its own making enter the code. All else arrives there as a constant."""

    def __init__(self, computation: Computation) -> None:
        self._computation, self._scope, self._loops = computation, dict[str, Any](), list[str]()

    def function(self) -> Callable[..., Any]:
        own, lines = self._computation, []
        names = [f"a{index}" for index in range(own.count)]
        for tests, result in own.cases:
            lines.append(
                f"if {' and '.join(map(self._text, tests)) or True}: return {self._text(result)}"
            )
        first = next((x for x, it in zip(names, own.sorts, strict=False) if it is object), "")
        sorts = (f"type({first})" if it is object else self._text(it) for it in own.sorts)
        checks = " and ".join(f"type({x}) is {it}" for x, it in zip(names, sorts, strict=False))
        body = "".join(f"\n   {it}" for it in [*lines, "pass"])
        last = f"return {self._text(own.otherwise)}"
        if isinstance(error := own.otherwise, Exception):
            last = f"raise {self._text(type(error))}(*{self._text(error.args)})"
        exec(
            f"def computed({', '.join(names) or '*_'}):\n try:\n  if {checks or True}:{body}\n"
            f" except ZeroDivisionError: pass\n {last}",
            self._scope,
        )
        made: Callable[..., Any] = self._scope["computed"]
        return made

    def _text(self, part: object) -> str:
        match part:
            case Symbolic("variable", _, [(int(index), str(attribute))]):
                return f"a{index}.{attribute}" if attribute else f"a{index}"
            case Symbolic("constant", _, [value]):
                part = value
            case Symbolic(name):
                return _PYTHON.get(name, f"({{}} {name} {{}})").format(*map(self._text, part.parts))
            case HandedOn(index):
                return f"a{index}"
            case Built(make, parts):
                inside = "".join(f"{self._text(it)}, " for it in parts)
                return f"({inside})" if make is tuple else f"{self._text(make)}({inside})"
            case FixedPoint(name, close, body):
                self._loops += [name] * (name not in self._loops)
                again = f"w{self._loops.index(name)}"
                return (
                    f"{self._text(close)}(lambda {again}: {self._text(body)})" if close else again
                )
        self._scope[name := f"c{len(self._scope)}"] = part
        return name
