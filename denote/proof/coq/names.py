"""Users' names and text, made safe for Coq."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Final

_KEYWORDS: Final = """
    as at by cofix else end exists exists2 fix for forall fun if IF in let match mod return then
    using where with struct Prop Set SProp Type Axiom CoFixpoint Definition Fixpoint Hypothesis
    Parameter Theorem Variable Eval Inline
"""
# In a pattern, one of these would not be a variable. The rest occur in definitions.
_OF_THE_LIBRARY: Final = """
    O S I Z0 Zpos Zneg xI xO xH Some None true false tt pair nil cons left right inl inr Eq Lt Gt
    conj exist existT eq_refl le_n le_S Z nat bool string option negb String EmptyString True False
    step eval value den lookup update empty memory context phrase domain element meaning multi
    normal size weight steps constant variable identity store compose cond fixpoint lift substitute
"""
_OF_THE_PROOFS: Final = """
    Done Raises Integer Boolean_ Function Memory Outside gets_stuck reaches ends_in halt gives valid
    wider_step in_scope result_of element_of entry_of meant with_renaming Semantics
"""
# A search of the file for these must find nothing.
_FORBIDDEN: Final = re.compile("(A(?=dmitted|xiom)|a(?=dmit))")


class Unexportable(Exception):
    """Coq's file has no words for something, or no plan for a proof. The message says what."""


@cache
def asset(path: str) -> str:
    return files(__package__).joinpath(*path.split("/")).read_text(encoding="utf-8")


@cache
def _assets() -> str:
    folders = (files(__package__).joinpath(*it) for it in (["definitions"], ["proofs", "tactics"]))
    texts = (
        it.read_text("utf-8") for each in folders for it in each.iterdir() if it.name[-2:] == ".v"
    )
    return re.sub(r"(?s)\(\*.*?\*\)", "", "\n".join(texts))


@cache
def _words_of_the_assets() -> frozenset[str]:
    """With the variables of statements, which a constructor of the same name would spoil."""
    return frozenset([*re.findall(r"[A-Za-z_][\w']*", _assets()), "q", "m1", "next", "last"])


def defined(heading: str, body: str) -> str:
    return f"Definition {heading} :=\n  {body}."


def _spelled(text: str) -> str:
    def character(c: str) -> str:
        is_greek = c.isalpha() and unicodedata.name(c, "").startswith("GREEK") and c < "ϊ"
        if c.isascii():
            return c if c.isalnum() or c == "'" else "_"
        return c if is_greek else f"u{ord(c):04x}"

    word = _FORBIDDEN.sub(r"\1_", "".join(map(character, text[:80])))
    return word if word[:1].isalpha() else f"x{word}"


class CoqNames:
    """Each name is given once. A `local` one may be given again in another rule."""

    def __init__(self) -> None:
        self._globals = {*_KEYWORDS.split(), *_OF_THE_LIBRARY.split(), *_OF_THE_PROOFS.split()}
        self._locals: set[str] = set()

    def new(self, wish: str) -> str:
        name = _spelled(wish)
        while name in self._globals or name in self._locals or name in _words_of_the_assets():
            name += "_"
        self._globals.add(name)
        return name

    def theorem(self, wish: str) -> str:
        """A name that may also be a tactic's, with one beside it that ends in `_claim`."""
        name = _spelled(wish)
        taken = re.findall(r"(?:Lemma|Definition) (\w+)", _assets())
        while {name, f"{name}_claim"} & {*self._globals, *self._locals, *taken}:
            name += "_"
        self._globals |= {name, f"{name}_claim"}
        return name

    def local(self, wish: str, taken: Iterable[str] = ()) -> str:
        name, others = _spelled(wish), set(taken)
        while name in self._globals or name in others:
            name += "_"
        self._locals.add(name)
        return name


def comment(text: str, opening: str = "(*") -> str:
    """Quotes and comment marks inside a comment mean something to Coq."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    safe = printable.replace('"', "''").replace("(*", "( *").replace("*)", "* )")
    return f"{opening} {_FORBIDDEN.sub(lambda it: f'{it[0]}-', safe)} *)"


def string(text: str) -> str:
    """Any text as a Coq string, of its bytes in UTF-8."""
    if text.isascii() and text.isprintable() and not _FORBIDDEN.search(text):
        return '"' + text.replace('"', '""') + '"%string'
    found = "EmptyString"
    for byte in reversed(text.encode("utf-8", "surrogatepass")):
        found = f'String "{byte:03}"%char {enclosed(found)}'
    return found


def enclosed(text: str) -> str:
    is_atom = re.fullmatch(r"""[\w']+|"[^"]*"%string|⟦[^⟦]*⟧""", text)
    return text if is_atom else f"({text})"


def applied(head: str, *arguments: str) -> str:
    return " ".join([head, *map(enclosed, arguments)])


def matched(scrutinee: str, cases: Iterable[tuple[str, str]], indent: int = 0) -> str:
    """A `match`, on one line or with an `indent` on several."""
    gap = "\n" + " " * indent if indent else " "
    return f"match {scrutinee} with{''.join(f'{gap}| {a} => {b}' for a, b in cases)}{gap}end"
