"""What is understood of objects: making them, their attributes, their classes and `match`."""

import dataclasses
from collections import namedtuple
from functools import cache, cached_property
from types import FunctionType, MemberDescriptorType, MethodType, WrapperDescriptorType
from typing import Any, Final, get_args

from denote.core.symbolic.branches import Path, described, holds_unknown, raised
from denote.core.symbolic.unknowns import (
    PRIMITIVES,
    STAND_INS,
    Hidden,
    Instance,
    Symbolic,
    is_constant,
)
from denote.core.syntax.constructors import is_subsort
from denote.core.syntax.terms import Node

MISSING: Final = object()
_FIELD_OF_TUPLE: Final = type(vars(namedtuple("Pair", "first"))["first"])


def class_of(path: Path, value: object) -> type:
    value = path.seen(value)
    if type(value) is Symbolic:
        return value.sort
    if type(value) is Instance:
        return value.cls
    if type(value) in STAND_INS:
        path.refuse(f"looks at {described(value)}")
    return type(value)


def defined(cls: type, name: str) -> Any:
    """What a class or one of its bases defines under a name, or `MISSING`."""
    return next((vars(base)[name] for base in cls.__mro__ if name in vars(base)), MISSING)


def is_instance(path: Path, value: object, classes: Any) -> bool:
    if holds_unknown(classes):
        path.refuse("gives `isinstance` an unknown as a class")
    if type(value := path.seen(value)) not in STAND_INS:
        return isinstance(value, classes)
    if type(classes) is tuple or get_args(classes):
        options = classes if type(classes) is tuple else get_args(classes)
        return any(is_instance(path, value, each) for each in options)
    if type(value) is Hidden and issubclass(value.cls, classes):
        return True
    check = defined(type(classes), "__instancecheck__")
    if isinstance(check, FunctionType) and check.__module__ != "abc":
        path.refuse(f"uses the `__instancecheck__` of {classes.__name__} on an unknown")
    return issubclass(class_of(path, value), classes)


def attribute(path: Path, owner: Any, name: str) -> object:
    owner = path.seen(owner)
    if not holds_unknown(owner):
        if path.owns(owner):
            return getattr(owner, name)  # A method of a list or a dict. Its call is what counts.
        return path.natively(f"`.{name}`", getattr, owner, name)
    cls = class_of(path, owner)
    if cls is super:
        return _inherited(path, name, **owner.attributes)
    if name == "__class__" and not isinstance(defined(cls, name), property):
        return cls
    member = defined(cls, name)
    if cls in (*PRIMITIVES, tuple, list, dict) and callable(member) and name[0] != "_":
        return MethodType(member, owner)
    is_plain = not isinstance(defined(cls, "__getattribute__"), FunctionType)
    if is_plain and (type(owner) is Instance or isinstance(owner, tuple)):
        found = _member(path, owner, cls, name, member)
        if found is not MISSING:
            return found
    path.refuse(f"uses `.{name}` of {described(owner)}")


def _inherited(path: Path, name: str, after: type, owner: object) -> object:
    order = class_of(path, owner).__mro__
    members = (vars(base)[name] for base in order[order.index(after) + 1 :] if name in vars(base))
    if not isinstance(member := next(members, None), FunctionType | WrapperDescriptorType):
        path.refuse(f"uses `super().{name}`, which is no method")
    return MethodType(member, owner)


def method_of(path: Path, value: object, name: str) -> Any:
    """A special method such as `__len__`, if it is written in Python, or else `MISSING`."""
    method = defined(class_of(path, value), f"__{name}__")
    return method if isinstance(method, FunctionType) else MISSING


def _member(path: Path, owner: Any, cls: type, name: str, member: Any) -> object:
    own = owner.attributes if type(owner) is Instance else {}
    kind = type(member)
    if kind is _FIELD_OF_TUPLE:
        return member.__get__(owner)
    if kind is MemberDescriptorType or (issubclass(cls, Node) and name in own):
        return own.get(name, MISSING)
    if kind is property:
        return path.call(member.fget, owner)
    if hasattr(kind, "__set__"):
        return MISSING
    if name in own:
        return own[name]
    if kind is cached_property:
        return path.call(member.func, owner)
    if kind is FunctionType:
        return MethodType(member, owner)
    if kind in (staticmethod, classmethod):
        return member.__get__(None, cls)
    return MISSING if hasattr(kind, "__get__") else member


