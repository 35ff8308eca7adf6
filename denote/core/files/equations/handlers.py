"""Gathers the equations for each constructor into one handler for each choice of domains."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, Final

from denote.core.base.errors import DenoteError, Mistakes, listing
from denote.core.denotations.equations import Equations, Wrong
from denote.core.denotations.meanings import Meaning
from denote.core.files.equations.clauses import WrittenEquation, scopes
from denote.core.files.equations.combinators import CombinatorCase
from denote.core.files.equations.domains import DataCases
from denote.core.reading.roles import program_terms
from denote.core.reading.source import Source
from denote.core.symbolic.computations import Computation, Guarded
from denote.core.syntax.constructors import sort_of
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node

_MOST_CASES: Final = 5_000

_Case = tuple[Mapping[int, type], Guarded]


class Handlers:
    """`forms` has the constructors that the files add, as they write them."""

    def __init__(
        self,
        clauses: Sequence[WrittenEquation],
        data: DataCases,
        forms: Mapping[type[Node], Source],
        inherited: Equations[Any] | None,
    ) -> None:
        self._forms, self._data = forms, data
        known = inherited._domains if inherited else ()
        is_data = Meaning not in known and any(self._data.is_element(it.right) for it in clauses)
        self._cases: dict[WrittenEquation, list[_Case]] = {}
        mistakes = Mistakes()
        for clause in clauses:
            with mistakes:
                if isinstance(clause.left, Node) and type(clause.left) not in forms:
                    raise clause.source.error_here(
                        "this form has its equations in the language that is extended"
                    )
                self._cases[clause] = [
                    self._data.case(clause, it)
                    if is_data
                    else ({}, CombinatorCase(clause, it).guarded)
                    for it in scopes(clause.left)
                ]
        mistakes.report()
        self._domains = [*dict.fromkeys((*known, *self._data.used))] if is_data else [Meaning]
        self.equations: Equations[Any] = Equations(*self._domains)
        rest = next(
            (it for it in self._cases if isinstance(it.left, Meta) and not it.conditions), None
        )
        self._otherwise = None if inherited is None or not inherited._otherwise else Wrong()
        meant = program_terms([*forms], (sort_of(it.left) for it in clauses))
        if rest and not inherited and all(issubclass(it, sort_of(rest.left)) for it in meant):
            constant = Computation("otherwise", 0, (self._cases.pop(rest)[0][1],))
            self._otherwise = self.equations.otherwise(constant)()
        for cls in meant:
            with mistakes:
                for signature, handler in self._handlers(cls):
                    self.equations._add(signature, handler)
        mistakes.report()

    def _handlers(self, cls: type[Node]) -> Iterator[tuple[tuple[type, ...], Computation]]:
        own = [it for it in self._cases if issubclass(cls, sort_of(it.left))]
        own.sort(key=lambda it: isinstance(it.left, Meta))
        cases = [case for it in own for case in self._cases[it]]
        place = own[0].source if own else self._forms[cls]
        positions, is_data = range(1, len(cls._subterms) + 1), Meaning not in self._domains
        if len(self._domains) ** len(positions) > _MOST_CASES:
            raise place.error_here(
                f"`{self._forms[cls]}` has too many parts for so many domains: "
                f"the limit is {_MOST_CASES:,} cases"
            )
        for domains in (
            product(self._domains, repeat=len(positions)) if self._otherwise is None else ()
        ):
            if not _fitting(cases, domains):
                when = (
                    f" where its parts mean {listing((it.__name__ for it in domains), 'and')}"
                    if cases
                    else ""
                )
                raise place.error_here(
                    f"there is no equation for `{self._forms[cls]}`{when}"
                    + "; `⟦t⟧ = Wrong otherwise` covers the rest" * is_data
                )
        asked = [
            [*dict.fromkeys(it[at] for it, _ in cases if at in it), object if is_data else Meaning]
            for at in positions
        ]
        missing = DenoteError(f"no equation for `{self._forms[cls]}` applies here")
        otherwise = self._otherwise or (Wrong() if Wrong in self._domains else missing)
        for domains in product(*asked):
            if (fitting := _fitting(cases, domains)) or not cases:
                yield (
                    (cls, *domains),
                    Computation(f"`{self._forms[cls]}`", 1 + len(positions), fitting, otherwise),
                )


def _fitting(cases: Sequence[_Case], domains: Sequence[type]) -> tuple[Guarded, ...]:
    return tuple(
        case for wanted, case in cases if all(domains[at - 1] is it for at, it in wanted.items())
    )
