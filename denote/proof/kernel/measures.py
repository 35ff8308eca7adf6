"""Measures that shrink at each step: a weight for each constructor and a factor for each field.

The search here only proposes. What it finds is proved like any other lemma.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Final

from denote.core.inference.rules import Rule
from denote.core.syntax.folds import Fold
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import Meta, is_ground
from denote.core.syntax.terms import Node, subterm_fields
from denote.proof.kernel.encoding import TERM, Encoding
from denote.proof.smt.formulas import INT, Expr, and_, at_most, eq, less, number, plus, times

Place = tuple[type[Node], int | None]
"""A constructor's field, or with `None` the constructor itself."""
_Linear = dict[Meta | None, Expr]
"""A factor for each metavariable's measure, and with `None` a constant."""

_LARGEST_FACTOR: Final = 4
_ONE: Final = number(1)


class Measure:
    """A term's weight plus its subterms' measures, each times a factor. Missing numbers are 1."""

    def __init__(self, encoding: Encoding, numbers: Mapping[Place, int]) -> None:
        self._encoding = encoding
        self._numbers = {place: n for place, n in numbers.items() if n != 1}
        self._of_named = Fold(self._combined)
        self.head = encoding.session.function("measure", [TERM], INT)

    def __call__(self, term: Expr) -> Expr:
        return Expr(self.head, INT, term)

    def __str__(self) -> str:
        changes = [
            f"{cls.__name__} weighs {n}"
            if index is None
            else f"the {cls._fields[index].name} of {cls.__name__} counts {n} times"
            for (cls, index), n in self._numbers.items()
        ]
        return f"the weighted size ({', '.join(changes)})" if changes else "the size"

    def unfolded(self, term: Expr) -> Expr:
        """The measure of a term whose constructor is known, from those of its parts."""
        if (node := self._encoding.named.get(term)) is not None:
            return number(self._of_named(node))
        cls = self._encoding.classes[term.head]
        parts = (times(number(self._at(cls, i)), self(term.args[i])) for i in subterm_fields(cls))
        return plus(number(self._at(cls, None)), *parts)

    def _at(self, cls: type[Node], index: int | None) -> int:
        return self._numbers.get((cls, index), 1)

    def _combined(self, node: Node, below: list[int]) -> int:
        if not self._numbers:
            return 1 + sum(below)
        pairs = zip(subterm_fields(cls := type(node)), below, strict=True)
        return self._at(cls, None) + sum(self._at(cls, index) * n for index, n in pairs)


class MeasureSearch:
    """Asks Z3 for numbers under which rules shrink their terms."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._session = encoding, encoding.session
        self._unknowns: dict[Place, Expr] = {
            (cls, index): self._session.variable(INT)
            for cls in encoding.names
            for index in (None, *subterm_fields(cls))
        }
        self._needs: dict[Rule, Expr] = {}

    def find(self, rules: Iterable[Rule], *, plain: bool = False) -> dict[Place, int] | None:
        """Numbers that suit all these rules, with few that are not 1. If `plain`, none are."""
        session = self._session
        with session.scope():
            session.add(map(self._need, rules))
            for (_, index), unknown in self._unknowns.items():
                session.add([eq(unknown, _ONE) if plain else at_most(_ONE, unknown)])
                session.add([] if index is None else [at_most(unknown, number(_LARGEST_FACTOR))])
            if session.check() != "sat":
                return None
            kept: list[Expr] = []
            for unknown in () if plain else self._unknowns.values():
                is_one = session.variable("Bool")
                session.add([eq(is_one, eq(unknown, _ONE))])
                kept += [is_one] if session.check(*kept, is_one) == "sat" else []
            model = session.model(self._unknowns.values(), *kept)
        if model is None:
            return None
        found = {place: model.get(unknown) for place, unknown in self._unknowns.items()}
        return {place: n for place, n in found.items() if isinstance(n, int)}

    def _need(self, rule: Rule) -> Expr:
        if rule not in self._needs:
            needs: list[Expr] = []
            bounds: dict[Meta, _Linear] = {m: {m: _ONE} for m in metas_in(rule.conclusion.left)}
            for premise in rule.judgments:
                smaller = self._linear(premise.left, bounds, needs)
                smaller[None] = plus(smaller.get(None, number(0)), number(-1))
                bounds = dict.fromkeys(metas_in(premise.right), smaller) | bounds
            before = self._linear(rule.conclusion.left, bounds, needs)
            after = self._linear(rule.conclusion.right, bounds, needs)
            needs += (at_most(factor, before[meta]) for meta, factor in after.items() if meta)
            # With no factor growing, the worst case is where each metavariable measures 1.
            self._needs[rule] = and_(*needs, less(plus(*after.values()), plus(*before.values())))
        return self._needs[rule]

    def _linear(self, pattern: object, bounds: dict[Meta, _Linear], needs: list[Expr]) -> _Linear:
        if isinstance(pattern, Meta) and pattern in bounds:
            return dict(bounds[pattern])
        if not isinstance(pattern, Node) or type(pattern) not in self._encoding.names:
            return {None: _ONE}  # A guess at what an operation gives.
        if is_ground(pattern) and self._encoding.constant(pattern) in self._encoding.named:
            return {None: self._of_large(pattern, needs)}
        total: _Linear = {None: self._unknowns[type(pattern), None]}
        for index in subterm_fields(type(pattern)):
            for meta, factor in self._linear(pattern._parts()[index], bounds, needs).items():
                scaled = times(self._unknowns[type(pattern), index], factor)
                total[meta] = plus(total[meta], scaled) if meta in total else scaled
        return total

    def _of_large(self, term: Node, needs: list[Expr]) -> Expr:
        """The factors in a large term must be 1, or its measure would be astronomical."""
        counts: Counter[type[Node]] = Counter()
        pending = [term]
        while pending:
            counts[type(node := pending.pop())] += 1
            pending += (part for part in node._parts() if isinstance(part, Node))
        needs += (eq(self._unknowns[c, i], _ONE) for c in counts for i in subterm_fields(c))
        return plus(*(times(number(n), self._unknowns[cls, None]) for cls, n in counts.items()))
