"""Writes formulas in SMT-LIB, and asks Z3 about them.

Each solver has a context of its own and sets no global parameter, so threads may prove at once.
Limits count Z3's own steps, so the same question gets the same answer. Z3 does not count all of its
work on products of unknowns, so a clock stands behind that limit.
"""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Final, Literal, NamedTuple

from denote.core.base.integers import digits
from denote.core.base.z3_defaults import PrivateZ3
from denote.proof.kernel.formulas import (
    BOOL, INT, NAME, Claim, Expr, Sort, Symbol, free_in, not_, or_, sorts_below,
)  # fmt: skip

Answer = Literal["sat", "unsat", "unknown"]
_NONLINEAR: Final = {it: Symbol("unknown", it, (INT, INT), INT) for it in ("*", "div")}


class Effort(NamedTuple):
    """Limits for each check. With a limit on `instances`, Z3 uses only those that triggers ask for.

    Unless it `multiplies`, Z3 knows of a product of unknowns only that it is a function of them.
    Unless it `compares_maps`, it knows of two maps only how they were built.
    """

    steps: int = 2_000_000
    instances: int = 0
    multiplies: bool = True
    compares_maps: bool = True
    seconds: float = 8.0


class Solver:
    """A stack of assertions. It declares each sort and symbol where it first meets it."""

    def __init__(self, effort: Effort | None = None) -> None:
        self._effort, self._private = effort, private = effort or Effort(), PrivateZ3()
        self._z3, self._solver = private.z3, private.solver()
        self._solver.set("rlimit", effort.steps, "array.extensional", effort.compares_maps)
        if effort.instances:
            self._solver.set("auto_config", False, "mbqi", False, "qi.lazy_threshold", 10.0)
        self._names: dict[Symbol | Sort, str] = {BOOL: "Bool", INT: "Int", NAME: "Int"}
        self._strings: dict[str, int] = {}  # Names are only compared, so they are numbered.
        self._unsent: list[str] = []
        self._labels: dict[Expr, Any] = {}
        self.was_stopped = False
        """Whether the clock ended the last check."""
        for name, symbol in _NONLINEAR.items() if effort.instances and effort.multiplies else ():
            call = f"({self._name(symbol)} a b)"
            self.add(f"(forall ((a Int) (b Int)) (! (= {call} ({name} a b)) :pattern ({call})))")

    def _sort(self, sort: Sort) -> str:
        if sort.entries:
            return f"(Array Int {self._sort(sort.entries)})"
        if sort not in self._names:
            for inner in sorts_below(sort):  # Those that do not mention it in turn come first.
                if sort not in sorts_below(inner):
                    self._sort(inner)
            group = [it for it in sorts_below(sort) if it not in self._names]
            self._names |= {it: f"S{len(self._names) + i}" for i, it in enumerate(group)}
            heads = " ".join(f"({self._names[it]} 0)" for it in group)
            forms = " ".join(f"({' '.join(map(self._form, it.constructors))})" for it in group)
            self._unsent.append(f"(declare-datatypes ({heads}) ({forms}))")
        return self._names[sort]

    def _form(self, constructor: Symbol) -> str:
        name = self._names[constructor] = f"C{len(self._names)}"
        self._names[constructor.built] = f"(_ is {name})"
        self._names |= {it: f"{name}_{i}" for i, it in enumerate(constructor.fields)}
        fields = (f" ({self._names[it]} {self._sort(it.gives)})" for it in constructor.fields)
        return f"({name}{''.join(fields)})"

    def _name(self, symbol: Symbol) -> str:
        if symbol.kind == "built-in":
            is_constant = symbol.name == "const"
            return f"(as const {self._sort(symbol.gives)})" if is_constant else symbol.name
        if symbol.kind == "literal":
            if type(value := symbol.origin) is bool:
                return str(value).lower()
            if type(value) is str:
                value = self._strings.setdefault(value, len(self._strings))
            return digits(value) if value >= 0 else f"(- {digits(-value)})"
        takes, gives = " ".join(map(self._sort, symbol.takes)), self._sort(symbol.gives)
        if symbol not in self._names:
            name = self._names[symbol] = f"f{len(self._names)}"
            self._unsent.append(f"(declare-fun {name} ({takes}) {gives})")
        return self._names[symbol]

    def _stand_in(self, call: Expr) -> Symbol:
        """Z3 sees that equal factors give equal products only if a function stands for them."""
        head = _NONLINEAR.get(call.head.name) if call.head.kind == "built-in" else None
        is_linear = not head or any(it.is_built for it in call.args[call.is_a("div") :])
        return head if head and self._effort.instances and not is_linear else call.head

    def _bound(self, variables: Iterable[Expr]) -> str:
        return " ".join(f"({self._name(it.head)} {self._sort(it.sort)})" for it in variables)

    def text(self, expr: Expr) -> str:
        """A variable that nothing binds is read as a constant."""
        words: list[str] = []
        pending: list[Expr | None] = [expr]
        while pending:
            if (part := pending.pop()) is None:
                words.append(")")
                continue
            head = self._stand_in(part)
            name = self._names.get(head) or self._name(head)
            words.append(f"({name}" if part.args else name)
            pending += (None, *reversed(part.args)) if part.args else ()
        return " ".join(words)

    def quantified(self, claim: Claim, trigger: Sequence[Expr], weight: int) -> str:
        """Z3 uses it for each match of the `trigger`, and counts such a use as `weight` levels."""
        then = self.text(claim.then)
        then = f"(exists ({self._bound(claim.some)}) {then})" if claim.some else then
        body = f"(or {self.text(or_(*map(not_, claim.given)))} {then})" if claim.given else then
        if not (variables := free_in((*claim.variables, *trigger))):
            return body
        pattern = f":pattern ({' '.join(map(self.text, trigger))}) " if trigger else ""
        return f"(forall ({self._bound(variables)}) (! {body} {pattern}:weight {weight}))"

    def add(self, *formulas: Expr | str, label: Expr | None = None) -> None:
        """With a `label`, they hold only in a check that assumes it."""
        for formula in formulas:
            text = formula if isinstance(formula, str) else self.text(formula)
            text = f"(=> {self.text(label)} {text})" if label else text
            self._unsent.append(f"(assert {text})")

    def _send(self) -> None:
        if self._unsent:
            text, self._unsent = "\n".join(self._unsent), []
            with self._private.naming_limits():
                self._solver.from_string(text)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Forget what is added inside. Declarations stay."""
        self._send()
        with self._private.naming_limits():
            self._solver.push()
        try:
            yield
        finally:
            self._send()
            self._solver.pop()

    def check(self, *assumed: Expr) -> Answer:
        """Whether all that was added can hold together, where these labels are true."""
        for label in assumed:
            if label not in self._labels:
                self._labels[label] = self._z3.Bool(self.text(label), self._private.context)
        self._send()
        self._solver.set("timeout", math.ceil(self._effort.seconds * 1000))
        if self._effort.instances:  # Z3 counts them over the solver's whole life.
            counts = self._solver.statistics()
            so_far = next((int(n) for name, n in counts if name == "quant instantiations"), 0)
            self._solver.set("qi.max_instances", so_far + self._effort.instances)
        z3, began = self._z3, time.monotonic()
        answer = self._private.check(self._solver, *map(self._labels.get, assumed))
        self.was_stopped = answer == z3.unknown and time.monotonic() - began >= self._effort.seconds
        return "sat" if answer == z3.sat else "unsat" if answer == z3.unsat else "unknown"

    def needed(self, assumed: Iterable[Expr]) -> list[Expr]:
        """Those of the labels that the last `unsat` rests on."""
        core = {it.get_id() for it in self._solver.unsat_core()}
        return [it for it in assumed if self._labels[it].get_id() in core]
