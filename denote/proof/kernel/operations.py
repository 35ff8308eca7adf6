"""The operations that rules call, in the logic.

On a path that is not understood, all that is known of one is that it is a function of its
arguments, and gives the sort that it declares.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from denote.core.denotations.equation_trees import class_of, read_function
from denote.core.symbolic.unknowns import Hidden, Instance, Leaf, Raises, Result, Symbolic, Unread
from denote.core.symbolic.unknowns import variable as unknown_value
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.operations import Operation
from denote.core.syntax.printing import template_pieces
from denote.core.syntax.terms import Node
from denote.proof.kernel.definitions import abbreviation
from denote.proof.kernel.facts import _granted
from denote.proof.kernel.formulas import (
    BOOL, FALSE, TRUE, Claim, Expr, Inexpressible, Sort, Symbol, literal, variable,
)  # fmt: skip
from denote.proof.kernel.readings import PURE, Atoms, Doubts, believed, branches, formula
from denote.proof.kernel.sorts import PRIMITIVE_SORTS, TermSorts, plain


class Called(NamedTuple):
    """Whether a call is defined, its result, and whether it is known to raise instead."""

    is_defined: Expr
    result: Expr
    raises: Expr


class Operations:
    def __init__(self, sorts: TermSorts, doubts: Doubts) -> None:
        self._sorts, self._doubts = sorts, doubts
        fields = (field for cls in sorts.constructors for field in cls._fields)
        self._choices = [it for field in fields for it in field.choices if type(it) is str]
        self._known: dict[object, list[Symbol | Expr]] = {}
        self.unread: dict[Symbol, str] = {}
        """For each function about which no more is known, why that is."""

    def encoded(self, result: object, atoms: Atoms) -> Expr:
        """What a function that was read gives: a term or a primitive value, with unknowns in it."""
        if isinstance(result, Symbolic):
            return formula(result, atoms)
        if isinstance(result, Hidden):
            raise Inexpressible(f"it is {result.what}")
        if isinstance(result, Instance) and issubclass(result.cls, Node):
            parts = (result.attributes[field.name] for field in result.cls._fields)
            return self._sorts.built(result.cls, [self.encoded(part, atoms) for part in parts])
        return self._sorts.constant(result)

    def __call__(self, operation: Operation, arguments: Sequence[object]) -> Called:
        """An argument that is no formula, such as a table, is a part of the function."""
        key = operation, *(it.sort if isinstance(it, Expr) else (it,) for it in arguments)
        if key not in self._known:
            general = [variable("x", it.sort) if isinstance(it, Expr) else it for it in arguments]
            self._known[key] = self._symbols(operation, general)
        given = [it for it in arguments if isinstance(it, Expr)]
        return Called(*(it if isinstance(it, Expr) else it(*given) for it in self._known[key]))

    def _symbols(self, operation: Operation, arguments: Sequence[Any]) -> list[Symbol | Expr]:
        function, gives = operation.function, self._sorts.of(operation.sort)
        parameters = [it for it in arguments if isinstance(it, Expr)]
        unknowns = [_stand_in(index, it) for index, it in enumerate(arguments)]
        tree = believed(read_function(function, unknowns, self._choices), self._doubts)
        takes = tuple(it.sort for it in parameters)
        has, value = (Symbol("unknown", function.__name__, takes, it) for it in (BOOL, gives))
        is_of_its_sort = Claim((), self._sorts.is_of(operation.sort, value(*parameters)))
        value.facts += (_granted("axiom", PURE.title, [is_of_its_sort]),)

        def atoms(atom: Symbolic) -> Expr:
            index: Any = atom.operands[0]
            return plain(arguments[index])

        def unknown(symbol: Symbol, why: object) -> Expr:
            if why:
                self.unread.setdefault(symbol, f"the operation {function.__name__} {why}")
            return symbol(*parameters)

        def is_defined(leaf: Leaf) -> Expr:
            if isinstance(leaf, Result) or not operation.needs:
                return literal(not operation.needs or getattr(leaf, "value", None) is not None)
            return unknown(has, leaf if isinstance(leaf, Unread) else None)

        def raises(leaf: Leaf) -> Expr:
            if not isinstance(leaf, Result) or isinstance(leaf.value, Hidden):
                return literal(isinstance(leaf, Raises))
            if leaf.value is None:
                return literal(not operation.needs)
            return literal(not is_subsort(class_of(leaf.value), operation.sort))

        def result(leaf: Leaf) -> Expr:
            if isinstance(leaf, Result) and leaf.value is not None and raises(leaf) is FALSE:
                try:
                    return self._sorts.fitted(self.encoded(leaf.value, atoms), gives)
                except Inexpressible as error:
                    return unknown(value, f"gives what cannot be encoded: {error}")
            return unknown(value, leaf if isinstance(leaf, Unread) else None)

        places = iter(range(len(parameters)))
        words = [f"{{{next(places)}}}" if isinstance(it, Expr) else "…" for it in arguments]
        pieces = template_pieces(operation.notation)
        call = "".join(text + (words[int(field)] if field else "") for text, field in pieces)
        parts = (f"{call} is defined", is_defined), (call, result), (f"{call} raises", raises)
        found: list[Symbol | Expr] = []
        for notation, leaf in parts:
            body = branches(tree, atoms, leaf)
            symbol = abbreviation(notation, parameters, body)
            symbol.facts += (PURE,)
            symbol.origin = function.__name__ + f"_{leaf.__name__}" * (leaf is not result)
            found.append(body if body in (TRUE, FALSE) and leaf is not result else symbol)
        return found


def _stand_in(index: int, argument: object) -> object:
    if not isinstance(argument, Expr):
        return argument
    classes: dict[Sort, type] = {sort: cls for cls, sort in PRIMITIVE_SORTS.items()}
    if cls := classes.get(plain(argument).sort):
        return unknown_value(index, cls)
    return Hidden("a memory" if argument.sort.entries else "a term")
