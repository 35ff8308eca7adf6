"""A law, from lemmas on what the meaning of each sort of term can be."""

from collections.abc import Sequence

from denote.core.syntax.patterns import Category
from denote.core.syntax.terms import Node
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import Claim, Sort, bare, eq, is_within, variable
from denote.proof.kernel.induction import Goal, directly, on_measures, on_terms
from denote.proof.tactics import data_meanings, fixed_points, steps
from denote.proof.tactics.attempts import Attempts, first_of
from denote.proof.tactics.outcomes import Outcomes
from denote.proof.tactics.triggers import symbols_in


def about_data(attempts: Attempts, title: str, claims: Sequence[Claim]) -> list[Fact]:
    categories = [it for it in symbols_in(claims) if isinstance(it.origin, Category)]
    using = data_meanings.about_domains(attempts, steps.categories_of(attempts, *categories))
    return [attempts.prove(directly, title, [Goal(claims[0], name="the law")], using)]


def _sorts_below(sorts: Sequence[Sort]) -> list[Sort]:
    found = list(dict.fromkeys(sorts))
    for sort in found:
        found += {it: None for form in sort.constructors for it in form.takes if it not in found}
    return found


def about_runs(
    attempts: Attempts, title: str, claims: Sequence[Claim], without: Sequence[type[Node]]
) -> list[Fact]:
    theory, runs, (law, exists, *_) = attempts.theory, attempts.theory.runs, claims
    sorts = [it for it in theory.sorts.all if is_within(it, theory.sorts.program)]
    goals = [Goal(Claim((), runs.exists(t)), t) for t in (variable("t", it) for it in sorts)]
    known = attempts.strongest(on_terms, lambda _: "each term has a meaning", goals)
    facts = [*fixed_points.about_memories(attempts, tuple(known))]
    facts.append(attempts.prove(directly, "both sides have a meaning", [Goal(exists)], known))
    outcomes = Outcomes(attempts, known)
    below = [it for it in _sorts_below([it.sort for it in law.variables]) if it in sorts]
    using, opaque = [*outcomes.facts, *outcomes.of_sorts(below, without)], outcomes.opaque

    def by_unfolding(*more: Fact) -> Fact:
        shut = [*opaque, *([runs.run] if more else [])]
        return attempts.prove(
            directly, title, [Goal(law, name="the law")], [*using, *more], opaque=shut
        )

    def by_heights() -> Fact:
        s = variable("σ", runs.store)
        sides = [runs.run(*it.args[:2], s) for it in law.then.args]
        given = [outcomes.is_proper(s), *(it for it in law.given if it.head not in opaque)]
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
