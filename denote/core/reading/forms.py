"""The ways in which terms are written: each constructor's own notation, and a dialect's others."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Final, get_type_hints

from denote.core.base.errors import DefinitionError
from denote.core.reading.keyboard import typed_as
from denote.core.reading.tokens import NAME_PATTERN
from denote.core.syntax.constructors import Field, field_of
from denote.core.syntax.fixity import Associativity, Template, checked_template
from denote.core.syntax.terms import Node

_LITERAL: Final = re.compile(rf"{NAME_PATTERN}|[()\[\]{{}},;]|[^\w\s()\[\]{{}},;]+|\d+")


class Form:
    """Another notation that a language reads, though it never prints it.

    `build` gets the fields of the notation and returns the term. Its annotations give their types:
    `Form("unless {guard} then {body}", unless)`, with `def unless(guard: Test, body: Act) -> Act`.
    """

    def __init__(
        self,
        notation: str,
        build: Callable[..., Node],
        *,
        precedence: int | None = None,
        associativity: Associativity | None = None,
    ) -> None:
        name = getattr(build, "__name__", "")
        if isinstance(build, type) and issubclass(build, Node):
            fields, sort = build._fields, build
        else:
            hints = get_type_hints(build)
            sort = hints.pop("return", None)
            fields = tuple(field_of(name, *pair) for pair in hints.items())
        if not (isinstance(sort, type) and issubclass(sort, Node)):
            raise DefinitionError(
                f"the form `{notation}` needs the sort that {name} returns annotated"
            )
        template = checked_template(
            name, notation, [f.name for f in fields], precedence, associativity
        )
        self._set(template, build, fields, sort)

    def _set(self, template: Template, build: Any, fields: tuple[Field, ...], sort: type) -> None:
        self._template, self._build, self._fields, self._sort = template, build, fields, sort
        self._name: str = build.__name__

    def _symbols(self) -> Iterator[str | tuple[Field, int]]:
        """Each keyword and symbol, and each field with the level that it is printed at."""
        fields = {field.name: field for field in self._fields}
        if left_out := fields.keys() - self._template.fields:
            raise DefinitionError(f"{self._name} has a notation without `{min(left_out)}`")
        for text, name, level in self._template.slots:
            yield from literals_in(text)
            if name:
                yield fields[name], level

    def __repr__(self) -> str:
        return f"<Form {self._template.text}>"


def literals_in(text: str) -> list[str]:
    return _LITERAL.findall(text)


def binder_start(forms: Sequence[Form], spellings: Mapping[str, str]) -> str:
    """A regular expression for a letter such as `λ`, where a name and the binder's sign follow."""
    found: dict[str, set[str]] = {}
    for form in forms:
        first, field, sign, *_ = *form._symbols(), None, None
        if isinstance(field, tuple) and field[0].sort is str and isinstance(sign, str):
            for letter in (first, *(text for text, kind in spellings.items() if kind == first)):
                if isinstance(letter, str) and re.fullmatch(r"[^\W\x00-\x7f]", letter):
                    others = (text for text, kind in spellings.items() if kind == sign)
                    found.setdefault(letter, set()).update((sign, *typed_as(sign), *others))
    return "|".join(
        # Within a Greek word, as in `αλφα`, it is only a letter.
        rf"(?!(?<=[α-ωά-ώ]).[α-ωά-ώ]{{2}}){letter}"
        rf"(?= ?[\w']{{1,100}}\s*(?:{'|'.join(map(re.escape, sorted(signs)))}))"
        for letter, signs in found.items()
    )


def own_forms(cls: Any) -> Iterator[Form]:
    """A constructor's notation, once for each precedence that it has."""
    for template in dict.fromkeys(cls._templates.values() or [cls._template]):
        choices = tuple(choice for choice, it in cls._templates.items() if it is template)
        fields = (replace(f, choices=choices) if f.choices and choices else f for f in cls._fields)
        form = object.__new__(Form)
        form._set(template, cls, tuple(fields), cls)
        yield form


def sort_groups(forms: Sequence[Form]) -> list[list[type]]:
    """The sorts and constructors that forms give, in groups."""
    given = list(dict.fromkeys(form._sort for form in forms))
    wanted = [f.sort for form in forms for f in form._fields if issubclass(f.sort, Node)]
    parents = [cls.__mro__[1] if getattr(cls, "_is_constructor", False) else cls for cls in given]
    groups = [[cls] for cls in given]
    for sort in dict.fromkeys([*wanted, *(each for each in parents if each is not Node)]):
        joined = [g for g in groups if any(issubclass(c, sort) or issubclass(sort, c) for c in g)]
        for other in joined[1:]:
            joined[0] += other
            groups.remove(other)
    return groups
