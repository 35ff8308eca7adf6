"""Equations into domains of data, such as `⟦succ t⟧ = Nat(n + 1) if ⟦t⟧ = Nat(n)`."""

import re
from collections.abc import Container, Mapping
from typing import Any, Final

from denote.core.base.errors import listing, suggestion
from denote.core.base.integers import safe_repr
from denote.core.denotations.equation_trees import domain_fields
from denote.core.denotations.equations import Wrong
from denote.core.files.equations.clauses import Scope, WrittenEquation
from denote.core.files.grammar.classes import Classes
from denote.core.files.grammar.written_forms import normal, stem_of, words_in
from denote.core.reading.rules.arithmetic import may_be_negative
from denote.core.reading.rules.mathematics import Parsed, scalar
from denote.core.reading.source import Source
from denote.core.symbolic.computations import Built, Guarded, HandedOn, applied, part_of
from denote.core.symbolic.unknowns import is_constant

_KINDS: Final = {"integers": int, "naturals": int, "booleans": bool, "names": str}


def _shown(element: Any) -> str:
    parts = ", ".join(map(safe_repr, vars(element).values()))
    return type(element).__name__ + f"({parts})" * bool(parts)


def declared_domain(body: Source, classes: Classes) -> type:
    """The class for `domain Vector(integers, integers)`."""
    if not re.fullmatch(r"[A-Z][A-Za-z0-9]*\s*(?:\([\w\s,]*\))?", str(body)):
        raise body.error_here(
            "expected a name with a capital, and what it holds, "
            "as in `domain Vector(integers, integers)`"
        )
    name, *kinds = words_in(body)
    for kind in (it for it in kinds if str(it) not in _KINDS):
        hint = (
            suggestion(str(kind), _KINDS) or f"; it may hold {listing(f'`{it}`' for it in _KINDS)}"
        )
        raise kind.error_here(f"a domain cannot hold `{kind}`{hint}")
    fields = {f"part{index}": _KINDS[str(it)] for index, it in enumerate(kinds)}
    naturals = [field for field, it in zip(fields, kinds, strict=True) if str(it) == "naturals"]
    return classes.domain(str(name), fields, __repr__=_shown, _naturals=naturals)


def unchecked_naturals(classes: Classes) -> type:
    """`Nat`, for terms that hold natural numbers.

    The prover takes those for any integers, so it would fault a `Nat` that refuses some.
    """
    return classes.domain("Nat", {"value": int}, __repr__=_shown, __plain__=lambda it: it.value)


class DataCases:
    """`used` gathers the domains that the equations mention."""

    def __init__(self, known: Mapping[str, type], naturals: Container[str]) -> None:
        self._naturals = naturals
        self.known, self.used = {"Wrong": Wrong, **known}, dict[type, None]()

    def is_element(self, expression: Parsed) -> bool:
        return expression.head in ("word", "call") and str(expression.text) in self.known

    def case(self, clause: WrittenEquation, scope: Scope) -> tuple[dict[int, type], Guarded]:
        """The domains that it asks of some subterms, by their positions, and the rest of it."""
        wanted, leaves = dict[int, type](), scope.leaves(scope.value)
        naturals = {it for name, it in scope.values.items() if stem_of(name) in self._naturals}
        for condition in clause.conditions:
            sides = sorted(condition.parts, key=lambda it: it.head != "meaning")
            if condition.head != "==" or sides[0].head != "meaning":
                scope.tests.append(scalar(condition, leaves, bool))
                continue
            at, (domain, parts) = scope.subterm(sides[0]), self._opened(sides[1])
            if wanted.setdefault(at, domain) is not domain:
                raise sides[1].text.error_here(f"`⟦{sides[0].text}⟧` cannot be of two domains")
            for (name, sort), part in parts:
                value = part_of(at, sort, name)
                naturals |= {value} if _is_natural(domain, name) else set()
                if part.head == "word" and str(part.text).lower() not in ("true", "false"):
                    scope.bind(normal(str(part.text)), value)
                else:
                    other = scalar(part, leaves, sort)
                    scope.require(value, other.operands[0] if is_constant(other) else other)
        if clause.right.head == "meaning":
            return wanted, Guarded(tuple(scope.tests), HandedOn(scope.subterm(clause.right)))
        domain, parts = self._opened(clause.right)
        values = {name: scalar(part, leaves, sort) for (name, sort), part in parts}
        for name, value in values.items():
            if _is_natural(domain, name) and may_be_negative(value, naturals):
                scope.tests.append(applied(">=", bool, value, 0))
        return wanted, Guarded(
            tuple(scope.tests), Built(domain, (*values.values(),)) if values else domain()
        )

    def _opened(self, element: Parsed) -> tuple[type, list[tuple[tuple[str, type], Parsed]]]:
        name = str(element.text)
        if not self.is_element(element):
            hint = (
                suggestion(name, self.known)
                or f"; the domains are {listing((f'`{it}`' for it in self.known), 'and')}"
            )
            raise element.text.error_here(
                f"expected an element of a domain, such as `Nat(n + 1)`{hint}"
            )
        fields = domain_fields(domain := self.known[name]) or {}
        if len(fields) != len(element.parts):
            raise element.text.error_here(
                f"`{name}` holds {len(fields)}, and here has {len(element.parts)}"
            )
        self.used[domain] = None
        return domain, list(zip(fields.items(), element.parts, strict=True))


def _is_natural(domain: type, field: str) -> bool:
    return domain.__name__ == "Nat" or field in getattr(domain, "_naturals", ())
