"""Writes a meaning that combinators have built, with `∘`, `id` and `fix Γ` as in the textbook."""

from collections.abc import Callable, Sequence
from typing import Any, Final

from denote.core.denotations import meanings
from denote.core.denotations.equation_trees import Subterm, read_function
from denote.core.denotations.mathematics import (
    COMPARED,
    COMPOSED,
    Unwritable,
    Written,
    called,
    condition,
    ending,
    expression,
    joined,
    ways,
    written,
)
from denote.core.symbolic.computations import Computation
from denote.core.symbolic.unknowns import Element, Result, Symbolic, variable
from denote.core.syntax.patterns import primed
from denote.core.syntax.printing import MetaName, Name, Part

_YES, _NO = Result(True), Result(False)
_CONNECTIVES: Final[dict[str, object]] = {
    " ∧ ": [(True, True, _YES), (True, False, _NO), (False, _NO)],
    " ∨ ": [(True, _YES), (False, True, _YES), (False, False, _NO)],
}


class CombinatorNotation:
    """One right side. `definitions` gathers what must be said after "where", and `used`
    the names of the combinators in it.

    `part` writes the meaning of a subterm, and `sort` guesses whether it gives `int` or `bool`.
    """

    def __init__(
        self,
        blank: Callable[[Any], object],
        part: Callable[[int], object],
        sort: Callable[[int], type],
        taken: set[str],
    ) -> None:
        self.definitions: list[Written] = []
        self.used: list[str] = []
        self._blank, self._part, self._sort, self._taken = blank, part, sort, set(taken)
        self._loops: dict[meanings.Fix, object] = {}

    def _new(self, name: str) -> MetaName:
        self._taken.add(name := primed(name, self._taken))
        return MetaName(name)

    def _data(self, value: object) -> object:
        return value if type(value) is bool else expression(value, self._blank)

    def _using(self, combinator: str) -> str:
        self.used.append(combinator)
        return combinator

    def result(self, value: object) -> object:
        """What an equation returns, whether combinators have built it or not."""
        if isinstance(value, Element | Subterm):
            return self._part(value.position)
        if isinstance(value, meanings.Meaning):
            return self(value)
        return expression(value, self._blank)

    def __call__(self, meaning: object) -> object:
        match meaning:
            case Subterm(position):
                return self._part(position)
            case meanings.Identity():
                return written(self._using("id"))
            case meanings.Constant(value):
                return called(self._using("constant"), self._data(value))
            case meanings.Variable(name):
                return called(self._using("variable"), self._data(name))
            case meanings.Store(name, first):
                return called(self._using("store"), self._data(name), self(first))
            case meanings.Compose(first, second):
                before, after = Part(self(first), COMPOSED), Part(self(second), COMPOSED)
                return written(after, f" {self._using('∘')} ", before, level=COMPOSED)
            case meanings.Cond(test, if_true, if_false):
                return called(self._using("cond"), self(test), self(if_true), self(if_false))
            case meanings.Binding(name, first, body, by_name):
                word = self._using("let-by-name" if by_name else "let")
                return called(word, self._data(name), self(first), self(body))
            case meanings.Abstraction(name, body):
                return called(self._using("function"), self._data(name), self(body))
            case meanings.Application(first, argument, by_name):
                word = self._using("apply-by-name" if by_name else "apply")
                return called(word, self(first), self(argument))
            case meanings.Lift():
                return self._lifted(meaning)
            case meanings.Fix():
                return self._loops.get(meaning) or self._fixed(meaning)
        raise Unwritable

    def _fixed(self, loop: meanings.Fix) -> Written:
        functional, again = self._new("Γ"), written(self._new("w"))
        self._loops[loop], place = again, len(self.definitions)
        self.definitions.insert(place, written(called(functional, again), " = ", self(loop.body)))
        self._loops[loop] = whole = written(
            f"{self._using('fix')} ", functional, level=COMPOSED - 1
        )
        return whole

    def _gives(self, meaning: object) -> type:
        match meaning:
            case Subterm(position):
                return self._sort(position)
            case meanings.Constant(value):
                return bool if getattr(value, "sort", type(value)) is bool else int
            case meanings.Cond(_, if_true, _):
                return self._gives(if_true)
        return int

    def _lifted(self, lift: meanings.Lift) -> object:
        """The function itself is read, since its `symbol` might say something else."""
        operands = [self(each) for each in lift.operands]
        unknowns = [variable(i, self._gives(each)) for i, each in enumerate(lift.operands)]
        cases = list(ways(read_function(lift.function, unknowns).tree))
        if isinstance(lift.function, Computation):  # A file's division is `Wrong` for zero anyway.
            cases = [it for it in cases if it[1] != Result(lift.function.otherwise)] or cases
        try:
            value = getattr(cases[0][1], "value", None)
            if not cases[1:] and isinstance(value, Symbolic) and _operands(value) == unknowns:
                self._using("operator")
                return expression(value, self._blanks(operands))
            table = [(*(answer for _, answer in tests), leaf) for tests, leaf in cases]
            sign = next((it for it, known in _CONNECTIVES.items() if table == known), None)
            tested = {test for tests, _ in cases for test, _ in tests}
            if sign and len(unknowns) == 2 and tested == {*unknowns}:
                left, right = (Part(it, COMPOSED) for it in operands)
                self._using("operator")
                return written(left, sign, right, level=COMPARED)
            return called(self._using("lift"), self._defined(cases, len(operands)), *operands)
        except Unwritable:
            name = getattr(lift.function, "__name__", "f")
            shown = Name(name if name.isidentifier() else lift.symbol or "f")
            return called(self._using("lift"), shown, *operands)

    def _blanks(self, operands: Sequence[object]) -> Callable[[Any], object]:
        return lambda key: operands[key] if type(key) is int else self._blank(key)

    def _defined(self, cases: Sequence[Any], count: int) -> Written:
        names = [written(primed(MetaName("abcdeghijk"[i % 10]), self._taken)) for i in range(count)]
        blank, lines = self._blanks(names), []
        for tests, leaf in cases:
            right = ending(leaf, lambda it: it if type(it) is bool else expression(it, blank))
            given = joined([condition(test, answer, blank) for test, answer in tests])
            lines.append(written(Part(right), " if ", given) if tests else right)
        name = self._new("f")
        self.definitions.append(written(called(name, *names), " = ", joined(lines, "; ")))
        return written(name)


def _operands(value: Symbolic) -> list[Symbolic]:
    """The operands of a lift, in the order in which they are written."""
    is_operand = value.operator == "variable" and type(value.operands[0]) is int
    return [value] if is_operand else [it for part in value.parts for it in _operands(part)]
