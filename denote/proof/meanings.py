"""The function `⟦·⟧` in the logic, got by running the language's own equations on unknowns."""

import dataclasses
from collections.abc import Sequence
from typing import Any, Final, get_type_hints

from denote.core.equations import Interpretation, Wrong
from denote.core.terms import Node
from denote.proof.encoding import TERM, Encoding, sort_of
from denote.proof.folds import Fold
from denote.proof.logic import FALSE, Expr, Inexpressible, built_by, eq, or_, select
from denote.proof.solver import Datum
from denote.proof.symbolic import Path, Unknown, explore

MEANING: Final = "Meaning"
_NO_MEANING: Final = Expr("Nothing", MEANING, constructed=True)
_PLAIN: Final = (int, bool, str)


def _fields(domain: Any) -> dict[str, type]:
    """The fields by which the elements of a domain are compared."""
    if domain in _PLAIN:
        return {"": domain}
    code = getattr(vars(domain).get("__eq__"), "__code__", None)
    is_generated = code is not None and code.co_filename.startswith("<string")
    options = vars(domain).get("__dataclass_params__")
    if not (options and options.frozen and is_generated):
        raise Inexpressible(
            f"the domain {domain.__name__} is not a frozen dataclass with its usual =="
        )
    try:
        hints = get_type_hints(domain)
    except NameError as error:
        raise Inexpressible(f"an annotation of a domain cannot be read: {error}") from None
    fields = {f.name: hints[f.name] for f in dataclasses.fields(domain) if f.compare}
    for name, hint in fields.items():
        if hint not in _PLAIN:
            raise Inexpressible(f"the field `{name}` of a domain is not an int, a bool or a str")
    return fields


class Meanings:
    """A datatype with a constructor for each domain, and one for an equation that failed.

    What follows from it holds only once every term is known to have a `valid` meaning.
    """

    def __init__(self, encoding: Encoding, interpret: Interpretation) -> None:
        self._encoding, self._interpret = encoding, interpret
        self._of_named: Fold[object] = Fold(interpret.apply)
        self._fields = {domain: _fields(domain) for domain in interpret.domains}
        self._names = {domain: f"D{index}" for index, domain in enumerate(self._fields)}
        session = encoding.session
        sorts = {self._names[d]: [*map(sort_of, f.values())] for d, f in self._fields.items()}
        session.datatype(MEANING, {**sorts, _NO_MEANING.head: []})
        self.head = session.function("means", [TERM], MEANING)
        self.faults: dict[type[Node], dict[str, None]] = {cls: {} for cls in encoding.names}
        self._equations = {cls: self._equation(cls) for cls in encoding.names}
        element = session.variable(MEANING)
        rebuilt = explore(lambda path: self._rebuilt(path, element), lambda _: FALSE)
        self._valid = session.define("valid", [element], rebuilt)

    def __call__(self, term: Expr) -> Expr:
        return Expr(self.head, MEANING, term)

    def within(self, domains: Sequence[type], meaning: Expr) -> Expr:
        return or_(*(built_by(self._names[d], meaning) for d in domains if d in self._names))

    def is_wrong(self, term: Expr) -> Expr:
        return self.within([Wrong], self(term))

    def valid(self, meaning: Expr) -> Expr:
        """Whether a domain's own constructor accepts these fields, as `Nat` does only `n >= 0`."""
        return Expr(self._valid, "Bool", meaning)

    def unfolded(self, term: Expr) -> Expr:
        """The meaning of a term whose constructor is known, from the meanings of its parts."""
        if (node := self._encoding.named.get(term)) is not None:
            return explore(lambda _: self._encoded(self._of_named(node)), lambda _: self(term))
        parts = [self(part) if part.sort == TERM else part for part in term.args]
        return Expr(self._equations[self._encoding.classes[term.head]], MEANING, *parts)

    def decode(self, datum: Datum) -> object:
        """The element that a model gives. Raises if there is none."""
        assert isinstance(datum, tuple)
        (domain,) = (domain for domain, name in self._names.items() if name == datum[0])
        fields = self._fields[domain]
        parts = list(map(self._encoding.decode, datum[1], fields.values()))
        return parts[0] if domain in _PLAIN else domain(**dict(zip(fields, parts, strict=True)))

    def _encoded(self, element: object) -> Expr:
        domain = element.__class__
        if domain not in self._fields:
            raise Inexpressible(f"{domain.__name__} is not a domain")
        fields = self._fields[domain]
        parts = [self._encoding.constant(getattr(element, f) if f else element) for f in fields]
        if [part.sort for part in parts] != [*map(sort_of, fields.values())]:
            raise Inexpressible(f"a field of {domain.__name__} holds another type")
        return Expr(self._names[domain], MEANING, *parts, constructed=True)

    def _element(self, path: Path, meaning: Expr) -> object:
        """An element with unknown fields, in each domain in turn."""
        *others, last = self._names
        domain: Any = next((d for d in others if path.decide(self.within([d], meaning))), last)
        parts = {
            field: self._encoding.unknown(path, select(self._names[domain], i, sort_of(c), meaning))
            for i, (field, c) in enumerate(self._fields[domain].items())
        }
        if domain in _PLAIN:
            return parts[""]
        element = object.__new__(domain)
        for field in dataclasses.fields(domain):
            part = parts[field.name] if field.compare else Unknown(path, object)
            object.__setattr__(element, field.name, part)
        return element

    def _rebuilt(self, path: Path, meaning: Expr) -> Expr:
        element = self._element(path, meaning)
        if (domain := element.__class__) not in _PLAIN:
            parts = {field: getattr(element, field) for field in self._fields[domain]}
            element = path.call(lambda: domain(**parts))
        return eq(self._encoded(element), meaning)

    def _equation(self, cls: type[Node]) -> str:
        session = self._encoding.session
        sorts = {field.name: sort_of(field.sort) for field in cls._fields}
        given = {f: session.variable(MEANING if s == TERM else s) for f, s in sorts.items()}
        below = [each for each in given.values() if each.sort == MEANING]

        def run(path: Path) -> Expr:
            elements = [self._element(path, each) for each in below]
            plain = {f: self._encoding.unknown(path, given[f]) for f in sorts if sorts[f] != TERM}
            # The subterms are withheld: an equation that looks at them is not compositional.
            term = Unknown(path, cls, plain) if given else cls._make()
            handler = self._interpret.handler(cls, *(each.__class__ for each in elements))
            result = path.call(handler, term, *elements)
            handed_on = (
                meaning
                for meaning, element in zip(below, elements, strict=True)
                if element is result and element.__class__ not in _PLAIN
            )
            return next(handed_on, None) or self._encoded(result)

        def failed(reason: str) -> Expr:
            self.faults[cls][reason] = None
            return _NO_MEANING

        return session.define("equation", list(given.values()), explore(run, failed))
