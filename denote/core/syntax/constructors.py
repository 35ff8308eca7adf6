"""Turns the annotated fields of a term class into slots, accessors and a checked constructor.

Field i is stored in the slot `_i` and shown through a read-only property. That keeps terms
immutable to users while compiled rules build and read them at the speed of plain attributes.
"""

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any, Literal, NoReturn, cast, get_args, get_origin

from denote.core.base.errors import ArgumentTypeError, ArgumentValueError, DefinitionError
from denote.core.base.integers import safe_repr
from denote.core.syntax.fixity import Associativity, Template, checked_template
from denote.core.syntax.printing import Layout, Part


class Placeholder:
    """What may stand for a field in a rule: a metavariable, or a call of an operation."""

    __slots__ = ()
    sort: type

    def _refuse(self, *_: object) -> NoReturn:
        raise DefinitionError(
            f"{self!r} has no value until its rule fires, so compute with it in an `@operation`"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = _refuse
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refuse
    __lt__ = __le__ = __gt__ = __ge__ = _refuse


def sort_of(pattern: object) -> type:
    """The class of a term or a value, or the sort that a placeholder ranges over."""
    return pattern.sort if isinstance(pattern, Placeholder) else type(pattern)


def sort_in_words(sort: type) -> str:
    return getattr(sort, "_description", "") or f"a term of sort {sort.__name__}"


def is_subsort(cls: type, sort: type) -> bool:
    """`issubclass`, except that a truth value is no integer."""
    return issubclass(cls, sort) and not (cls is bool and sort is int)


@dataclass(frozen=True)
class Field:
    """One field of a constructor. `choices` is not empty where its type is a `Literal`."""

    name: str
    sort: type
    choices: tuple[object, ...] = ()

    def check(self, owner: Any, value: object) -> None:
        """Refuse a value that cannot stand in this field."""
        if not is_subsort(sort_of(value), self.sort):
            wanted = f"{self.sort.__module__}.{self.sort.__name__}".removeprefix("builtins.")
            found = f", of type {value.sort.__name__}" if isinstance(value, Placeholder) else ""
            if isinstance(value, NodeType):
                found = f"; call the class to build a term, as in `{value.__name__}()`"
            raise ArgumentTypeError(
                f"the {self.name} of {owner.__name__} must be of type {wanted}, "
                f"not {safe_repr(value)[:60]}{found}"
            )
        if self.choices and not isinstance(value, Placeholder) and value not in self.choices:
            raise ArgumentValueError(
                f"the {self.name} of {owner.__name__} must be one of {self.choices}, not {value!r}"
            )


class NodeType(type):
    """The metaclass of terms."""

    def __new__(
        mcs,
        name: str,
        bases: tuple[type, ...],
        namespace: dict[str, Any],
        *,
        sort: bool = False,
        notation: str | None = None,
        precedence: int | Mapping[Any, int] | None = None,
        associativity: Associativity | None = None,
        description: str = "",
        variable: bool = False,
        binds: Mapping[str, Sequence[str]] | None = None,
        gives: Sequence[str] | None = None,
    ) -> "NodeType":
        if not any(isinstance(base, NodeType) for base in bases):
            return super().__new__(mcs, name, bases, namespace)
        for base in bases:
            if getattr(base, "_is_constructor", False):
                raise DefinitionError(f"{name} extends {base.__name__}, which is not a sort")
        declared = _annotations(name, namespace)
        if sort and declared:
            raise DefinitionError(f"the sort {name} cannot have fields")
        caches = tuple(namespace.get("__slots__", ()))
        namespace["__slots__"] = (*caches, *(f"_{i}" for i in range(len(declared))))
        namespace["__match_args__"] = tuple(declared)
        namespace |= {field: property(attrgetter(f"_{i}")) for i, field in enumerate(declared)}
        cls: Any = super().__new__(mcs, name, bases, namespace)
        cls._caches += caches
        cls._description = description
        if not sort:
            cls._is_constructor = True
            cls._fields = tuple(
                field_of(name, f, _resolved(cls, f, it)) for f, it in declared.items()
            )
            text = notation or " ".join([name.lower(), *(f"{{{f}}}" for f in declared)])
            template = partial(
                checked_template, name, text, list(declared), associativity=associativity
            )
            cls._templates = {}
            if isinstance(precedence, Mapping):
                cls._templates = _by_choice(cls, precedence, partial(template, has_operator=True))
            levels = cls._templates.values() or [template(cast("int | None", precedence))]
            cls._template = min(levels, key=attrgetter("level"))
            _declare_names(cls, variable, binds or {})
            _add_methods(cls)
            cls._simply = _simple_layout(cls)
            if gives is not None or hasattr(cls, "_outputs"):
                _declare_outputs(cls, [gives] if isinstance(gives, str) else gives or ())
        made: NodeType = cls
        return made

    def __setattr__(cls, name: str, value: object) -> None:
        if name == "__dataclass_params__":
            raise DefinitionError(f"{cls.__name__} has its fields already; leave out `@dataclass`")
        super().__setattr__(name, value)


def _annotations(name: str, namespace: dict[str, Any]) -> dict[str, object]:
    # Slots are fixed before a class exists, so a stand-in class is asked for the annotations.
    own = {key: value for key, value in namespace.items() if key.startswith("__annotat")}
    found = inspect.get_annotations(type(name, (), own))
    return {field: hint for field, hint in found.items() if not field.startswith("_")}


def _declare_names(cls: Any, is_variable: bool, binds: Mapping[str, Sequence[str]]) -> None:
    names = {f.name: i for i, f in enumerate(cls._fields) if f.sort is str and not f.choices}
    terms = {f.name: i for i, f in enumerate(cls._fields) if isinstance(f.sort, NodeType)}
    if is_variable and not len(names) == len(cls._fields) == 1:
        raise DefinitionError(f"{cls.__name__} is a variable, so its one field must be a str")
    scopes = {name: [it] if isinstance(it, str) else it for name, it in binds.items()}
    for name, fields in scopes.items():
        if name not in names:
            raise DefinitionError(f"{cls.__name__} binds `{name}`, which is no str field of it")
        if unknown := set(fields) - terms.keys():
            field = min(unknown)
            raise DefinitionError(f"{cls.__name__} binds in `{field}`, which is no subterm of it")
    cls._is_variable, cls._subterms = is_variable, tuple(terms.values())
    cls._containers = tuple(
        index
        for index, field in enumerate(cls._fields)
        if not (index in cls._subterms or issubclass(field.sort, int | str | Mapping))
    )
    cls._binders = tuple(
        sorted((names[x], tuple(terms[f] for f in it)) for x, it in scopes.items())
    )
    for sort in cls.__mro__[1:]:
        if is_variable and any(isinstance(base, NodeType) for base in sort.__bases__):
            sort._has_variables = True


def _declare_outputs(cls: Any, gives: Sequence[str]) -> None:
    if not hasattr(cls, "_outputs"):
        raise DefinitionError(f"{cls.__name__} has `gives`, so it must be below `Relation`")
    if unknown := set(gives) - {field.name for field in cls._fields}:
        raise DefinitionError(f"{cls.__name__} gives `{min(unknown)}`, which is no field of it")
    cls._outputs = tuple(index for index, field in enumerate(cls._fields) if field.name in gives)
    cls._focus = next((index for index in cls._subterms if index not in cls._outputs), None)


def _by_choice(
    cls: Any, precedence: Mapping[Any, int], template: Callable[[int], Template]
) -> dict[object, Template]:
    choices = [set(field.choices) for field in cls._fields if field.choices]
    if choices != [set(precedence)]:
        raise DefinitionError(
            f"the precedence of {cls.__name__} is a mapping, so its keys must be the choices "
            "of its one `Literal` field"
        )
    templates = {level: template(level) for level in precedence.values()}
    return {choice: templates[level] for choice, level in precedence.items()}


def _resolved(cls: type, name: str, hint: object) -> object:
    if isinstance(hint, str):
        scope = vars(sys.modules[cls.__module__]) if cls.__module__ in sys.modules else {}
        try:
            hint = eval(hint, dict(scope), {base.__name__: base for base in reversed(cls.__mro__)})
        except NameError as error:
            raise DefinitionError(f"the field {name} of {cls.__name__}: {error}") from None
    return hint


def field_of(owner: str, name: str, hint: object) -> Field:
    if get_origin(hint) is Literal:
        return Field(name, type(get_args(hint)[0]), get_args(hint))
    if get_origin(hint) or not isinstance(hint, type) or hint.__hash__ is None:
        raise DefinitionError(
            f"the field {name} of {owner} must be a sort, a `Literal` or a hashable class"
        )
    return Field(name, hint)


def _check(cls: type, field: Field, accepted: set[type], value: object) -> None:
    field.check(cls, value)
    if not field.choices and not isinstance(value, Placeholder):
        accepted.add(type(value))


def _simple_layout(cls: Any) -> Callable[[Any], Layout] | None:
    """For a notation that starts with text, and whose parentheses depend on levels alone."""
    template, new = cls._template, tuple.__new__
    is_plain = not (template.opens_left or template.is_minus or template.greedy)
    if not is_plain or not all(isinstance(field.sort, NodeType) for field in cls._fields):
        return None
    scope: dict[str, Any] = {"new": new, "Layout": Layout, "Part": Part}
    places, pieces = {field.name: index for index, field in enumerate(cls._fields)}, ""
    for number, (text, field, level) in enumerate(template.slots):
        scope[f"text{number}"] = text
        pieces += f"text{number}, " * bool(text)
        pieces += f"new(Part, (t._{places[field]}, {level})), " if field else ""
    layout: Callable[[Any], Layout] = eval(
        f"lambda t: new(Layout, ([{pieces}], {template.level}, False))", scope
    )
    return layout


def _add_methods(cls: Any) -> None:
    names = [field.name for field in cls._fields]
    scope: dict[str, Any] = {"_new": object.__new__, "_cls": cls, "_type": type}
    checks = ""
    for index, field in enumerate(cls._fields):
        # Remembering the classes that passed is faster than `isinstance` under a metaclass.
        accepted: set[type] = set()
        scope |= {f"_ok{index}": accepted, f"_check{index}": partial(_check, cls, field, accepted)}
        checks += f"    if _type({field.name}) not in _ok{index}: _check{index}({field.name})\n"
    stores = "".join(f"    _self._{index} = {name}\n" for index, name in enumerate(names))
    stores += "    _self._member = 0\n" + "".join(f"    _self.{c} = None\n" for c in cls._caches)
    validate = "    _self.__post_init__()\n" if hasattr(cls, "__post_init__") else ""
    exec(
        f"def __init__({', '.join(['_self', *names])}):\n{checks}{stores}{validate}"
        f"def _make({', '.join(names)}):\n    _self = _new(_cls)\n{stores}    return _self\n"
        f"def _parts(_self): return ({''.join(f'_self._{i},' for i in range(len(names)))})\n",
        scope,
    )
    scope["__init__"].__qualname__ = cls.__name__
    cls.__init__, cls._parts = scope["__init__"], scope["_parts"]
    cls._make = staticmethod(scope["_make"])
    if not names:
        only = cls._make()
        cls.__new__ = cls._make = staticmethod(lambda *_: only)
