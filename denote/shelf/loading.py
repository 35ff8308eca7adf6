"""Finds a language by its name or its path, and keeps one set of classes for each text."""

import os
from collections.abc import Iterable
from functools import partial
from importlib import import_module
from pathlib import Path, PurePath
from typing import Any, Final
from weakref import WeakValueDictionary

from denote.core.base.arguments import one_of
from denote.core.base.errors import DenoteError, printable, suggestion
from denote.core.files.assembly import Assembly
from denote.core.files.grammar.classes import Classes
from denote.core.files.layers import Family, File, family_of, layers_of, variants_of
from denote.core.reading.source import read_path
from denote.language import Language
from denote.shelf import SHELF, is_path

_FOLDER: Final = Path(__file__).parent
_IN_PYTHON: Final = "arith", "simpl"


def _found(name: str, within: File | None = None) -> File | str:
    if is_path(name):
        path = os.path.join(os.path.dirname(within.name), name) if within else name
        if "\0" in path:
            raise DenoteError("the name of a file cannot hold a null character")
        return File(os.path.realpath(path), path, read_path(path))
    if (key := name.lower()) not in SHELF:
        hint = (
            suggestion(name, SHELF)
            or "; `denote languages` lists them, and a file's name ends in .sem"
        )
        raise DenoteError(f"there is no language `{printable(name[:80])}`{hint}")
    path = os.path.realpath(_FOLDER / f"{key}.sem")
    return key if key in _IN_PYTHON else File(path, f"<{key}>", read_path(path))


def _arith() -> Any:
    """It is built on the public names, so it can be imported only once those are there."""
    return import_module("denote.arith")


def _in_python(name: str, variants: Iterable[str] = ()) -> Language[Any, Any, Any]:
    language: Language[Any, Any, Any] = import_module(f"denote.{name}").language()
    for variant in variants:
        if name != "arith":
            raise DenoteError(f"{language.name} has no variants")
        language = language.with_rules(
            _arith().VARIANTS[one_of(variant, _arith().VARIANTS, "variant")]
        )
    return language


class _Loaded:
    """A language with its classes. It is pickled as its files' texts, so no file need be there."""

    def __init__(self, family: Family, variants: tuple[str, ...]) -> None:
        self._recipe = family, variants
        of_arith = variants_named(family.base) if family.base else ()
        inherited = [it for it in variants if it in of_arith and it not in variants_of(family)]
        base = _in_python(family.base, inherited) if family.base else None
        # The tests have read back what the shelf's languages print, so those start without that.
        is_tried = all(Path(it.key).parent == _FOLDER.resolve() for it in family.files)
        taken = [cls.__name__ for cls in base._definition.terms] if base else []
        classes = Classes(self, __name__ if is_tried else "denote.core.files", taken)
        self.classes, domains = classes.made, {"Bool": _arith().Bool, "Nat": _arith().Nat}
        layers = layers_of(family, [it for it in variants if it not in inherited])
        made = Assembly(layers, base._definition if base else None, classes, domains)
        self.language = Language._of(
            made.definition, base, made.changes, partial(getattr, self, "language")
        )

    def __reduce__(self) -> tuple[object, ...]:
        return _loaded, self._recipe


_alive: Final[WeakValueDictionary[object, _Loaded]] = WeakValueDictionary()


def _loaded(family: Family, variants: tuple[str, ...]) -> _Loaded:
    """The same texts give the same classes, so that terms pass between processes."""
    texts = tuple(it.text for it in family.files)
    key = PurePath(family.files[-1].name).stem, texts, family.parents, family.base, variants
    return _alive.get(key) or _alive.setdefault(key, _Loaded(family, variants))


def load(language: str | os.PathLike[str], variants: Iterable[str] = ()) -> Language[Any, Any, Any]:
    chosen = tuple(dict.fromkeys(it.lower() for it in variants))
    if not isinstance(language, str):
        language = os.fspath(language)
        language = language if is_path(language) else os.path.join(os.curdir, language)
    if isinstance(found := _found(language), str):
        return _in_python(found, chosen)
    return from_file(found, chosen)


def from_file(file: File, variants: tuple[str, ...] = ()) -> Language[Any, Any, Any]:
    return _loaded(family_of(file, _found), variants).language


def variants_named(name: str) -> list[str]:
    """Those of a language on the shelf."""
    if isinstance(found := _found(name), File):
        return variants_of(family_of(found, _found))
    return [*_arith().VARIANTS] if found == "arith" else []
