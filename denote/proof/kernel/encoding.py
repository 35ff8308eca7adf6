"""A language's terms as a Z3 datatype, and its patterns as formulas."""

from collections.abc import Iterable, Sequence
from typing import Any, Final

from denote.core.symbolic.unknowns import Hidden, Instance, Symbolic
from denote.core.syntax.folds import shapes, sizes
from denote.core.syntax.operations import Call, metas_in
from denote.core.syntax.patterns import Category, Meta, is_ground
from denote.core.syntax.terms import Node
from denote.proof.kernel.calls import Calls
from denote.proof.smt.formulas import (
    BOOL,
    FALSE,
    STR,
    TRUE,
    Expr,
    Inexpressible,
    and_,
    built_by,
    eq,
    number,
    or_,
    select,
    truth,
)
from denote.proof.smt.solver import Datum, Session
from denote.proof.smt.translation import SORTS, Atoms, formula

TERM: Final = "Term"
Bindings = dict[Meta, Expr]
View = tuple[type[Node], Sequence[Expr]]

# A larger term without metavariables, such as the numeral 5000, gets a name instead.
_LARGEST_SPELLED_OUT: Final = 12


def sort_of(cls: type) -> str:
    """The logic's sort for a Python class."""
    if issubclass(cls, Node):
        return TERM
    if cls not in SORTS:
        raise Inexpressible(f"the solver knows terms, int, bool and str, but not {cls.__name__}")
    return SORTS[cls]


