"""Reads the equations of a language, and the operations that its rules and meanings call."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple, get_type_hints

from denote.core.denotations.equations import Interpretation, Signature
from denote.core.denotations.meanings import Meaning
from denote.core.symbolic.branches import Path
from denote.core.symbolic.computations import Computation
from denote.core.symbolic.exploring import explore
from denote.core.symbolic.objects import MISSING, compared_fields, defined
from denote.core.symbolic.unknowns import (
    PRIMITIVES,
    Element,
    Hidden,
    Instance,
    Symbolic,
    Tree,
    symbolic,
    variable,
)
from denote.core.syntax.terms import Node, subterm_fields


class Subterm(Meaning):
    """In the result of an equation that was read, the meaning of the subterm at `position`."""

    __slots__ = __match_args__ = ("position",)

    def __init__(self, position: int) -> None:
        self.position = position


class Reading(NamedTuple):
    """A function, the unknowns that it was given, and what it does with them."""

    function: Callable[..., object]
    arguments: tuple[object, ...]
    tree: Tree


class EquationReading(NamedTuple):
    """One equation, for the terms that have these `literals` in their `Literal` fields.

    Its variables have as their keys the names of the term's other fields, and for a subterm's
    meaning its position, its domain and the name of a field of that, or "" if it is plain.
    """

    signature: Signature
    literals: Mapping[str, object]
    reading: Reading


def read_function(
    function: Callable[..., object], arguments: Sequence[object], choices: Sequence[str] = ()
) -> Reading:
    if isinstance(function, Computation):
        given = (_handed_on(it) if type(it) is Element else it for it in arguments)
        return Reading(function, tuple(arguments), function.tree(*given))

    def run(path: Path) -> object:
        result = path.call(function, *arguments)
        return _finished(path, result, {}) if type(result) is not Element else _handed_on(result)

    return Reading(function, tuple(arguments), explore(run, function, choices))


def read_equations(
    interpret: Interpretation, cls: type[Node], *, sees_leaves: bool = False
) -> Iterator[EquationReading]:
    """Each equation that can apply to a constructor.

    If it `sees_leaves`, it may look into a field for one constructor with no subterms, such as
    `target: Var`. The keys there are the field's name, that constructor and an index.
    """
    cases = product(interpret.domains, repeat=len(subterm_fields(cls)))
    fields = [field for field in cls._fields if field.choices]
    for signature in dict.fromkeys(interpret.signature(cls, *case) for case in cases):
        parts = [
            _element(position, [d for d in interpret.domains if issubclass(d, wanted)])
            for position, wanted in enumerate(signature[1:])
        ]
        for choices in product(*(field.choices for field in fields)):
            literals = {field.name: choice for field, choice in zip(fields, choices, strict=True)}
            arguments = _term(cls, literals, sees_leaves), *parts
            reading = read_function(interpret.handlers[signature], arguments)
            yield EquationReading(signature, literals, reading)


def _term(cls: type[Node], literals: Mapping[str, object], sees_leaves: bool) -> object:
    attributes: dict[str, object] = {}
    for field in cls._fields:
        if field.name in literals:
            attributes[field.name] = symbolic(literals[field.name])
        elif field.sort in PRIMITIVES:
            attributes[field.name] = variable(field.name, field.sort)
        elif (
            sees_leaves
            and (inner := getattr(field.sort, "_fields", ()))
            and all(f.sort in PRIMITIVES for f in inner)
        ):
            unknowns = {
                f.name: variable((field.name, field.sort, i), f.sort) for i, f in enumerate(inner)
            }
            attributes[field.name] = Instance(field.sort, dict(unknowns))
        else:  # An equation that looks at a subterm is not compositional.
            attributes[field.name] = Hidden(f"the subterm `.{field.name}`", field.sort)
    return Instance(cls, attributes) if attributes else cls._make()


def domain_fields(domain: Any) -> dict[str, type] | None:
    """The fields by which a domain of plain data is compared. A plain value's field is ""."""
    if domain in PRIMITIVES:
        return {"": domain}
    options = vars(domain).get("__dataclass_params__")
    if not (options and options.frozen) or (names := compared_fields(domain)) is None:
        return None
    try:
        hints = get_type_hints(domain)
    except NameError:
        return None
    fields = {name: hints[name] for name in names}
    return fields if all(hint in PRIMITIVES for hint in fields.values()) else None


def unknown_element(owner: object, domain: Any) -> object:
    """Any element of a domain. Its variables have the keys `(owner, domain, field)`."""
    if (fields := domain_fields(domain)) is None:
        return Hidden(f"a subterm's meaning in {domain.__name__}", domain)
    known = {name: variable((owner, domain, name), sort) for name, sort in fields.items()}
    if domain in PRIMITIVES:
        return known[""]
    names = (field.name for field in dataclasses.fields(domain))
    return Instance(domain, {n: known.get(n) or Hidden(f"the field `{n}`") for n in names})


def class_of(result: object) -> type:
    """The class of a function's result, which may hold unknowns."""
    if isinstance(result, Instance):
        return result.cls
    return result.sort if isinstance(result, Symbolic) else type(result)


def field_of(result: Any, name: str) -> object:
    """A field of a function's result, or with the name "" that result itself."""
    if not name:
        return result
    return result.attributes.get(name) if isinstance(result, Instance) else getattr(result, name)


def _element(position: int, domains: Sequence[type]) -> Element:
    return Element(position, {domain: unknown_element(position, domain) for domain in domains})


def _handed_on(element: Element) -> object:
    return Subterm(element.position) if list(element.views) == [Meaning] else element


def _finished(path: Path, value: Any, made: dict[int, object]) -> object:
    """A result with no choice of domains left inside, and with real combinators for meanings."""
    if type(value) is Element and isinstance(part := _handed_on(value), Subterm):
        return part
    if type(value := path.seen(value)) is tuple:
        return tuple(_finished(path, each, made) for each in value)
    if type(value) is not Instance:
        _refuse_extras(path, type(value), getattr(value, "__dict__", {}))
        return value
    if id(value) not in made:
        _refuse_extras(path, value.cls, value.attributes)
        is_meaning = issubclass(value.cls, Meaning)
        new = made[id(value)] = object.__new__(value.cls) if is_meaning else Instance(value.cls, {})
        for name, attribute in value.attributes.items():
            if is_meaning:
                setattr(new, name, _finished(path, attribute, made))
            else:
                new.attributes[name] = _finished(path, attribute, made)
    return made[id(value)]


def _refuse_extras(path: Path, cls: type, attributes: Mapping[str, object]) -> None:
    """An equation that gets this element would be read as seeing the class's own attribute."""
    if dataclasses.is_dataclass(cls):
        for name in attributes.keys() - {field.name for field in dataclasses.fields(cls)}:
            if (member := defined(cls, name)) is not MISSING and not hasattr(member, "attrname"):
                path.refuse(f"gives a {cls.__name__} whose `.{name}` is not one of its fields")
