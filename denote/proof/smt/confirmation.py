"""A second net under the reading of Python: the real function is run on a model of each path.

Where it does not give what was read, the path counts as not understood.
"""

from collections.abc import Iterator
from functools import partial
from types import CellType, FunctionType, MethodType
from typing import Any

from denote.core.base.errors import LimitError
from denote.core.denotations.equation_trees import Reading, Subterm
from denote.core.denotations.meanings import Fix, Meaning
from denote.core.symbolic import bytecode
from denote.core.symbolic.branches import contents, holds_unknown
from denote.core.symbolic.exploring import where
from denote.core.symbolic.unknowns import (
    Element,
    Hidden,
    Instance,
    Leaf,
    Raises,
    Result,
    Symbolic,
    Test,
    Tree,
    Unread,
    without_limits,
)
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.smt.formulas import INT, STR, Expr, Inexpressible, eq, not_, number, truth
from denote.proof.smt.solver import Datum, Session
from denote.proof.smt.translation import SORTS, formula

_STEPS_FOR_A_MODEL = 200_000


class Confirmer:
    """It has a solver of its own, because functions are read in the middle of other questions."""

    def __init__(self) -> None:
        self._session = Session()
        self._variables: dict[object, Expr] = {}
        self._numbers: dict[object, int] = {}

    def confirmed(self, reading: Reading) -> Tree:
        """The reading's tree, less the tests for limits and what the real function belies."""
        if bytecode.UNTESTED:  # Not even an operation is taken on trust, merely for that reason.
            raise Inexpressible(bytecode.UNTESTED)
        return self._tree(reading, without_limits(reading.tree))

    def _tree(self, reading: Reading, tree: Tree) -> Tree:
        if not isinstance(tree, Test):
            return self._leaf(reading, tree)
        test, found = formula(tree.condition, self._atom), []
        for holds, branch in ((test, tree.if_true), (not_(test), tree.if_false)):
            with self._session.scope():
                self._session.add([holds])
                is_dead = isinstance(branch, Test) and self._session.check() == "unsat"
                found.append(None if is_dead else self._tree(reading, branch))
        if found[0] is None or found[1] is None:
            return found[0] or found[1] or tree
        return Test(tree.condition, found[0], found[1])

    def _numbered(self, thing: object) -> int:
        return self._numbers.setdefault(thing, len(self._numbers))

    def _variable(self, key: object, sort: str) -> Expr:
        if (key, sort) not in self._variables:
            self._variables[key, sort] = self._session.variable(sort)
        return self._variables[key, sort]

    def _atom(self, atom: Symbolic) -> Expr:
        value: Any = atom.operands[0]
        if atom.operator == "in":
            return eq(self._variable(("in", value), INT), number(self._numbered(atom.operands[1])))
        if atom.sort not in SORTS:
            raise Inexpressible(f"the solver has no value of type {atom.sort.__name__}")
        if atom.operator == "variable":
            return self._variable(value, SORTS[atom.sort])
        if atom.sort is str:
            return number(self._numbered(value), STR)
        return truth(value) if atom.sort is bool else number(value)

    def _leaf(self, reading: Reading, leaf: Leaf) -> Leaf:
        if isinstance(leaf, Unread):
            return leaf
        unknowns = _expressions((reading.function, reading.arguments, leaf), set())
        wanted = {each: formula(each, self._atom) for each in unknowns}
        model = self._session.model(wanted.values(), steps=_STEPS_FOR_A_MODEL)
        if model is None:  # No input takes this path, or none was found.
            return leaf
        strings = {n: text for text, n in self._numbers.items() if isinstance(text, str)}
        sample = _Sample({e: _decoded(e, model.get(f, 0), strings) for e, f in wanted.items()})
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


def _decoded(unknown: Symbolic, datum: Datum, strings: dict[int, str]) -> object:
    if unknown.sort is not str:
        return unknown.sort(datum)
    assert isinstance(datum, int)
    return strings.get(datum, f"x{datum}".replace("-", "_"))


def _parts(meaning: Meaning) -> list[object]:
    names = ("body",) if isinstance(meaning, Fix) else getattr(meaning, "__match_args__", ())
    return [getattr(meaning, name) for name in names]


def _expressions(value: object, seen: set[int]) -> Iterator[Symbolic]:
    for each in contents(value):
        if isinstance(each, Symbolic):
            yield each
        elif isinstance(each, Instance | Element | Meaning) and id(each) not in seen:
            seen.add(id(each))
            if isinstance(each, Element):
                yield from (Symbolic("in", bool, (each.position, d)) for d in each.views)
                yield from _expressions([*each.views.values()], seen)
            else:
                inside = _parts(each) if isinstance(each, Meaning) else each.attributes
                yield from _expressions(inside, seen)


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
                copy.__defaults__, copy.__kwdefaults__ = real(
                    (value.__defaults__, value.__kwdefaults__)
                )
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
            return all(map(self.is_as_read, _parts(read), _parts(found)))
        if type(read) is tuple:
            return len(read) == len(found) and all(map(self.is_as_read, read, found))
        # A function is confirmed when it is itself read.
        return callable(read) or holds_unknown(read) or bool(read == found)
