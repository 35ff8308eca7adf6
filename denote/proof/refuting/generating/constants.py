"""The integers that a language's own Python mentions. A slip often lies at one of them."""

import dataclasses
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from types import CodeType, FunctionType
from typing import Any, Final

from denote.core.definition import Definition
from denote.core.statements import Theorem
from denote.core.symbolic import bytecode
from denote.core.syntax.operations import calls_in
from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node

_MOST_OBJECTS: Final = 3_000
_MOST_NUMBERS: Final = 10


def mentioned_numbers(definition: Definition) -> list[int]:
    claims = *definition.rules, *(it for it in definition.statements if isinstance(it, Theorem))
    parts = (part for each in claims for part in (each.conclusion, *each.given))
    pending: list[object] = [call.operation.function for it in parts for call in calls_in(it)]
    pending += definition.equations._handlers.values() if definition.equations else ()
    seen: set[int] = set()
    numbers: dict[int, None] = {}
    for thing in islice(pending, _MOST_OBJECTS):
        if type(thing) in (int, float, str):
            with suppress(ValueError, OverflowError):
                numbers[int(thing)] = None  # type: ignore[call-overload]
        elif id(thing) not in seen:
            seen.add(id(thing))
            pending += islice(_inside(thing), 50)
    return [n for n in numbers if 2 < abs(n) < 10**30][:_MOST_NUMBERS]


def _inside(thing: Any) -> Iterator[object]:
    if isinstance(thing, FunctionType):
        yield thing.__code__
        yield from thing.__defaults__ or ()
        for cell in thing.__closure__ or ():
            with suppress(ValueError):  # It is still empty.
                yield cell.cell_contents
        if not str(thing.__module__).startswith("denote."):
            yield from map(thing.__globals__.get, _names(thing.__code__))
    elif isinstance(thing, CodeType):
        yield from bytecode.constants(thing)
    elif isinstance(thing, Node):
        yield from thing._parts()
    elif isinstance(thing, Category):
        yield from thing._forms
    elif isinstance(thing, partial):
        yield from (thing.func, thing.args, thing.keywords)
    elif type(thing) in (list, set, frozenset, dict) or isinstance(thing, tuple):
        yield from thing.items() if type(thing) is dict else thing
    elif dataclasses.is_dataclass(thing) and not isinstance(thing, type):
        yield from (getattr(thing, field.name, None) for field in dataclasses.fields(thing))
    elif callable(thing) and not isinstance(thing, type):
        yield getattr(thing, "__wrapped__", None)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        yield from _names(inner) if isinstance(inner, CodeType) else ()
