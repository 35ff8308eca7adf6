"""Writes Python source line by line, and compiles it.

Nothing that a user wrote goes into the source: terms, names and functions reach the compiled code
as numbered constants.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import count
from typing import Any, Final, cast

FILE_NAME: Final = "<compiled by denote>"


class Script:
    """The source of one function, written line by line."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._depth = 0
        self._numbers = count()
        self._scope: dict[str, object] = {"new": object.__new__}
        self._constants: dict[int, str] = {}

    def line(self, text: str) -> None:
        self._lines.append("    " * self._depth + text)

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.line(f"{header}:")
        self._depth += 1
        yield
        self._depth -= 1

    def when(self, tests: Sequence[str]) -> AbstractContextManager[None]:
        """A block that runs if all tests hold."""
        return self.block(f"if {' and '.join(tests)}") if tests else nullcontext()

    def switch(self, variable: str, cases: Sequence[Callable[[], None]], first: int = 0) -> None:
        """Choose among cases, none of which falls through, by bisecting on their number."""
        if len(cases) == 1:
            cases[0]()
            return
        half = len(cases) // 2
        with self.block(f"if {variable} < {first + half}"):
            self.switch(variable, cases[:half], first)
        self.switch(variable, cases[half:], first + half)

    @contextmanager
    def aside(self) -> Iterator[list[str]]:
        """Collect the lines of the block instead of writing them, for `paste`."""
        kept = self._lines, self._depth
        self._lines, self._depth = [], 0
        yield self._lines
        self._lines, self._depth = kept

    def paste(self, lines: Iterable[str]) -> None:
        for text in lines:
            self.line(text)

    def fresh(self) -> str:
        return f"x{next(self._numbers)}"

    def constant(self, value: object) -> str:
        if value is None or isinstance(value, bool):
            return str(value)
        if id(value) not in self._constants:
            self._constants[id(value)] = name = f"c{len(self._constants)}"
            self._scope[name] = value
        return self._constants[id(value)]

    def function(self, name: str) -> Callable[..., Any]:
        """Compile the source and return the function that it defines."""
        exec(compile("\n".join(self._lines), FILE_NAME, "exec"), self._scope)
        return cast(Callable[..., Any], self._scope[name])
