"""Equations whose right sides are combinators, such as `⟦c1; c2⟧ = ⟦c2⟧ ∘ ⟦c1⟧`."""

from typing import Any, Final

from denote.core.base.errors import suggestion
from denote.core.denotations import meanings
from denote.core.denotations.combinators import fix
from denote.core.denotations.equations import Wrong
from denote.core.files.equations.clauses import Scope, WrittenEquation
from denote.core.reading.rules.mathematics import Parsed, is_arithmetic, scalar
from denote.core.symbolic.computations import (
    Built,
    Computation,
    FixedPoint,
    Guarded,
    HandedOn,
    part_of,
)
from denote.core.symbolic.unknowns import Symbolic

# For each, its class, whether each part is a value, a name or a meaning, and any further fields.
_COMBINATORS: Final[dict[str, tuple[Any, ...]]] = {
    "constant": (meanings.Constant, "v"),
    "variable": (meanings.Variable, "x"),
    "store": (meanings.Store, "xm"),
    "cond": (meanings.Cond, "mmm"),
    "function": (meanings.Abstraction, "xm"),
    "let": (meanings.Binding, "xmm", False),
    "let-by-name": (meanings.Binding, "xmm", True),
    "apply": (meanings.Application, "mm", False),
    "apply-by-name": (meanings.Application, "mm", True),
}


class CombinatorCase:
    def __init__(self, clause: WrittenEquation, scope: Scope) -> None:
        self._scope, self._values = scope, scope.leaves(scope.value)
        self._functionals: dict[str, tuple[str, Parsed]] = {}
        self._loops: dict[str, str] = {}  # For each parameter in scope, its functional.
        for condition in clause.conditions:
            match condition:
                case Parsed("==", _, (Parsed("call", name, (Parsed("word", again),)), body)) if (
                    not is_arithmetic(condition.parts[0])
                ):
                    self._functionals[str(name)] = str(again), body
                case _:
                    scope.tests.append(scalar(condition, self._values, bool))
        self.guarded = Guarded(tuple(scope.tests), self._meaning(clause.right))

    def _meaning(self, expression: Parsed) -> object:
        head, text, parts = expression
        if head == "meaning":
            return HandedOn(self._scope.subterm(expression))
        if head == "∘":
            return Built(meanings.Compose, tuple(map(self._meaning, parts[::-1])))
        if head == "fix":
            return self._fixed(parts[0])
        if is_arithmetic(expression):
            return self._lifted(expression)
        if head == "word" and str(text) in self._loops:
            return FixedPoint(self._loops[str(text)])
        if expression.is_word("id"):
            return meanings.IDENTITY
        if head != "call":
            return Built(meanings.Constant, (scalar(expression, self._values),))
        if str(text) not in _COMBINATORS:
            raise text.error_here(
                f"there is no combinator or domain `{text}`{suggestion(str(text), _COMBINATORS)}"
            )
        cls, kinds, *rest = _COMBINATORS[str(text)]
        if len(kinds) != len(parts):
            raise text.error_here(f"`{text}` takes {len(kinds)}, and here has {len(parts)}")
        return Built(cls, (*map(self._part, kinds, parts), *rest))

    def _part(self, kind: str, part: Parsed) -> object:
        return (
            self._meaning(part)
            if kind == "m"
            else scalar(part, self._values, str if kind == "x" else object)
        )

    def _fixed(self, functional: Parsed) -> FixedPoint:
        name = str(functional.text)
        if name not in self._functionals:
            raise functional.text.error_here(
                f"`fix {name}` needs `where {name}(w) = ...` after it, once"
            )
        again, body = self._functionals.pop(name)
        self._loops[again] = name
        loop = FixedPoint(name, fix, self._meaning(body))
        self._loops.pop(again, None)
        return loop

    def _lifted(self, expression: Parsed) -> Built:
        """An operator on meanings applies to what they give."""
        operands: dict[int, object] = {}
        sorts: dict[int, type] = {}

        def operand(part: Parsed, wanted: type) -> Symbolic:
            if (at := part.text.start) not in operands:
                operands[at] = self._meaning(part)
            sorts[at] = wanted
            return part_of([*operands].index(at), wanted)

        result = scalar(expression, self._scope.leaves(operand))
        sign = str(result.operator).replace("==", "=").replace("//", "/").replace("neg", "-")
        function = Computation(
            "operator", len(operands), (Guarded((), result),), Wrong(), (*sorts.values(),)
        )
        return Built(meanings.Lift, (function, Built(tuple, (*operands.values(),)), sign))
