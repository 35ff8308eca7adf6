"""What the declared binders say about free names and about `substitute`.

Substitution is known to pass a binder only where that captures nothing. So no proof depends on how
new names are chosen.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Final

from denote.core.syntax.substitution import stands_for, substitute
from denote.proof.kernel.definitions import define_function
from denote.proof.kernel.facts import _granted
from denote.proof.kernel.formulas import (
    BOOL, NAME, Claim, Expr, Inexpressible, Sort, Symbol, and_, bare, eq, forms_of, is_within, ite,
    not_, or_, sorts_below, variable, widened,
)  # fmt: skip
from denote.proof.kernel.sorts import TermSorts, is_built_by

_TITLE: Final = "substitution: `substitute` passes each constructor as its binders say"


class Substitution:
    def __init__(self, sorts: TermSorts) -> None:
        self._sorts, self._constructors = sorts, [*sorts.constructors.values()]
        self._variables = [it for it in self._constructors if it.origin._is_variable]
        self._symbols: dict[tuple[Sort, Sort], Symbol] = {}

    def _scopes(self, term: Expr) -> Iterator[tuple[int, list[Expr]]]:
        """The fields that may hold a variable, each with the names that are bound in it."""
        binders = term.head.origin._binders if term.head.origin else ()
        for index, part in enumerate(term.args):
            if any(it.gives in sorts_below(part.sort) for it in self._variables):
                yield index, [term.args[binder] for binder, scope in binders if index in scope]

    @cached_property
    def is_fresh(self) -> Symbol:
        symbol = Symbol("function", "{1} is not free in {0}", (self._sorts.root, NAME), BOOL)
        name = variable("x", NAME)

        def inside(term: Expr) -> Expr:
            if term.head in self._variables:
                return not_(eq(name, term.args[0]))
            return and_(*(
                or_(*(eq(name, it) for it in bound), symbol(widened(term.args[index]), name))
                for index, bound in self._scopes(term)
            ))  # fmt: skip

        forms = forms_of(self._sorts.root)
        define_function(symbol, [(symbol(it, name), inside(bare(it))) for it in forms])
        return symbol

    def __call__(self, term: Expr, value: Expr, name: Expr) -> Expr:
        """`term[value/name]`. Its sort is the term's, or a wider one if the value needs that."""
        values = [it.origin for it in self._constructors if is_within(it.gives, value.sort)]
        replaced = [it for it in self._variables if any(stands_for(it.origin, c) for c in values)]
        fields = {it: None for form in self._constructors for it in form.takes}
        places = [it for it in fields if any(is_within(x.gives, it) for x in replaced)]
        if not all(is_within(value.sort, it) for it in places):
            raise Inexpressible(f"substitution may put a {value.sort.name} where none can stand")
        narrowest = (it for it in places if all(is_within(it, other) for other in places))
        value = widened(value, next(narrowest, value.sort))
        while not self._is_kept(term.sort, value.sort):
            assert term.sort.injection
            term = term.sort.injection(term)
        return self._symbol(term.sort, value.sort)(term, value, name)

    def _is_kept(self, sort: Sort, values: Sort) -> bool:
        replaced = (it for it in self._variables if is_within(it.gives, sort))
        return is_within(values, sort) or not any(self._fits(it, values) for it in replaced)

    def _fits(self, use: Symbol, values: Sort) -> list[Symbol]:
        """The constructors of the values that replace a kind of variable."""
        own = (it for it in self._constructors if is_within(it.gives, values))
        return [it for it in own if stands_for(use.origin, it.origin)]

    def _symbol(self, sort: Sort, values: Sort) -> Symbol:
        if (sort, values) not in self._symbols:
            symbol = Symbol("unknown", "{0}[{1}/{2}]", (sort, values, NAME), sort, substitute)
            self._symbols[sort, values] = symbol
            # With several kinds of variable, a binder does not say which kind it binds.
            laws = self._laws(symbol) if len(self._variables) == 1 else ()
            symbol.facts += (_granted("axiom", _TITLE, laws),)
        return self._symbols[sort, values]

    def _laws(self, symbol: Symbol) -> Iterator[Claim]:
        value, name = variable("v", symbol.takes[1]), variable("x", NAME)
        for constructor in symbol.gives.constructors:
            term = constructor(*(variable("t", it) for it in constructor.takes))
            parts, scopes = list(term.args), [*self._scopes(term)]
            if not all(self._is_kept(parts[index].sort, value.sort) for index, _ in scopes):
                continue
            for index, bound in scopes:
                below = self._symbol(parts[index].sort, value.sort)(parts[index], value, name)
                parts[index] = ite(or_(*(eq(name, it) for it in bound)), parts[index], below)
            result = constructor(*parts)
            if constructor in self._variables and (fitting := self._fits(constructor, value.sort)):
                is_any = len(fitting) == len([*forms_of(value.sort)])
                fits = [] if is_any else [or_(*(is_built_by(it, value) for it in fitting))]
                result = ite(and_(eq(name, parts[0]), *fits), widened(value, term.sort), term)
            binders = constructor.origin._binders if constructor.origin else ()
            apart = (self.is_fresh(widened(value), term.args[index]) for index, _ in binders)
            yield Claim(apart, eq(symbol(term, value, name), result))
