"""Finds the files that a language file extends, and puts their declarations in order."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from denote.core.base import limits
from denote.core.base.errors import (
    ArgumentValueError,
    DenoteError,
    ParseError,
    listing,
    printable,
    suggestion,
)
from denote.core.files.declarations import Sheet, sheet_of
from denote.core.reading.source import Source


class File(NamedTuple):
    """`key` is the same however the file is named. `name` is what messages call it."""

    key: str
    name: str
    text: str


class Family(NamedTuple):
    """Some files, each after those that it extends, and the language from Python that they do."""

    files: tuple[File, ...]
    parents: tuple[tuple[int, ...], ...]
    base: str


class Layer(NamedTuple):
    """A file or one of its variants. `above` are the positions of the layers that it builds on."""

    sheet: Sheet
    above: frozenset[int]
    is_last_file: bool


Find = Callable[[str, File], File | str]
"""From what `extends` names in a file, to that file, or to the name of a language in Python."""


def family_of(last: File, find: Find) -> Family:
    files, parents, bases = list[File](), list[tuple[int, ...]](), set[str]()

    def visited(file: File, below: tuple[str, ...]) -> int:
        own = []
        for name in sheet_of(Source(file.text, file.name)).names("extends"):
            try:
                found = find(str(name).strip('"'), file)
            except ParseError:
                raise
            except DenoteError as error:
                raise name.error_here(str(error)) from None
            if isinstance(found, str):
                bases.add(found)
                if len(bases) > 1:
                    raise name.error_here(
                        f"a language cannot extend both {listing(sorted(bases), 'and')}"
                    )
            elif found.key in (*below, file.key):
                raise name.error_here(
                    f"`{name}` cannot be extended here, as that leads back to this file"
                )
            elif found.key in (keys := [it.key for it in files]):
                own.append(keys.index(found.key))
            elif len(files) + len(below) >= limits.PARENTS:
                raise name.error_here(f"a language can extend at most {limits.PARENTS} files")
            else:
                own.append(visited(found, (*below, file.key)))
        files.append(file)
        parents.append(tuple(own))
        return len(files) - 1

    visited(last, ())
    return Family(tuple(files), tuple(parents), min(bases, default=""))


def _sheets(family: Family) -> Iterator[Sheet]:
    return (sheet_of(Source(it.text, it.name)) for it in family.files)


def variants_of(family: Family) -> list[str]:
    names = (str(name).lower() for sheet in _sheets(family) for name, _ in sheet.variants())
    return list(dict.fromkeys(names))


def layers_of(family: Family, variants: Sequence[str]) -> list[Layer]:
    """The lines of each of the `variants` come just after their own file."""
    layers, reached, known = list[Layer](), list[frozenset[int]](), list[str]()
    for sheet, parents in zip(_sheets(family), family.parents, strict=True):
        above, own = frozenset[int]().union(*(reached[it] for it in parents)), [*sheet.variants()]
        known += (str(name).lower() for name, _ in own)
        for each in (
            sheet,
            *(it for wanted in variants for name, it in own if str(name).lower() == wanted),
        ):
            layers.append(Layer(each, above, len(reached) + 1 == len(family.files)))
            above |= {len(layers) - 1}
        reached.append(above)
    for name in (it for it in variants if it not in known):
        has = (
            f"; it has {listing((f'`{it}`' for it in dict.fromkeys(known)), 'and')}"
            if known
            else "; it has none"
        )
        raise ArgumentValueError(
            f"{printable(family.files[-1].name)} has no variant "
            f"`{printable(name[:80])}`{suggestion(name, known) or has}"
        )
    return layers
