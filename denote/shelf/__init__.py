"""The languages that come with denote, and the loading of any language file."""

from collections.abc import Iterable
from os import PathLike, sep
from typing import Any, Final, NamedTuple

from denote.core.base.errors import ArgumentTypeError
from denote.core.base.integers import safe_repr
from denote.core.syntax.memory import Memory
from denote.core.syntax.terms import Node
from denote.language import Language


class Shelved(NamedTuple):
    """Where a language comes from, and what it has."""

    source: str
    about: str


SHELF: Final = {
    "arith": Shelved("TAPL 3", "Booleans and numbers, in three styles"),
    "lambda": Shelved("TAPL 5", "The untyped lambda calculus, by small and big steps"),
    "typed-arith": Shelved("TAPL 8", "Booleans and numbers with types"),
    "stlc": Shelved("TAPL 9", "The simply typed lambda calculus, with Bool and Nat"),
    "imp": Shelved("Winskel 2 and 5", "Assignments and loops, in three styles"),
    "simpl": Shelved("CS 421", "Memory, loops and functions, in three styles and Hoare logic"),
}


def is_path(name: str) -> bool:
    return name.lower().endswith(".sem") or sep in name or "/" in name


def load(
    language: str | PathLike[str], *, variants: Iterable[str] = ()
) -> Language[Node, Any, Memory]:
    """The language of a `.sem` file, or the one of this name on the shelf, under some variants."""
    from denote.shelf import loading  # Not at the top, so that `import denote` stays quick.

    if not isinstance(language, str | PathLike):
        raise ArgumentTypeError(f"expected a name or a path, not {safe_repr(language)[:60]}")
    return loading.load(language, (variants,) if isinstance(variants, str) else variants)
