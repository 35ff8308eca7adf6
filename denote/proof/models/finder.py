"""The kernel's solver, with the questions whose answer is a model."""

import time
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import cycle
from typing import Any, Final, Literal

from denote.core.base.integers import from_digits
from denote.proof.kernel.formulas import BOOL, INT, Expr, Sort, eq, literal, variable
from denote.proof.kernel.solver import Solver

_DEEPEST_VALUE: Final = 100
_LONGEST_MILLISECONDS: Final = 2**31
_SHARES_OF_TIME_LEFT: Final = (0.05, 0.2, 0.5, 1)


class ModelFinder(Solver):
    def model(self, wanted: Iterable[Expr], *, may_guess: bool = False) -> dict[Expr, Expr] | None:
        """A value for each expression in some model, or in Z3's best guess at one."""
        probes = {each: variable("probe", each.sort) for each in wanted}
        with self.scope():
            self.add(*(eq(probe, each) for each, probe in probes.items()))
            if self.check() not in ("sat", "unknown" if may_guess else "sat"):
                return None
            try:
                with self._private.naming_limits():
                    model = self._solver.model()
            except self._z3.Z3Exception:
                return None
            found = {declared.name(): declared for declared in model.decls()}
            values = {it: found.get(self._names[probe.head]) for it, probe in probes.items()}
            known = ((it, declared) for it, declared in values.items() if declared is not None)
            return {it: self._value(model[declared], it.sort, 0) for it, declared in known}

    def _value(self, value: Any, sort: Sort, depth: int) -> Expr:
        if sort is BOOL:
            return literal(bool(self._z3.is_true(value)))
        if self._z3.is_int_value(value):
            n = from_digits(value.as_string())
            names = (text for text, number in self._strings.items() if number == n)
            return literal(n if sort is INT else next(names, f"x{n}".replace("-", "_")))
        if not sort.constructors or depth > _DEEPEST_VALUE:
            return variable("any", sort)
        constructor = next(it for it in sort.constructors if self._names[it] == value.decl().name())
        pairs = zip(value.children(), constructor.takes, strict=True)
        return constructor(*(self._value(part, its, depth + 1) for part, its in pairs))


class ArithmeticSolver(ModelFinder):
    """Decides one formula over the integers at a time, by each of Z3's engines in turn."""

    @cached_property
    def _parser(self) -> Any:
        return self._z3.ParserContext(self._private.context)

    def named(self, expr: Expr) -> Expr:
        """A constant for an expression, which Z3 then shares between all formulas that use it."""
        text, name = self.text(expr), variable("named", expr.sort, "unknown")
        self._names[name.head] = word = f"f{len(self._names)}"
        self._unsent.append(f"(define-fun {word} () {self._sort(expr.sort)} {text})")
        return name

    def _parsed(self, expr: Expr) -> Any:
        self.add("(= {0} {0})".format(self.text(expr)))
        text, self._unsent = "\n".join(self._unsent), []
        return self._parser.from_string(text)[0].arg(0)

    def solve(
        self, formula: Expr, seconds: float
    ) -> Callable[[Expr], Expr] | Literal["unsat", "unknown"]:
        """If the formula can hold, a function from each expression to its value in a model."""
        z3, private, deadline = self._z3, self._private, time.monotonic() + seconds

        def value(expr: Expr) -> Expr:
            with private.naming_limits():
                found = model.eval(self._parsed(expr), model_completion=True)
                return self._value(found, expr.sort, 0)

        # The bare core starts quickly, and either may solve at once what the other never does.
        for with_tactics, share in zip(cycle([False, True]), _SHARES_OF_TIME_LEFT):
            milliseconds = min((deadline - time.monotonic()) * share * 1000, _LONGEST_MILLISECONDS)
            if milliseconds < 1:
                continue
            solver = private.solver(with_tactics=with_tactics)
            solver.set(timeout=int(milliseconds))
            try:
                with private.naming_limits():
                    solver.add(self._parsed(formula))
                    if (answer := private.check(solver)) == z3.sat:
                        model = solver.model()
                        return value
                if answer == z3.unsat:
                    return "unsat"
            except z3.Z3Exception:
                continue  # Some of its tactics report a timeout or a lack of memory that way.
        return "unknown"
