"""The exceptions that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches

_EXCERPT_WIDTH = 100


class DenoteError(Exception):
    """Bad input. The message names the cause."""


class ArgumentTypeError(DenoteError, TypeError):
    """An argument of the wrong kind."""


class ArgumentValueError(DenoteError, ValueError):
    """An argument of the right kind that is out of range."""


class DefinitionError(DenoteError):
    """A mistake in a language's terms, rules or equations."""


class RuleWarning(UserWarning):
    """A rule that is well formed, but can never fire or has almost the name of another."""


class LimitError(DenoteError):
    """Input or a result that is past one of the stated limits."""


class ParseError(DenoteError):
    """Text that cannot be read. `line` and `column` count from 1."""

    message: str
    file: str
    line: int
    column: int

    def __init__(self, message: str, file: str, line: int, column: int, text: str) -> None:
        super().__init__(message, file, line, column, text)
        self.message = message
        self.file = file
        self.line = line
        self.column = column
        self._text = text
        self._reached = 0  # How far the reader had got, which may be past the place at fault.
        self._others: tuple[ParseError, ...] = ()  # Found in the same text, and shown with it.
        self._cause: type | None = None  # What refused the text, if the grammar itself did not.

    def __str__(self) -> str:
        start = max(0, self.column - 1 - _EXCERPT_WIDTH * 2 // 3)
        end = start + _EXCERPT_WIDTH
        before = ("..." if start else "") + printable(self._text[start : self.column - 1])
        after = printable(self._text[self.column - 1 : end])
        more = "..." if end < len(self._text) else ""
        return (
            f"{printable(self.file)}:{self.line}:{self.column}: {self.message}\n"
            f"    {before}{after}{more}\n    {' ' * len(before)}^"
            + "".join(f"\n{it}" for it in self._others)
        )


class Mistakes:
    """Gathers the `ParseError`s that are raised within it, to report several at once."""

    MOST = 10

    def __init__(self) -> None:
        self._found: dict[str, ParseError] = {}

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> bool:
        if not isinstance(error, ParseError):
            return False
        self._found.setdefault(f"{error.file}:{error.line}", error)
        if len(self._found) >= self.MOST:
            self.report()
        return True

    def report(self) -> None:
        """Raise one error for all, if there are any."""
        if self._found:
            first, *others = sorted(self._found.values(), key=lambda it: (it.file, it.line))
            first._others, self._found = (*others,), {}
            raise first from None


def printable(text: str) -> str:
    """`text` without the control characters that a terminal would obey, at the same length."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def suggestion(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A question that offers the nearest known word, or nothing where none is near."""
    spellings = {name.casefold(): name for name in known}
    nearest = get_close_matches(word[:100].casefold(), spellings, n=1, cutoff=cutoff)
    return f"; did you mean `{spellings[nearest[0]]}`?" if nearest else ""


def listing(words: Iterable[str], conjunction: str = "or") -> str:
    """Words as in a sentence: `a, b or c`."""
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last
