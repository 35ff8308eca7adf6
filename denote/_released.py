"""The modules that released pickles name, and where their contents live now."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Final

_MOVED: Final = {
    "core.calculations": "core.reports.calculation",
    "core.comparisons": "core.reports.comparison",
    "core.definitions": "core.definition core.reading.dialect",
    "core.denotational": "core.styles.denotational",
    "core.derivations": "core.inference.derivations",
    "core.diagnosis": "core.reports.explanation core.inference.judgments",
    "core.equations": "core.denotations.equations",
    "core.errors": "core.base.errors",
    "core.explanations": "core.inference.near_misses",
    "core.graphs": "core.reports.graph",
    "core.markings": "core.reports.marking",
    "core.meanings": "core.denotations.meanings",
    "core.memory": "core.syntax.memory",
    "core.operations": "core.syntax.operations",
    "core.outcomes": "core.styles.outcomes",
    "core.patterns": "core.syntax.patterns",
    "core.rules": "core.inference.rules core.inference.judgments",
    "core.terms": "core.syntax.terms",
    "core.traces": "core.styles.traces",
    "core.verdicts": "core.reports.proof",
    "arith.measures": "arith.sets",
    "simpl.assertions": "simpl.hoare.assertions",
    "simpl.annotation": "simpl.hoare.annotation",
    "simpl.verification": "simpl.hoare.verification",
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> object:
        # Tools ask all of `sys.modules` for `__file__` and the like, which must load nothing.
        homes = "" if name.startswith("__") else _MOVED[self.__name__.removeprefix("denote.")]
        for home in homes.split():
            if hasattr(module := import_module(f"denote.{home}"), name):
                return getattr(module, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


def keep_old_paths() -> None:
    sys.modules.update({f"denote.{old}": _Moved(f"denote.{old}") for old in _MOVED})
