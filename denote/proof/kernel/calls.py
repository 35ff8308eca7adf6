"""The operations that rules call, in the logic.

On a path that is not understood, all that is known of one is that it is a function of its
arguments, and gives the sort that it declares.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from denote.core.denotations.equation_trees import read_function
from denote.core.inference.judgments import Judgment, flow
from denote.core.inference.rules import Rule
from denote.core.symbolic.unknowns import (
    PRIMITIVES,
    Hidden,
    Leaf,
    Raises,
    Result,
    Symbolic,
    Tree,
    Unread,
    variable,
)
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.operations import Call, Operation
from denote.core.syntax.patterns import is_ground
from denote.core.syntax.terms import Node
from denote.proof.smt.confirmation import Confirmer
from denote.proof.smt.formulas import FALSE, TRUE, Expr, Inexpressible, truth
from denote.proof.smt.translation import CLASSES, branches, class_of

if TYPE_CHECKING:
    from denote.proof.kernel.encoding import Bindings, Encoding


class Called(NamedTuple):
    """Whether a call is defined, its result, and whether it is known to raise instead."""

    is_defined: Expr
    result: Expr
    raises: Expr


class Calls:
    def __init__(self, encoding: "Encoding", choices: list[str]) -> None:
        self._encoding, self._choices = encoding, choices
        self._trees: dict[object, Tree] = {}
        self._called: dict[object, Called] = {}
        self._heads: dict[object, str] = {}
        self.sorts: dict[str, type] = {}
        """What the unknown function with each head gives."""
        self.unread: dict[str, str] = {}
        """Why nothing more is known of it."""

    @cached_property
    def confirmer(self) -> Confirmer:
        return Confirmer()

    def __call__(self, call: Call, bindings: "Bindings") -> Called:
        # A constant that the logic has no word for, such as a table, is part of the function.
        given = tuple(
            (each,) if _is_foreign(each) else self._encoding.build(each, bindings)
            for each in call.arguments
        )
        operation = replace(call.operation, sort=call.sort)
        if (operation, given) not in self._called:
            self._called[operation, given] = self._translated(operation, given)
        return self._called[operation, given]

    def _translated(self, operation: Operation, given: tuple[Any, ...]) -> Called:
        encoding = self._encoding
        key = operation, *(each.sort if isinstance(each, Expr) else each for each in given)
        if key not in self._trees:
            reading = read_function(operation.function, [*_unknowns(given)], self._choices)
            self._trees[key] = self.confirmer.confirmed(reading)

        def atoms(atom: Symbolic) -> Expr:
            value: Any = atom.operands[0]
            return given[value] if atom.operator == "variable" else encoding.constant(value)

        def unknown(role: str, gives: type, why: object) -> Expr:
            arguments = [each for each in given if isinstance(each, Expr)]
            if (key, role) not in self._heads:
                takes = [argument.sort for argument in arguments]
                self._heads[key, role] = encoding.session.function(
                    role, takes, encoding.sort(gives)
                )
            head = self._heads[key, role]
            self.sorts[head] = gives
            if why:
                self.unread.setdefault(head, f"the operation {operation.function.__name__} {why}")
            return Expr(head, encoding.sort(gives), *arguments)

        def is_defined(leaf: Leaf) -> Expr:
            if isinstance(leaf, Result):
                return truth(leaf.value is not None)
            return unknown("has", bool, leaf if isinstance(leaf, Unread) else None)

        def raises(leaf: Leaf) -> Expr:
            if not isinstance(leaf, Result) or isinstance(leaf.value, Hidden):
                return truth(isinstance(leaf, Raises))
            if leaf.value is None:
                return truth(not operation.needs)
            return truth(not is_subsort(class_of(leaf.value), operation.sort))

        def result(leaf: Leaf) -> Expr:
            why: object = leaf if isinstance(leaf, Unread) else None
            if isinstance(leaf, Result) and leaf.value is not None and raises(leaf) is FALSE:
                try:
                    return encoding.encoded(leaf.value, atoms)
                except Inexpressible as error:
                    why = f"gives what cannot be encoded: {error}"
            return unknown("gives", operation.sort, why)

        tree = self._trees[key]
        defined = branches(tree, atoms, is_defined) if operation.needs else TRUE
        return Called(defined, branches(tree, atoms, result), branches(tree, atoms, raises))


def _is_foreign(argument: object) -> bool:
    return (
        is_ground(argument) and not isinstance(argument, Node) and type(argument) not in PRIMITIVES
    )


def _unknowns(given: tuple[Any, ...]) -> Iterator[object]:
    for index, each in enumerate(given):
        if not isinstance(each, Expr):
            yield each[0]
        elif each.sort in CLASSES:
            yield variable(index, CLASSES[each.sort])
        else:
            yield Hidden("a term" if each.sort == "Term" else "a memory")


def stages(rule: Rule) -> Iterator[tuple[Rule, object]]:
    """Each pattern that a rule builds, with the rule cut short to what must hold by then."""
    left, arrow, right = rule.conclusion._parts()
    for index, built in enumerate([*(flow(premise)[0] for premise in rule.given), right]):
        if not is_ground(built):
            yield Rule(rule.name, Judgment._make(left, arrow, left), rule.given[:index]), built