class Encoding:
    """All sorts of terms share one datatype; `well_formed` picks out the real terms."""

    def __init__(self, session: Session, constructors: Sequence[type[Node]]) -> None:
        self.session = session
        self.names = {cls: f"C{index}" for index, cls in enumerate(constructors)}
        self.classes = {name: cls for cls, name in self.names.items()}
        self.named: dict[Expr, Node] = {}
        self.categories: dict[str, Category[Any]] = {}
        self._size = sizes()
        self._shape = shapes()
        self._name_of: dict[int, Expr] = {}
        self._strings: dict[str, int] = {}
        self._predicates: dict[Category[Any], str] = {}
        fields = [field for cls in constructors for field in cls._fields]
        self.calls = Calls(self, [c for field in fields for c in field.choices if type(c) is str])
        sorts = {name: [sort_of(f.sort) for f in cls._fields] for cls, name in self.names.items()}
        if all(TERM in each for each in sorts.values()):
            raise Inexpressible("every constructor needs a subterm, so there are no terms")
        session.datatype(TERM, sorts)
        self.is_plain = not any(
            field.choices or (issubclass(field.sort, Node) and not self._is_all(field.sort))
            for field in fields
        )
        self.formed = session.function("formed", [TERM], BOOL)

    def _is_all(self, sort: type) -> bool:
        return all(issubclass(cls, sort) for cls in self.names)

    def construct(self, cls: type[Node], parts: Iterable[Expr]) -> Expr:
        if cls not in self.names:
            raise Inexpressible(f"{cls.__name__} is not among the language's terms")
        built = Expr(self.names[cls], TERM, *parts, constructed=True)
        if [part.sort for part in built.args] != [sort_of(field.sort) for field in cls._fields]:
            raise Inexpressible(f"a field of {cls.__name__} gets a value of another type")
        return built

    sort = staticmethod(sort_of)

    def encoded(self, result: object, atoms: Atoms) -> Expr:
        """What a function that was read gives: a term or a primitive value, with unknowns in it."""
        if isinstance(result, Symbolic):
            return formula(result, atoms)
        if isinstance(result, Hidden):
            raise Inexpressible(f"it is {result.what}")
        if isinstance(result, Instance) and issubclass(result.cls, Node):
            parts = (result.attributes[field.name] for field in result.cls._fields)
            return self.construct(result.cls, [self.encoded(part, atoms) for part in parts])
        return self.constant(result)

    def is_among(self, value: Expr, choices: Iterable[object]) -> Expr:
        return or_(*(eq(value, self.constant(choice)) for choice in choices))

    def constant(self, value: object) -> Expr:
        """A term or a primitive value."""
        if type(value) is bool:
            return truth(value)
        if type(value) is int:
            return number(value)
        if type(value) is str:
            return number(self._strings.setdefault(value, len(self._strings)), STR)
        if not issubclass(type(value), Node):
            raise Inexpressible(f"the solver has no value of type {value.__class__.__name__}")
        assert isinstance(value, Node)
        if self._size(value) <= _LARGEST_SPELLED_OUT:
            return self.construct(type(value), map(self.constant, value._parts()))
        if (shape := self._shape(value)) not in self._name_of:
            self._name_of[shape] = self.session.variable(TERM)
            self.named[self._name_of[shape]] = value
        return self._name_of[shape]

    def view(self, term: Expr) -> View | None:
        """A term's constructor and fields, where they are known."""
        if term.constructed:
            return (self.classes[term.head], term.args) if term.sort == TERM else None
        if (node := self.named.get(term)) is not None:
            return type(node), [self.constant(part) for part in node._parts()]
        return None

    def has_sort(self, term: Expr, sort: type) -> Expr:
        if sort_of(sort) != term.sort:
            raise Inexpressible(f"a rule mixes the types {sort_of(sort)} and {term.sort}")
        if term.sort != TERM or self._is_all(sort):
            return TRUE
        return or_(*(built_by(n, term) for cls, n in self.names.items() if issubclass(cls, sort)))

    def well_formed(self, term: Expr) -> Expr:
        """Whether each field, at any depth, holds what its annotation allows."""
        return TRUE if self.is_plain or term.sort != TERM else Expr(self.formed, BOOL, term)

    def fields_fit(self, cls: type[Node], parts: Sequence[Expr]) -> Expr:
        """What `well_formed` means for one constructor."""
        return and_(*(
            self.is_among(part, field.choices)
            if field.choices
            else and_(self.has_sort(part, field.sort), self.well_formed(part))
            for field, part in zip(cls._fields, parts, strict=True)
        ))  # fmt: skip

    def member(self, category: Category[Any], term: Expr) -> Expr:
        if category not in self._predicates:
            self._predicates[category] = self.session.function("in", [TERM], BOOL)
            self.categories[self._predicates[category]] = category
        return Expr(self._predicates[category], BOOL, term)

    def has_a_form(self, category: Category[Any], term: Expr) -> Expr:
        """What `member` means, one level down."""
        if term in self.named:
            return truth(self.named[term] in category)
        return or_(*(self.match(form, term, None) for form in category._written))

    def in_range(self, meta: Meta, value: Expr) -> Expr:
        return (
            self.member(meta.category, value) if meta.category else self.has_sort(value, meta.sort)
        )

    def split(self, cls: type[Node], term: Expr) -> tuple[Expr, Sequence[Expr]]:
        """Whether a term has this constructor, and its fields if so."""
        if cls not in self.names:
            return FALSE, ()
        if known := self.view(term):
            return truth(known[0] is cls), known[1]
        name = self.names[cls]
        parts = [select(name, i, sort_of(field.sort), term) for i, field in enumerate(cls._fields)]
        # An equation, not a tester: it mentions the built term, where definitions get unfolded.
        return eq(term, self.construct(cls, parts)), parts

    def match(self, pattern: object, value: Expr, bindings: Bindings | None) -> Expr:
        """Whether a value fits a pattern. It adds to `bindings`; a grammar's forms have none."""
        if isinstance(pattern, Meta):
            if bindings is not None:
                if pattern in bindings:
                    return eq(bindings[pattern], value)
                bindings[pattern] = value
            return self.in_range(pattern, value)
        if not isinstance(pattern, Node) or is_ground(pattern):
            return eq(self.constant(pattern), value)
        fits, parts = self.split(type(pattern), value)
        if fits is FALSE:
            return FALSE
        pairs = zip(pattern._parts(), parts, strict=True)
        return and_(fits, *[self.match(inner, part, bindings) for inner, part in pairs])

    def invent(self, pattern: object, bindings: Bindings) -> None:
        """Bind each metavariable that is still free to a new variable."""
        for meta in metas_in(pattern):
            if meta not in bindings:
                bindings[meta] = self.session.variable(sort_of(meta.sort))

    def build(self, pattern: object, bindings: Bindings) -> Expr:
        if isinstance(pattern, Meta):
            return bindings[pattern]
        if isinstance(pattern, Call):
            return self.calls(pattern, bindings).result
        if not isinstance(pattern, Node) or is_ground(pattern):
            return self.constant(pattern)
        return self.construct(type(pattern), [self.build(p, bindings) for p in pattern._parts()])

    def literal(self, value: Expr) -> object:
        """The primitive value that `constant` gave this expression for."""
        if value.sort == BOOL:
            return value is TRUE
        n = int(value.text.strip("()").replace(" ", ""))
        return self.decode(n, str if value.sort == STR else int)

    def decode(self, datum: Datum, cls: type) -> object:
        """The value of class `cls` that a model gives. Raises if it is not well formed."""
        if isinstance(datum, tuple):
            built = self.classes[datum[0]]
            pairs = zip(datum[1], built._fields, strict=True)
            return built(*(self.decode(part, field.sort) for part, field in pairs))
        if cls is str:
            return next((s for s, n in self._strings.items() if n == datum), f"x{abs(datum)}")
        return datum
