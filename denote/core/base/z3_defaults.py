"""Z3's contexts and solvers with Z3's own defaults, whatever the caller has set for the process.

Z3 looks for a parameter on the solver before it looks among the global ones, so stating every
default there hides the caller's settings without touching them.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, Final

from denote.core.base.errors import LimitError, listing

_NO_LIMIT: Final = str(2**32 - 1)
_OF_A_CONTEXT: Final = {
    "auto_config": True,
    "model": True,
    "proof": False,
    "rlimit": 0,
    "timeout": _NO_LIMIT,
    "unsat_core": False,
}
# Z3 reads these from the globals alone, and fails or gives up when it meets one.
_UNAVOIDABLE: Final = {
    "memory_high_watermark": "0",
    "memory_high_watermark_mb": "0",
    "memory_max_alloc_count": "0",
    "memory_max_size": "0",
    "model_evaluator.max_memory": _NO_LIMIT,
    "model_evaluator.max_steps": _NO_LIMIT,
    "rewriter.max_memory": _NO_LIMIT,
    "rewriter.max_steps": _NO_LIMIT,
}
_UNUSED_THEORIES: Final = ("bv.", "ff.", "pb.", "seq.")
_PARAMETER: Final = re.compile(r"(?m)^(\S+) \((bool|unsigned int|double)\) .*\(default: (\S+)\)$")


class PrivateZ3:
    """A context of its own, and solvers in it. `z3` is the library."""

    def __init__(self) -> None:
        import z3  # It takes longer to load than the rest of the library.

        self.z3: Any = z3
        self.context = z3.Context(**_OF_A_CONTEXT)
        self._defaults = z3.ParamsRef(self.context)
        for name, value in _defaults(z3).items():
            self._defaults.set(name, value)

    def solver(self, *, with_tactics: bool = False) -> Any:
        z3 = self.z3
        solver = (z3.Solver if with_tactics else z3.SimpleSolver)(ctx=self.context)
        z3.Z3_solver_set_params(self.context.ref(), solver.solver, self._defaults.params)
        if with_tactics:
            solver.set(default_tactic="", ignore_solver1=False)
        return solver

    def check(self, solver: Any, *assumed: Any) -> Any:
        with self.naming_limits():
            if (answer := solver.check(*assumed)) == self.z3.unknown:
                self._blame(solver.reason_unknown())
        return answer

    @contextmanager
    def naming_limits(self) -> Iterator[None]:
        """A limit of the caller's that cannot be lifted gives an error, and never a verdict."""
        try:
            yield
        except self.z3.Z3Exception as error:
            self._blame(str(error))
            raise

    def _blame(self, reason: str) -> None:
        if not re.search("memory|memout|max. steps", reason):
            return
        if names := [f"`{it}`" for it, off in _UNAVOIDABLE.items() if self.z3.get_param(it) != off]:
            raise LimitError(f"Z3 met the limit that `z3.set_param` has set for {listing(names)}")


@cache
def _defaults(z3: Any) -> dict[str, object]:
    solver = z3.SimpleSolver(ctx=z3.Context(**_OF_A_CONTEXT))
    listed = _PARAMETER.findall(z3.Z3_solver_get_help(solver.ctx.ref(), solver.solver))
    readers: dict[str, Any] = {"bool": "true".__eq__, "unsigned int": int, "double": float}
    found = {
        name: readers[kind](text)
        for name, kind, text in listed
        if not name.startswith(_UNUSED_THEORIES)
    }
    return found | {"ctrl_c": False, "logic": ""}
