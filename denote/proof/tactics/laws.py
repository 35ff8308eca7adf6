"""A law, from lemmas on what the meaning of each sort of term can be."""

from collections.abc import Callable, Iterator, Sequence

from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node
from denote.proof.claims.notions import defined
from denote.proof.kernel.definitions import relation
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import (
    FALSE,
    NAME,
    Claim,
    Expr,
    Sort,
    Symbol,
    and_,
    bare,
    eq,
    is_within,
    or_,
    variable,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.kernel.sorts import empty, entry, is_set, updated
from denote.proof.tactics import data_meanings, fixed_points, steps
from denote.proof.tactics.attempts import Attempts, first_of, on_first
from denote.proof.tactics.triggers import symbols_in


def about_data(attempts: Attempts, title: str, claims: Sequence[Claim]) -> list[Fact]:
    categories = [it for it in symbols_in(claims) if isinstance(it.origin, Category)]
    using = data_meanings.about_domains(attempts, steps.categories_of(attempts, *categories))
    return [attempts.prove(directly, title, [Goal(claims[0], name="the law")], using)]


def _titled(title: str) -> Callable[[object], str]:
    return lambda _: title


def _is_proper(attempts: Attempts, known: list[Fact]) -> tuple[Symbol, list[Fact]]:
    """The stores whose elements are of the kinds that stored values mean. Runs keep to those."""
    theory, runs = attempts.theory, attempts.theory.runs
    v, x, s = theory.term("v"), variable("x", NAME), variable("σ", runs.store)
    meant, element = runs.gives.fields[0](runs.outcome(v)), variable("e", runs.integer.gives)
    guesses = {
        it: Claim([theory.is_stored(v), it.built(meant)], FALSE) for it in element.sort.constructors
    }
    goals = [Goal(it, v) for it in guesses.values() if theory.definition.has_memory]
    facts = attempts.strongest(on_terms, _titled("what stored values mean"), goals, known)
    kinds = [it for it, claim in guesses.items() if not any(claim in f.claims for f in facts)]
    symbol = relation("{0} holds what stored values mean", runs.store)
    wider = Claim(
        [symbol(s), or_(*(it.built(element) for it in kinds))], symbol(updated(s, x, element))
    )
    defined(symbol, Claim((), symbol(empty(runs.store))), wider)
    holds = Claim([symbol(s), is_set(s, x)], or_(*(it.built(entry(s, x)) for it in kinds)))
    opaque = symbol, runs.run, *([theory.holds_stored] * theory.definition.has_memory)
    found = [
        attempts.prove(on_derivations, "what such a store holds", on_first([holds]), opaque=opaque)
    ]
    for m in theory.start()[1:]:
        goals = on_first([Claim([theory.holds_stored(m)], symbol(runs.elements(m)))])
        title = "the meaning of a memory is such a store"
        found.append(
            attempts.prove(on_derivations, title, goals, [*facts, *symbol.facts], opaque=opaque)
        )
    return symbol, [*found, *symbol.facts]


def _sorts_below(sorts: Sequence[Sort]) -> list[Sort]:
    found = list(dict.fromkeys(sorts))
    for sort in found:
        found += {it: None for form in sort.constructors for it in form.takes if it not in found}
    return found


def _guesses(
    attempts: Attempts, meaning: Expr, given: Sequence[Expr], is_proper: Symbol
) -> Iterator[tuple[Claim, Expr]]:
    """What a meaning may never give, and what a store that it leaves may keep."""
    runs = attempts.theory.runs
    s, x = variable("σ", runs.store), variable("x", NAME)
    outcome, height = runs.run(meaning, runs.no_names, s), runs.height(meaning, runs.no_names, s)
    element, after = runs.gives.fields[0](outcome), runs.leaves.fields[0](outcome)
    leaves, gives = runs.leaves.built(outcome), runs.gives.built(outcome)
    never = runs.other.built(outcome), leaves, eq(outcome, runs.bottom)
    for it in (*never, *(and_(gives, kind.built(element)) for kind in element.sort.constructors)):
        yield Claim([it, is_proper(s), *given], FALSE), height
    yield Claim([leaves, is_proper(s), *given], is_proper(after)), height
    yield Claim([leaves, is_set(s, x), is_proper(s), *given], is_set(after, x)), height


def about_runs(
    attempts: Attempts, title: str, claims: Sequence[Claim], without: Sequence[type[Node]]
) -> list[Fact]:
    theory, runs, (law, exists, *_) = attempts.theory, attempts.theory.runs, claims
    sorts = [it for it in theory.sorts.all if is_within(it, theory.sorts.program)]
    goals = [Goal(Claim((), runs.exists(t)), t) for t in (variable("t", it) for it in sorts)]
    known = attempts.strongest(on_terms, _titled("each term has a meaning"), goals)
    facts = [*fixed_points.about_memories(attempts, tuple(known))]
    facts.append(attempts.prove(directly, "both sides have a meaning", [Goal(exists)], known))
    is_proper, using = _is_proper(attempts, known)
    using += known
    opaque = [is_proper, *([theory.holds_stored] * theory.definition.has_memory)]
    below = [it for it in _sorts_below([it.sort for it in law.variables]) if it in sorts]
    meanings = [(t, runs(t)) for t in (variable("t", it) for it in below)]
    meanings += (it for it in fixed_points.inner_loops(theory) if bare(it[0]).sort in below)
    goals = [
        Goal(claim, term, height)
        for term, meaning in meanings
        for claim, height in _guesses(
            attempts, meaning, [theory.is_without(without, term, False)], is_proper
        )
    ]
    using += attempts.strongest(
        on_terms, _titled("what each sort of term can give"), goals, using, opaque
    )

    def by_unfolding(*more: Fact) -> Fact:
        shut = [*opaque, *([runs.run] if more else [])]
        return attempts.prove(
            directly, title, [Goal(law, name="the law")], [*using, *more], opaque=shut
        )

    def by_heights() -> Fact:
        s = variable("σ", runs.store)
        sides = [runs.run(*it.args[:2], s) for it in law.then.args]
        given = [is_proper(s), *(it for it in law.given if it.head not in opaque)]
        goals = [
            Goal(Claim([runs.ends(it), *given], eq(*sides)), measure=runs.height(*it.args))
            for it in sides
        ]
        words = "where the {} side ends, the other does the same".format
        pairs = zip(("left", "right"), goals, strict=True)
        return by_unfolding(
            *(
                attempts.prove(on_measures, words(it), [goal], using, opaque=opaque)
                for it, goal in pairs
            )
        )

    looping = [bare(term).head for term, _ in runs.loops]
    are_loops = law.then.is_a("=") and all(
        bare(it.args[0].args[0]).head in looping for it in law.then.args
    )
    return [*facts, first_of(by_unfolding, *[by_heights] * are_loops)]
