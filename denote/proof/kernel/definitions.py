"""Definitions of relations and functions. Each is checked, so anyone may make one."""

from collections.abc import Mapping, Sequence
from itertools import combinations

from denote.proof.kernel.facts import Fact, _granted
from denote.proof.kernel.formulas import (
    BOOL, FALSE, Claim, Expr, Sort, Symbol, and_, bare, eq, free_in, matched, or_, parts_of,
    require, substituted, variable,
)  # fmt: skip

Clauses = Sequence[tuple[str, Claim]]
"""Horn clauses, each with its name."""


def relation(
    notation: str, *takes: Sort, outputs: tuple[int, ...] = (), origin: object = None
) -> Symbol:
    return Symbol("relation", notation, takes, BOOL, origin, outputs)


def _is_undefined(symbol: Symbol) -> bool:
    return symbol.kind in ("relation", "function") and not symbol.facts


def define_relations(group: Mapping[Symbol, Clauses]) -> None:
    """Let these be the least relations that are closed under their clauses."""
    for symbol, clauses in group.items():
        require(symbol.kind == "relation" and not symbol.facts, "a relation is defined only once")
        for _, clause in clauses:
            require(clause.then.head is symbol and not clause.some, "a clause must be Horn")
            atoms = (*clause.given, clause.then)
            inside = (it for atom in atoms for it in (atom.args if atom.head in group else [atom]))
            is_positive = not any(_is_undefined(it.head) for it in parts_of(*inside))
            require(is_positive, "a relation may rest on itself only as a whole premise")
    for symbol, clauses in group.items():
        facts = tuple(_granted("definition", name, [it]) for name, it in clauses)
        symbol.facts = facts or (_granted("definition", "no rule", []),)


def clauses_of(symbol: Symbol) -> list[tuple[str, Claim]]:
    require(symbol.kind == "relation" and bool(symbol.facts), "only a relation has clauses")
    return [(fact.title, clause) for fact in symbol.facts for clause in fact.claims]


def inversion(atom: Expr) -> Fact:
    """If an atom holds, then one of the clauses concludes it."""
    ways = []
    for _, clause in clauses_of(atom.head):
        clause = clause.at({it: variable(it.head.name, it.sort) for it in clause.variables})
        values, rest = matched(clause.then, atom)
        if rest is not FALSE and clause.then not in clause.given:  # That would add nothing.
            ways.append(and_(rest, *(substituted(it, values) for it in clause.given)))
    some = [it for it in free_in(ways) if it not in atom.variables]
    return _granted("definition", "inversion", [Claim([atom], or_(*ways), some)])


def define_function(function: Symbol, cases: Sequence[tuple[Expr, Expr]]) -> None:
    """Define it by recursion on its first argument. Each case is a call and its result."""
    require(function.kind == "function" and not function.facts, "a function is defined only once")
    for call, result in cases:
        is_pattern = all(it.is_built or it.head.kind == "variable" for it in parts_of(*call.args))
        require(call.head is function and is_pattern, "a case must be a pattern")
        require({*result.variables} <= {*call.variables}, "a case must bind its variables")
        smaller = free_in(it for it in call.args[:1] if bare(it).is_built)
        for part in parts_of(result):
            is_smaller = part.head is function and any(bare(it) in smaller for it in part.args[:1])
            require(is_smaller or not _is_undefined(part.head), "recursion must be on a part")
    for (a, _), (b, _) in combinations(cases, 2):
        require(eq(a.args[0], b.args[0]) is FALSE, "the cases of a function must not overlap")
    equations = (Claim((), eq(call, result)) for call, result in cases)
    function.facts += (_granted("definition", function.name, equations),)


def abbreviation(notation: str, parameters: Sequence[Expr], body: Expr) -> Symbol:
    """A function with one case, which does not recurse."""
    function = Symbol("function", notation, tuple(it.sort for it in parameters), body.sort)
    define_function(function, [(function(*parameters), body)])
    return function
