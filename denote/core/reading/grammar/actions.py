"""What each production builds from the tokens and terms that it has read."""

from collections.abc import Callable
from typing import Any, Final

from denote.core.base import limits
from denote.core.base.errors import DenoteError
from denote.core.base.integers import from_digits
from denote.core.reading.dialect import Dialect
from denote.core.reading.forms import Form
from denote.core.reading.tokens import Refusal, Token
from denote.core.syntax.constructors import Field, sort_in_words
from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node

Action = Callable[[list[Any]], object]
"""From tokens and pieces to a piece, which is a term or a number with the offset of its start."""


class Misplaced(Refusal):
    """A term of the wrong sort."""


def _plain(field: Field, token: Token) -> object:
    if token._value is not None:  # A metavariable or a call, in a rule.
        return token._value
    if field.sort is bool:
        return token.kind == "true"
    return token.kind if field.choices else token.text


def builder(form: Form, dialect: Dialect) -> Action:
    symbols = list(form._symbols())
    places = {it[0].name: index for index, it in enumerate(symbols) if not isinstance(it, str)}
    sources, build = [(places[field.name], field) for field in form._fields], form._build
    maps = [index for index, field in enumerate(form._fields) if issubclass(field.sort, Memory)]

    def action(parts: list[Any]) -> object:
        first = parts[0]
        start = first[1] if type(first) is tuple else first._start
        values = [it[0] if type(it := parts[i]) is tuple else _plain(f, it) for i, f in sources]
        for index in maps:
            values[index] = sources[index][1].sort(it) if type(it := values[index]) is dict else it
        try:
            if not isinstance(build, type):
                for (_, field), value in zip(sources, values, strict=True):
                    field.check(build, value)
            return build(*values), start
        except DenoteError as error:
            message = str(error)
        for (index, field), value in zip(sources, values, strict=True):
            if isinstance(value, Node) and not isinstance(value, field.sort):
                within = form._build._make(*values) if isinstance(build, type) else None
                wanted = sort_in_words(field.sort)
                usual = (
                    f"{form._name} needs {wanted} where it found {quoted(value)}; "
                    "are parentheses missing?"
                )
                raise Misplaced(
                    parts[index][1], dialect.misplaced(value, field.sort, within) or usual
                )
        raise Refusal(start, message)

    return action


def integer(token: Token) -> Any:
    """The value of a number."""
    if token._value is not None:
        return token._value
    if len(token.text) > limits.INTEGER_DIGITS:
        token.refuse(f"this numeral is too large: the limit is {limits.INTEGER_DIGITS:,} digits")
    return from_digits(token.text)


def _negative(parts: list[Any]) -> object:
    if not isinstance(number := integer(parts[1]), int):
        parts[0].refuse(f"`-{number}` is no numeral; compute it in a side condition")
    return -number, parts[0]._start


ACTIONS: Final[dict[str, Action]] = {
    "programs": lambda parts: ([part[0] for part in parts if type(part) is tuple], 0),
    "enclosed": lambda parts: (parts[1][0], parts[0]._start),
    "whole": lambda parts: (parts[0]._value, parts[0]._start),
    "natural": lambda parts: (integer(parts[0]), parts[0]._start),
    "negative": _negative,
    "entry": lambda parts: (parts[0].text, parts[2][0]),
    "map": lambda parts: (
        parts[0]._value or dict(it for it in parts if type(it) is tuple),
        parts[0]._start,
    ),
}
