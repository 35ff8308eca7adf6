"""The prover's questions to Z3.

Each session has a context of its own and sets no global parameter, so threads may prove at once.
Limits count Z3's own steps, so the same question gets the same answer. Z3 does not count all of its
work on products of unknowns, so a clock stands behind that limit.
"""

import math
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, Final, Literal

from denote.core.base.z3_defaults import PrivateZ3
from denote.proof.smt.formulas import BOOL, STR, TRUE, Expr, eq

Answer = Literal["sat", "unsat", "unknown"]
Datum = int | bool | tuple[str, tuple["Datum", ...]]
"""What a model gives for an expression: a literal, or a constructor and its fields."""

STEPS_PER_CHECK: Final = 2_000_000
SECONDS_PER_CHECK: Final = 8.0


class Session:
    """Declarations, and a stack of assertions."""

    def __init__(self) -> None:
        self._private = private = PrivateZ3()
        self._z3, self._context, self._solver = private.z3, private.context, private.solver()
        self._steps = 0
        self._unsent = [f"(define-sort {STR} () Int)"]
        self._serial = count()
        self.was_stopped = False
        """Whether the clock ended the last check."""
        self._set_clock(SECONDS_PER_CHECK)

    def _set_clock(self, seconds: float) -> None:
        self._seconds = seconds
        self._solver.set(timeout=math.ceil(seconds * 1000))

    def name(self, prefix: str) -> str:
        """A symbol that is not in use."""
        return f"{prefix}!{next(self._serial)}"

    def datatype(self, sort: str, constructors: Mapping[str, Sequence[str]]) -> None:
        """Declare a sort by its constructors and the sorts of their fields."""
        forms = " ".join(
            f"({name} {' '.join(f'({name}_{i} {field})' for i, field in enumerate(fields))})"
            for name, fields in constructors.items()
        )
        self._unsent.append(f"(declare-datatypes (({sort} 0)) (({forms})))")

    def opaque_sort(self, sort: str) -> None:
        """Declare a sort about whose elements nothing is known."""
        self._unsent.append(f"(declare-sort {sort} 0)")

    def function(self, prefix: str, takes: Sequence[str], gives: str) -> str:
        """The name of a new function about which nothing is known."""
        name = self.name(prefix)
        self._unsent.append(f"(declare-fun {name} ({' '.join(takes)}) {gives})")
        return name

    def variable(self, sort: str) -> Expr:
        return Expr(self.function("x", (), sort), sort)

    def define(self, prefix: str, parameters: Sequence[Expr], body: Expr) -> str:
        """The name of a new function that abbreviates `body`."""
        name = self.name(prefix)
        declared = " ".join(f"({each.text} {each.sort})" for each in parameters)
        self._unsent.append(f"(define-fun {name} ({declared}) {body.sort} {body.text})")
        return name

    def add(self, facts: Iterable[Expr]) -> None:
        self._unsent += [f"(assert {fact.text})" for fact in facts if fact is not TRUE]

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

    def check(self, *assumed: Expr, steps: int = STEPS_PER_CHECK) -> Answer:
        """Whether the facts can hold together while these boolean variables are true."""
        self._send()
        assert all(each.sort == BOOL and not each.args for each in assumed)
        if steps != self._steps:
            self._solver.set(rlimit=steps)
            self._steps = steps
        z3, began = self._z3, time.monotonic()
        answer = self._private.check(
            self._solver, *(z3.Bool(it.text, self._context) for it in assumed)
        )
        self.was_stopped = answer == z3.unknown and time.monotonic() - began >= self._seconds
        if self.was_stopped:  # Its like will come again, and is not worth the wait each time.
            self._set_clock(max(self._seconds / 2, SECONDS_PER_CHECK / 16))
        return "sat" if answer == z3.sat else "unsat" if answer == z3.unsat else "unknown"

    def model(
        self, wanted: Iterable[Expr], *assumed: Expr, steps: int = STEPS_PER_CHECK
    ) -> dict[Expr, Datum] | None:
        """What some model of the facts gives for each expression, if one is found."""
        probes = {each: self.variable(each.sort) for each in wanted}
        with self.scope():
            self.add(eq(probe, each) for each, probe in probes.items())
            if self.check(*assumed, steps=steps) != "sat":
                return None
            with self._private.naming_limits():
                model = self._solver.model()
            found = {declared.name(): declared for declared in model.decls()}
            return {
                each: self._datum(model[found[probe.text]])
                for each, probe in probes.items()
                if probe.text in found
            }

    def _datum(self, value: Any, depth: int = 0) -> Datum:
        if self._z3.is_int_value(value):
            return int(value.as_long())
        if self._z3.is_bool(value):
            return bool(self._z3.is_true(value))
        parts = value.children() if depth < 100 else ()  # A model is only a hint, so it may be cut.
        return value.decl().name(), tuple(self._datum(part, depth + 1) for part in parts)
