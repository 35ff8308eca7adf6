"""Semantic equations as `multipledispatch` handlers, and the fold that applies them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import partial
from itertools import product
from operator import attrgetter
from typing import Any, Generic, ParamSpec, TypeVar, cast, final, get_origin, overload

from multipledispatch import Dispatcher

from denote.core.base.errors import DefinitionError
from denote.core.base.notebook import Drawable
from denote.core.syntax.terms import Node, fold, subterm_fields

D = TypeVar("D")
P = ParamSpec("P")
R = TypeVar("R")
Handler = Callable[..., Any]
Signature = tuple[type, ...]
_SMALL_TERM = 1_000


@final
@dataclass(frozen=True, repr=False)
class Wrong:
    """The meaning of a term that goes wrong. All are equal, whatever their `reason`."""

    reason: str = field(default="", compare=False)

    def __repr__(self) -> str:
        return "Wrong()"

    def __str__(self) -> str:
        return "Wrong"


class Equations(Drawable, Generic[D]):
    """Equations that map terms into the given domains, each of which is a class."""

    _language = ""  # Only a language's own equations have it. It heads a page of them.

    @overload
    def __init__(self, *domains: type[D]) -> None: ...
    @overload
    def __init__(self: "Equations[Any]", *domains: object) -> None: ...  # Such as `Callable`.
    def __init__(self, *domains: Any) -> None:
        domains = tuple(get_origin(domain) or domain for domain in domains)
        for domain in domains:
            if not isinstance(domain, type):
                raise DefinitionError(f"a domain is a class, and {domain!r} is not one")
        self._domains: tuple[type, ...] = domains
        self._handlers: dict[Signature, Handler] = {}
        self._otherwise: Handler | None = None
        self._forms: dict[type, Node] = {}  # How a language's rules name each constructor's parts.

    def of(
        self, constructor: type[Node], *parts: type | object
    ) -> Callable[[Callable[P, R]], Callable[P, R]]:
        """Register the equation for a constructor whose subterms mean elements of these domains.

        The handler gets the term and those meanings. `object` stands for any domain.
        """
        domains: tuple[Any, ...] = parts

        def register(handler: Callable[P, R]) -> Callable[P, R]:
            self._add((constructor, *(get_origin(it) or it for it in domains)), handler)
            return handler

        return register

    def otherwise(self, handler: Callable[P, R]) -> Callable[P, R]:
        """Register the equation for every case that no other covers."""
        if self._otherwise:
            raise DefinitionError(_doubled("every other case", self._otherwise, handler))
        self._otherwise = handler
        return handler

    def _add(self, signature: Signature, handler: Handler) -> None:
        constructor, *parts = signature
        if not getattr(constructor, "_is_constructor", False):
            raise DefinitionError(f"the equation {handler.__name__} is not for a constructor")
        if len(parts) != (wanted := len(subterm_fields(constructor))):
            raise DefinitionError(
                f"the equation {handler.__name__} names {len(parts)} domains, "
                f"but {constructor.__name__} has {wanted} subterms"
            )
        if signature in self._handlers:
            raise DefinitionError(_doubled(_case(signature), self._handlers[signature], handler))
        self._handlers[signature] = handler

    def _joined(self, *more: "Equations[Any]") -> "Equations[Any]":
        """A copy with more equations. What is registered later does not reach it."""
        domains = (domain for each in (self, *more) for domain in each._domains)
        both: Equations[Any] = Equations(*dict.fromkeys(domains))
        for equations in (self, *more):
            for signature, handler in equations._handlers.items():
                both._add(signature, handler)
            if equations._otherwise:
                both.otherwise(equations._otherwise)
        return both


def _case(signature: Signature) -> str:
    return f"{signature[0].__name__}({', '.join(cls.__name__ for cls in signature[1:])})"


def _is_within(case: Signature, signature: Signature) -> bool:
    return all(map(issubclass, case, signature))


def _doubled(case: str, first: Handler, second: Handler) -> str:
    return f"there are two equations for {case}: {first.__name__} and {second.__name__}"


class Interpretation:
    """The function `⟦·⟧`. `multipledispatch` chooses each equation, and its choices are cached.

    Making it checks that each case has exactly one equation.
    """

    def __init__(self, equations: Equations[Any], constructors: Iterable[type[Node]]) -> None:
        self.domains = equations._domains
        self._dispatcher = Dispatcher("interpret")
        self._signatures: dict[Signature, Signature] = _Chosen(self._choose)
        self.handlers = dict(equations._handlers)
        self._only_child: dict[type, Callable[[Node], Node]] = {}
        self._several: dict[type, Callable[[Node], tuple[Node, ...]]] = {}
        self._unary: dict[type, _Chosen] = {}  # By a domain, and the next two by several.
        self._binary: dict[type, _Chosen] = {}
        self._others = _Chosen(lambda cls: _Chosen(lambda it: self.handler(cls, *it)))
        self._constants: dict[type, object] = {}
        self._constructors = list(constructors)
        for signature, handler in equations._handlers.items():
            self._check_can_apply(signature, handler)
        for cls in self._constructors:
            if not any(signature[0] is cls for signature in equations._handlers):
                raise DefinitionError(f"the constructor {cls.__name__} has no equation")
            rest = (cls, *(object for _ in subterm_fields(cls)))
            if equations._otherwise and rest not in equations._handlers:
                self.handlers[rest] = equations._otherwise
            if len(slots := [f"_{index}" for index in cls._subterms]) == 1:
                self._only_child[cls] = attrgetter(slots[0])
                self._unary[cls] = _Chosen(partial(self.handler, cls))
            elif slots:
                self._several[cls] = attrgetter(*slots)
                self._binary |= {} if slots[2:] else {cls: self._others[cls]}
        # The dispatcher chooses a function that gives a signature, as a handler may serve several.
        for signature in self.handlers:
            self._dispatcher.add(signature, partial(tuple, signature))
        # multipledispatch misses some overlaps and reports others that no case meets.
        self._dispatcher.reorder(on_ambiguity=lambda *_: None)
        for cls in self._constructors:
            named = {part for each in self.handlers if each[0] is cls for part in each[1:]}
            narrower = [part for part in named if issubclass(part, self.domains)]
            classes = dict.fromkeys([*self.domains, *sorted(narrower, key=str)])
            for parts in product(classes, repeat=len(subterm_fields(cls))):
                self.handler(cls, *parts)

    def _check_can_apply(self, signature: Signature, handler: Handler) -> None:
        unknown = [] if signature[0] in self._constructors else [signature[0]]
        for part in signature[1:]:
            if not any(issubclass(part, d) or issubclass(d, part) for d in self.domains):
                unknown.append(part)
        if unknown:
            raise DefinitionError(
                f"the equation {handler.__name__} can never apply: "
                f"{unknown[0].__name__} is not among the language's terms and domains"
            )

    def _choose(self, case: Signature) -> Signature:
        """The dispatcher would settle an overlap in silence, and says nothing of a gap's cause."""
        fitting = [each for each in self.handlers if each[0] is case[0] and _is_within(case, each)]
        best = [a for a in fitting if not any(b != a and _is_within(b, a) for b in fitting)]
        if not best and case[0] not in self._constructors:
            raise DefinitionError(
                f"a {case[0].__name__} has no meaning, because it is not a program: "
                "no value and no rule for `-->` or `⇓` is of its sort"
            )
        if not best:
            raise DefinitionError(f"there is no equation for {_case(case)}")
        if len(best) > 1:
            first, second = (f"{self.handlers[s].__name__} for {_case(s)}" for s in best[:2])
            raise DefinitionError(
                f"the equations {first} and {second} overlap at {_case(case)}, "
                "and neither is the more specific"
            )
        chosen = cast(Callable[[], Signature], self._dispatcher.dispatch(*case))
        return chosen()

    def handler(self, *case: type) -> Handler:
        """The equation for a constructor whose subterms mean elements of these classes."""
        return self.handlers[self._signatures[case]]

    def signature(self, *case: type) -> Signature:
        """The constructor and the domains for which that equation was registered."""
        return self._signatures[case]

    def apply(self, term: Node, meanings: Sequence[object]) -> Any:
        """The meaning of a term, given the meanings of its subterms."""
        return self.handler(type(term), *map(type, meanings))(term, *meanings)

    def __call__(self, root: Node) -> Any:
        if (order := self._outside_in(root)) is None:
            return fold(root, self.apply)
        unary, binary, others, constants = self._unary, self._binary, self._others, self._constants
        earlier: list[Any] = []
        last: Any = None
        for term in reversed(order):
            cls = type(term)
            if cls in unary:
                last = unary[cls][type(last)](term, last)
            elif cls in constants:
                earlier.append(last)
                last = constants[cls]
            elif cls in binary:
                first = earlier.pop()
                last = binary[cls][type(first), type(last)](term, first, last)
            elif (count := len(cls._subterms)) == 3:
                second, first = earlier.pop(), earlier.pop()
                last = others[cls][type(first), type(second), type(last)](term, first, second, last)
            elif count:
                parts = *earlier[1 - count :], last
                del earlier[1 - count :]
                last = others[cls][tuple(map(type, parts))](term, *parts)
            else:
                earlier.append(last)
                last = others[cls][()](term)
                if not cls._fields and _is_frozen(last):
                    constants[cls] = last
        return last

    def _outside_in(self, term: Node) -> list[Node] | None:
        """Each part before its own, or `None` if so many are shared that the list might be vast."""
        only_child, several = self._only_child, self._several
        order: list[Node] = []
        pending: list[Node] = []
        seen: set[int] = set()
        while True:
            while (cls := type(term)) in only_child:
                order.append(term)
                term = only_child[cls](term)
            order.append(term)
            if cls in several:
                if len(order) > _SMALL_TERM:
                    if id(term) in seen:
                        return None
                    seen.add(id(term))
                pending += several[cls](term)
            elif not pending:
                return order
            term = pending.pop()


class _Chosen(dict[Any, Any]):
    """What `choose` gives for each key, once that is asked for. It is faster than a call."""

    def __init__(self, choose: Callable[[Any], Any]) -> None:
        self._choose = choose

    def __missing__(self, key: object) -> Any:
        return self.setdefault(key, self._choose(key))


def _is_frozen(element: Any) -> bool:
    """Whether one object can serve as the meaning of each use of a constant."""
    options = getattr(type(element), "__dataclass_params__", None)
    is_plain = not options or all(
        map(_is_frozen, (getattr(element, f.name) for f in fields(element)))
    )
    return type(element) in (int, bool, str) or bool(options and options.frozen and is_plain)