def set_attribute(path: Path, owner: object, name: object, value: object) -> None:
    """`object.__setattr__`."""
    path.may_change(owner)
    if type(owner) is not Instance or type(name) is not str:
        path.refuse("sets an attribute in an unusual way")
    member = defined(owner.cls, name)
    has_room = owner.cls.__dictoffset__ != 0 and not hasattr(type(member), "__set__")
    if not (has_room or type(member) is MemberDescriptorType):
        path.refuse(f"sets `.{name}` of {described(owner)}")
    owner.attributes[name] = value


def assign_attribute(path: Path, owner: object, name: str, value: object) -> None:
    """`owner.name = value`."""
    path.may_change(owner)
    path.call(defined(class_of(path, owner), "__setattr__"), owner, name, value)


def construct(path: Path, cls: Any, arguments: tuple[object, ...], named: dict[str, object]) -> Any:
    """Call a class on arguments that hold an unknown. Gives `MISSING` if it is written in C."""
    if defined(type(cls), "__call__") is not vars(type)["__call__"]:
        return MISSING
    if defined(cls, "__del__") is not MISSING:
        path.refuse(f"makes a {cls.__name__}, which has a `__del__`")
    if issubclass(cls, Node):
        return _term(path, cls, arguments, named)
    new, start = cls.__new__, defined(cls, "__init__")
    if issubclass(cls, BaseException) and not isinstance(new, FunctionType):
        return Instance(cls, {})  # Only its class decides where it is caught.
    if issubclass(cls, tuple) and isinstance(new, FunctionType):
        return (
            path.call(new, cls, *arguments, **named) if cls.__init__ is tuple.__init__ else MISSING
        )
    is_concrete = not getattr(cls, "__abstractmethods__", None)
    if new is not object.__new__ or not isinstance(start, FunctionType) or not is_concrete:
        return MISSING
    made = path.own(Instance(cls, {}))
    path.call(start, made, *arguments, **named)
    return made


def _term(path: Path, cls: Any, arguments: tuple[object, ...], named: dict[str, object]) -> object:
    names = [field.name for field in cls._fields]
    given = dict(zip(names, arguments, strict=False)) | named
    if len(arguments) + len(named) != len(names) or set(given) != set(names):
        raise raised(TypeError)
    for field in cls._fields:
        part = given[field.name] = path.seen(given[field.name])
        if field.choices or is_constant(part) or not holds_unknown(part):
            path.natively(f"the {field.name} of {cls.__name__}", field.check, cls, part)
        elif not is_subsort(class_of(path, part), field.sort):
            raise raised(TypeError)
    term = Instance(cls, given)
    if hasattr(cls, "__post_init__"):
        path.call(cls.__post_init__, term)
    return term


def compared_fields(cls: Any) -> tuple[str, ...] | None:
    """The fields by which `==` compares a class, if that is the `==` that `dataclass` writes."""
    owner: Any = next(base for base in cls.__mro__ if "__eq__" in vars(base))
    method = vars(owner)["__eq__"]
    if "__dataclass_fields__" not in vars(owner) or type(method) is not FunctionType:
        return None
    names = tuple(field.name for field in dataclasses.fields(owner) if field.compare)
    return names if _essence(method) == _generated_equality(names) else None


@cache
def _generated_equality(names: tuple[str, ...]) -> object:
    return _essence(dataclasses.make_dataclass("Model", names).__eq__)


def _essence(function: Any) -> object:
    code = function.__code__
    return code.co_code, code.co_names, code.co_consts


def matched(
    path: Path, subject: object, cls: Any, positional: int, keywords: tuple[str, ...]
) -> tuple[object, ...] | None:
    """The attributes that `case cls(...)` goes on to match, or `None` if it does not fit."""
    if not is_instance(path, subject, cls):
        return None
    if positional == 1 and cls in PRIMITIVES and not keywords:
        return (subject,)
    names = getattr(cls, "__match_args__", ())[:positional]
    if len(names) < positional or len({*names, *keywords}) < positional + len(keywords):
        path.refuse(f"matches {cls.__name__} with a pattern that does not fit its fields")
    if not holds_unknown(subject) and not all(hasattr(subject, n) for n in (*names, *keywords)):
        return None
    return tuple(attribute(path, subject, name) for name in (*names, *keywords))
