"""Runs a function that has been read on real values for its unknowns, to check the reading."""

from collections.abc import Iterator
from functools import partial
from types import CellType, FunctionType, MethodType
from typing import Any

from denote.core.base.errors import LimitError
from denote.core.denotations.equation_trees import Reading, Subterm
from denote.core.denotations.meanings import Fix, Meaning
from denote.core.symbolic.branches import contents, holds_unknown
from denote.core.symbolic.exploring import where
from denote.core.symbolic.unknowns import (
    Element, Hidden, Instance, Leaf, Raises, Result, Symbolic, Unread,
)  # fmt: skip
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node


def confirmed_leaf(reading: Reading, leaf: Leaf, values: dict[Symbolic, object]) -> Leaf:
    """The end of a path, unless the real function does something else on these values."""
    sample = _Sample(values)
    function, arguments = sample.real((reading.function, reading.arguments))
    try:
        result = function(*arguments)
        agrees = isinstance(leaf, Result) and sample.is_as_read(leaf.value, result)
    except LimitError:
        return leaf
    except Exception as error:
        agrees = isinstance(leaf, Raises) and leaf.exception is type(error)
    what = "does not do what was read from it when it is really run,"
    return leaf if agrees else Unread(what, where(reading.function))


def parts_of_meaning(meaning: Meaning) -> list[object]:
    names = ("body",) if isinstance(meaning, Fix) else getattr(meaning, "__match_args__", ())
    return [getattr(meaning, name) for name in names]


def unknowns_in(value: object, seen: set[int]) -> Iterator[Symbolic]:
    """The expressions that need a value before this can be made real."""
    for each in contents(value):
        if isinstance(each, Symbolic):
            yield each
        elif isinstance(each, Instance | Element | Meaning) and id(each) not in seen:
            seen.add(id(each))
            if isinstance(each, Element):
                yield from (Symbolic("in", bool, (each.position, d)) for d in each.views)
                yield from unknowns_in([*each.views.values()], seen)
            else:
                inside = parts_of_meaning(each) if isinstance(each, Meaning) else each.attributes
                yield from unknowns_in(inside, seen)


class _Sample:
    """Real values for the unknowns of one path."""

    def __init__(self, values: dict[Symbolic, object]) -> None:
        self._values = values
        self._made: dict[int, Any] = {}
        self._compared: set[tuple[int, int]] = set()

    def real(self, value: Any) -> Any:
        if not holds_unknown(value):
            return value
        if id(value) not in self._made:
            self._made[id(value)] = self._new(value)
        return self._made[id(value)]

    def _new(self, value: Any) -> object:
        real = self.real
        match value:
            case Symbolic():
                return self._values[value]
            case Element(position, views):
                *others, last = views
                found = (d for d in others if self._values[Symbolic("in", bool, (position, d))])
                domain = next(found, last)
                return Subterm(position) if domain is Meaning else real(views[domain])
            case Hidden(_, cls):
                return Meta("t", cls) if issubclass(cls, Node) else ""
            case Instance(cls, attributes) if issubclass(cls, Node):
                return cls._make(*(real(attributes[field.name]) for field in cls._fields))
            case Instance(cls, attributes):
                made: object = object.__new__(cls)
                self._made[id(value)] = made
                for name, attribute in attributes.items():
                    object.__setattr__(made, name, real(attribute))
                return made
            case FunctionType():
                cells = tuple(CellType() for _ in value.__closure__ or ())
                copy = FunctionType(value.__code__, value.__globals__, None, None, cells)
                self._made[id(value)] = copy
                copy.__defaults__ = real(value.__defaults__)
                copy.__kwdefaults__ = real(value.__kwdefaults__)
                for cell, old in zip(cells, value.__closure__ or (), strict=True):
                    cell.cell_contents = real(old.cell_contents)
                return copy
            case MethodType():
                return MethodType(real(value.__func__), real(value.__self__))
            case partial():
                return partial(real(value.func), *real(value.args), **real(value.keywords))
            case dict():
                return {key: real(each) for key, each in value.items()}
            case tuple():
                return tuple.__new__(type(value), [*map(real, value)])
            case list():
                return [*map(real, value)]
        return value

    def is_as_read(self, read: Any, found: Any) -> bool:
        if read is found or type(read) is Hidden or (id(read), id(found)) in self._compared:
            return True
        if isinstance(read, Instance):
            pairs = ((each, getattr(found, name)) for name, each in read.attributes.items())
            return type(found) is read.cls and all(self.is_as_read(*pair) for pair in pairs)
        if isinstance(read, Symbolic | Element):
            read = self.real(read)
        if type(read) is not type(found):
            return False
        if isinstance(read, Meaning):
            self._compared.add((id(read), id(found)))
            return all(map(self.is_as_read, parts_of_meaning(read), parts_of_meaning(found)))
        if type(read) is tuple:
            return len(read) == len(found) and all(map(self.is_as_read, read, found))
        # A function is confirmed when it is itself read.
        return callable(read) or holds_unknown(read) or bool(read == found)
