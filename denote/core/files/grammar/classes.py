"""Makes the classes for a file's sorts, constructors and relations, and gives them names."""

import copyreg
import keyword
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Final, Literal

from denote.core.base.errors import ArgumentValueError
from denote.core.files.grammar.written_forms import WrittenForm
from denote.core.syntax.constructors import NodeType
from denote.core.syntax.patterns import Meta, numbered

_SIGNS: Final = {
    "λ": "Lambda", "\\": "Lambda", "Λ": "TypeLambda", "∀": "All", "∃": "Some", "μ": "Mu",
    "→": "Arrow", "->": "Arrow", "+": "Plus", "-": "Minus", "*": "Times", "×": "Times",
    "/": "Divide", "<": "Less", "<=": "AtMost", "≤": "AtMost", "=": "Equal", ":=": "Assign",
    ";": "Seq", "!": "Deref", "0": "Zero", "⊢": "Holds", "|-": "Holds", "<:": "Subtype",
}  # fmt: skip
_PLAIN: Final[dict[type, str]] = {int: "Num", bool: "Truth", str: "Var"}


class FileClass(type):
    """A class that has no module to be found in. It is pickled as its file's text and its name."""

    _owner: Any


class FileNodeType(FileClass, NodeType):
    pass


def _found(owner: Any, name: str) -> Any:
    return owner.classes[name]


for _kind in FileClass, FileNodeType:
    copyreg.pickle(_kind, lambda cls: (_found, (cls._owner, cls.__qualname__)))


class Classes:
    """`owner` has the `classes` once the files are read, and can itself be pickled."""

    def __init__(self, owner: object, module: str, taken: Iterable[str]) -> None:
        self._usual = {"_owner": owner, "__module__": module}
        self._taken = {*taken, "True", "False"}
        self.made: dict[str, Any] = {}

    def new(self, wish: str, base: type, fields: Mapping[str, object], **options: Any) -> Any:
        """`methods` go into its body. The other options are those of a `Node`."""
        wish = re.sub(r"[^A-Za-z0-9]", "", wish).lstrip("0123456789") or "Form"
        names = (f"{wish}{it}" for it in ("", base.__name__, *range(2, 10**4)))
        self._taken.add(name := next(it for it in names if it not in self._taken))
        body = {**self._usual, **options.pop("methods", {}), "__annotations__": dict(fields)}
        self.made[name] = FileNodeType(name, (base,), body, **options)
        return self.made[name]

    def domain(self, name: str, fields: Mapping[str, type], **methods: object) -> type:
        """A frozen dataclass. It may share its name with a constructor, as `Nat` often does."""
        body = {**self._usual, **methods, "__annotations__": dict(fields)}
        cls: Any = FileClass(name, (), {**body, "__qualname__": f"domains.{name}"})
        self.made[cls.__qualname__] = cls
        return dataclass(frozen=True, repr=False)(cls)


def name_for(form: WrittenForm, metas: Sequence[Meta]) -> str:
    """A word for a form: its first keyword, or else what its sign or its parts suggest."""
    texts = [it.text for it in form.pieces if not it.stem]
    words = (
        it[0].upper() + it[1:] if it.isascii() and it.isidentifier() else _SIGNS.get(it)
        for it in texts
    )
    if form.alone:
        return _PLAIN.get(metas[0].sort, "")
    otherwise = "Op" if any(it.choices for it in metas) else "" if texts else "App"
    return next(filter(None, words), otherwise)


def fields_for(metas: Sequence[Meta], words: Callable[[Meta], str]) -> dict[str, object]:
    """A field for each metavariable. The names enter generated code, so they are plain words."""
    stems = [re.sub(r"[^a-z]", "", words(it).lower().rpartition(" ")[2]) or "part" for it in metas]
    names = numbered([f"{it}_" * keyword.iskeyword(it) or it for it in stems])
    hints = (Literal[it.choices] if it.choices else it.sort for it in metas)
    return dict(zip(names, hints, strict=True))


def refuse_negative(term: Any, fields: Sequence[str]) -> None:
    if any(type(it := getattr(term, name)) is int and it < 0 for name in fields):
        raise ArgumentValueError("a natural number cannot be negative")
