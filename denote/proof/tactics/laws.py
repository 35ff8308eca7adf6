"""A law, from lemmas on what the meaning of each sort of term can be."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Final

from denote.core.syntax.patterns import Category
from denote.proof.claims.notions import Without
from denote.proof.kernel.facts import Hint, Obligation
from denote.proof.kernel.formulas import (
    Claim, Expr, bare, eq, parts_of, sorts_below, substituted, variable, widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_terms
from denote.proof.tactics.attempts import Argument, Attempts, Facts, first_of
from denote.proof.tactics.data_meanings import using_domains
from denote.proof.tactics.fixed_points import about_memories
from denote.proof.tactics.outcomes import Outcomes
from denote.proof.tactics.triggers import marker, symbols_in

_CASE: Final = "the law"


def about_data(attempts: Attempts, title: str, claims: Sequence[Claim]) -> Facts:
    categories = (it for it in symbols_in(claims) if isinstance(it.origin, Category))
    argument = using_domains(attempts, *categories)
    return argument.prove(directly, title, [Goal(claims[0], name=_CASE)])


def _only_at(argument: Argument, lemmas: Facts, terms: Sequence[Expr]) -> Argument:
    """Use lemmas about all terms only for these, since the meaning of any other unfolds."""
    theory, hints = argument.attempts.theory, []
    is_wanted = marker(variable("t", theory.sorts.root)).head
    for hint in (it for fact in lemmas for it in argument.attempts.triggers.of_lemma(fact)):
        calls = (it for it in parts_of(*hint.claim.given) if it.head is theory.runs.function)
        wanted = (is_wanted(widened(it.args[0])) for it in calls)
        hints.append(hint._replace(trigger=[*hint.trigger, *wanted]))

    def in_case(case: Obligation) -> list[Hint]:
        return [Hint(Claim((), is_wanted(substituted(it, case.values)))) for it in terms]

    return replace(argument, hints=hints, in_case=in_case)


def about_runs(attempts: Attempts, title: str, claims: Sequence[Claim], without: Without) -> Facts:
    theory, runs, (law, have_meanings, *_) = attempts.theory, attempts.theory.runs, claims
    of_each_sort = (variable("t", it) for it in theory.program_sorts)
    goals = [Goal(Claim((), runs.exists(t)), t) for t in of_each_sort]
    exist = attempts.using().strongest(on_terms, "each term has a meaning", goals)
    facts = about_memories(attempts, exist)
    facts += attempts.using(exist).directly("both sides have a meaning", have_meanings)
    below = [sort for it in law.variables for sort in sorts_below(it.sort)]
    outcomes, looping = Outcomes(attempts, exist), [bare(term).head for term, _ in runs.loops]
    known = outcomes.of_sorts([it for it in theory.program_sorts if it in below], without)
    closed = (it for it in parts_of(law.then) if it.head in looping or it in law.variables)
    terms = [widened(it) for it in closed if widened(it).sort is theory.sorts.root]
    argument, goals = _only_at(outcomes.argument, known, terms), [Goal(law, name=_CASE)]

    def by_heights() -> Facts:
        s = variable("σ", runs.store)
        sides = [runs.run(*it.args[:2], s) for it in law.then.args]
        given = [it for it in law.given if it.head is not theory.holds_stored]
        given, lemmas = [outcomes.is_proper(s), *given], []
        for which, side in zip(("left", "right"), sides, strict=True):
            words = f"where the {which} side ends, the other does the same"
            claim = Claim([runs.ends(side), *given], eq(*sides))
            lemmas += argument.on_measure(words, claim, runs.height(*side.args))
        return argument.using(lemmas).hiding(runs.run).prove(directly, title, goals)

    by_unfolding = partial(argument.prove, directly, title, goals)
    sides = law.then.args if law.then.is_a("=") else ()
    are_loops = sides and all(bare(it.args[0].args[0]).head in looping for it in sides)
    return facts + (first_of(by_unfolding, by_heights) if are_loops else by_unfolding())
