"""What `type_safety` and a user's `Theorem` claim."""

from functools import cached_property

from denote.core.inference.judgments import flow
from denote.core.statements import Safety, Theorem
from denote.core.syntax.operations import metas_in
from denote.proof.claims.notions import Configuration, Notions, defined
from denote.proof.kernel.definitions import relation
from denote.proof.kernel.formulas import (
    NAME, Claim, Expr, Symbol, and_, eq, free_in, not_, or_, variable, widened,
)  # fmt: skip
from denote.proof.kernel.sorts import cell, empty, is_set
from denote.proof.kernel.theory import Lowering


def implication(theory: Notions, theorem: Theorem) -> list[Claim]:
    """What only the conclusion's outputs mention is said to exist."""
    lowering = Lowering(theory)
    for premise in theorem.given:
        lowering.assume(premise)
    given, known = lowering.given, {*lowering.variables, *metas_in(flow(theorem.conclusion)[0])}
    lowering.conditions, lowering.ranges = [], []
    conclusion = lowering.formula(theorem.conclusion)
    some = [it for meta, it in lowering.variables.items() if meta not in known]
    owed = [it for it in lowering.ranges if {*it.variables} & {*some}]
    given += (it for it in lowering.ranges if it not in owed)
    return [Claim(given, and_(conclusion, *lowering.conditions, *owed), some)]


class Typing:
    """A typing relation. `Γ` types the free names of a term, and `Σ` those of the memory.

    Each of the two is a tuple, which is empty if the relation has no such context.
    """

    def __init__(self, theory: Notions, stated: Safety) -> None:
        self.theory, self.symbol = theory, theory.relation(stated.relation)
        self._order = [*stated.context_fields, stated.term_field, stated.type_field]
        *sorts, self.term_sort, self.type_sort = (self.symbol.takes[i] for i in self._order)
        count = len(sorts) - theory.definition.has_memory
        self.gamma_sorts, self.sigma_sorts = sorts[:count], sorts[count:]
        self.closed = tuple(map(empty, self.gamma_sorts))
        self._lacks = {sort: self._lacking(variable("Γ", sort)) for sort in dict.fromkeys(sorts)}

    def __call__(self, gamma: Configuration, sigma: Configuration, term: Expr, type_: Expr) -> Expr:
        parts = dict(zip(self._order, (*gamma, *sigma, term, type_), strict=True))
        return self.symbol(*(parts[index] for index in range(len(parts))))

    def gamma(self, name: str) -> Configuration:
        return tuple(variable(name, it) for it in self.gamma_sorts)

    def sigma(self, name: str) -> Configuration:
        return tuple(variable(name, it) for it in self.sigma_sorts)

    def term(self, name: str) -> Expr:
        return variable(name, self.term_sort)

    def type(self, name: str) -> Expr:
        return variable(name, self.type_sort)

    @staticmethod
    def _lacking(small: Expr) -> Symbol:
        symbol = relation("{0} ⊈ {1}", small.sort, small.sort, origin="{0} ⊆ {1}")
        large, x = variable("Δ", small.sort), variable("x", NAME)
        given = is_set(small, x), not_(eq(cell(small, x), cell(large, x)))
        return defined(symbol, Claim(given, symbol(small, large)))

    def included(self, small: Configuration, large: Configuration) -> Expr:
        return and_(*(not_(self._lacks[a.sort](a, b)) for a, b in zip(small, large, strict=True)))

    @cached_property
    def is_ill_typed(self) -> Symbol:
        (sigma,), m = self.sigma("Σ"), variable("m", self.theory.sorts.memory)
        x, v, type_ = variable("x", NAME), self.term("v"), self.type("T")
        (unset, held), (untyped, typed) = (cell(it, x).sort.constructors for it in (m, sigma))
        fits = relation("{0} fits {1} under {2}", unset.gives, untyped.gives, sigma.sort)
        given = self(self.closed, (sigma,), v, type_), self.theory.value(v)
        entries = Claim(given, fits(held(widened(v)), typed(widened(type_)), sigma))
        defined(fits, Claim((), fits(unset(), untyped(), sigma)), entries)
        words = "{1} is ill typed under {0}", "{1} is well typed under {0}"
        symbol = relation(words[0], sigma.sort, m.sort, origin=words[1])
        misfits = not_(fits(cell(m, x), cell(sigma, x), sigma))
        return defined(symbol, Claim([misfits], symbol(sigma, m)))

    def types_memory(self, sigma: Configuration, memory: Configuration) -> Expr:
        return and_(*(not_(self.is_ill_typed(*it)) for it in zip(sigma, memory, strict=True)))

    def _well_typed(self) -> tuple[Configuration, Configuration, Expr, Expr]:
        """A configuration, its `Σ` and its type, and the premise that they belong together."""
        t, sigma, type_ = self.term("t"), self.sigma("Σ"), self.type("T")
        start = self.theory.start(t)
        typed = and_(self(self.closed, sigma, t, type_), self.types_memory(sigma, start[1:]))
        return start, sigma, type_, typed

    def progress(self) -> list[Claim]:
        (start, _, _, typed), (u,) = self._well_typed(), self.theory.results("u")
        return [Claim([typed], or_(self.theory.value(start[0]), self.theory.step(*start, u)), [u])]

    def preservation(self) -> list[Claim]:
        theory, (start, sigma, type_, typed) = self.theory, self._well_typed()
        t, wider, (u,) = self.term("t'"), self.sigma("Σ'"), theory.results("u")
        after = theory.start(t, "m'")
        grows, is_kept = self.included(sigma, wider), self.types_memory(wider, after[1:])
        ends = {theory.side(after): and_(grows, self(self.closed, wider, t, type_), is_kept)}
        ends |= {theory.sorts.final(it): and_(grows, is_kept) for it in after[1:]}
        claims = [Claim([theory.step(*start, end), typed], it, wider) for end, it in ends.items()]
        if theory.side(after) != t:
            is_one = or_(*(eq(u, end) for end in ends))
            claims.append(Claim([theory.step(*start, u), typed], is_one, free_in(ends)))
        return claims
