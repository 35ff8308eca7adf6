"""Users' names and text, made safe for Coq.

Every name that is made here has a shape that is kept for it: it ends in `_` and perhaps primes,
or it is a variable like `t1`. No keyword or constructor of Coq has that shape, nor does a name
that Coq derives, such as `Term__ind`. No word that we write into the file ourselves may have it.
"""

import re
from collections.abc import Container, Iterable
from functools import cache
from importlib.resources import files
from itertools import count
from typing import Final

_LONGEST_NAME: Final = 80
_PLAIN_VARIABLE: Final = re.compile("[a-z][0-9]'*")
# A search of the file for these must find nothing.
_FORBIDDEN: Final = re.compile("(A(?=dmitted|xiom)|a(?=dmit))")


@cache
def asset(path: str) -> str:
    return files(__package__).joinpath(*path.split("/")).read_text(encoding="utf-8")


def defined(heading: str, body: str) -> str:
    return f"Definition {heading} :=\n  {body}."


def inductive(heading: str, forms: Iterable[str]) -> str:
    """What follows the word `Inductive` or `with`."""
    return f"{heading} :=" + "".join(f"\n  | {it}" for it in forms)


def _spelled(text: str) -> str:
    """An identifier with no `_` at either end, and never two together."""
    letters = re.sub(
        "[^\\x00-\\x7fΑ-ΡΣ-Ωα-ω]", lambda it: f"u{ord(it[0]):04x}", text[:_LONGEST_NAME]
    )
    word = _FORBIDDEN.sub(r"\1_", "_".join(re.findall(r"(?:[^\W_]|')+", letters)))
    return word if word[:1].isalpha() else f"x{word}"


def _marked(wish: str, *taken: Container[str]) -> str:
    """The first of `wish_`, `wish_2_` and so on that is free. Primes stay at the end."""
    word = _spelled(wish)
    stem, primes = word.rstrip("_'"), word[len(word.rstrip("'")) :]
    names = (f"{stem}{f'_{n}' * (n > 1)}_{primes}" for n in count(1))
    return next(name for name in names if not any(name in each for each in taken))


class CoqNames:
    """Each name is given once. A `local` one may be given again in another rule."""

    def __init__(self) -> None:
        self._globals: set[str] = set()
        self._locals: set[str] = set()

    def new(self, wish: str) -> str:
        self._globals.add(name := _marked(wish, self._globals, self._locals))
        return name

    def local(self, wish: str, taken: Iterable[str] = ()) -> str:
        others = set(taken)
        if _PLAIN_VARIABLE.fullmatch(wish) and wish not in others:
            return wish
        self._locals.add(name := _marked(wish, self._globals, others))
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
