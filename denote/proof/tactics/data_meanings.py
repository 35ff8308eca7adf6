"""Lemmas that tie the rules to equations whose meanings are data."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from denote.core.base.errors import listing
from denote.core.denotations.equation_trees import (
    domain_fields, field_of, read_function, unknown_element,
)  # fmt: skip
from denote.core.denotations.equations import Wrong
from denote.core.symbolic.unknowns import PRIMITIVES, Leaf, Raises, Result, Symbolic
from denote.core.syntax.patterns import Category
from denote.proof.claims import styles
from denote.proof.claims.notions import label_of
from denote.proof.kernel.equations import DataMeanings
from denote.proof.kernel.facts import proves
from denote.proof.kernel.formulas import (
    FALSE, TRUE, Claim, Expr, Inexpressible, Sort, Symbol, and_, eq, not_, or_, variable, widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, on_derivations, on_terms
from denote.proof.kernel.readings import branches
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import Argument, Attempts, Facts, first_of, once
from denote.proof.tactics.measures import useful_measure

Range = Sort | Category[Any]
Test = Callable[[Expr], Expr]


def _is_accepted(means: DataMeanings, domain: Any, element: Expr) -> Expr:
    """Whether a domain's own constructor takes these fields, as `Nat` takes only `n >= 0`."""
    if domain in PRIMITIVES:
        return TRUE
    names = tuple(domain_fields(domain) or ())
    parts = [field_of(unknown_element(0, domain), name) for name in names]
    reading = read_function(lambda *it: domain(**{n: it[i] for i, n in enumerate(names)}), parts)

    def atoms(atom: Symbolic) -> Expr:
        key: Any = atom.operands[0]
        return means.domains[domain].fields[names.index(key[2])](element)

    def is_kept(leaf: Leaf) -> Expr:
        if not isinstance(leaf, Result):
            return FALSE if isinstance(leaf, Raises) and leaf.exception is not TypeError else TRUE
        try:
            return eq(means.element(leaf.value, atoms), element)
        except Inexpressible:
            return TRUE

    return branches(reading.tree, atoms, is_kept)


@once
def total(attempts: Attempts) -> Facts:
    """No equation fails. That may need what the domains' constructors see to."""
    theory, means, t = attempts.theory, attempts.theory.means, attempts.theory.term("t")
    claims = [Claim((), means.exists(t))]
    if not theory.definition.has_running_meanings:
        for domain, form in means.domains.items():
            is_refused = and_(form.built(means(t)), not_(_is_accepted(means, domain, means(t))))
            claims += [] if is_refused is FALSE else [Claim((), not_(is_refused))]
    return attempts.using().on_terms("each term has a meaning", *claims)


@once
def domains(attempts: Attempts, ranges: tuple[Range, ...]) -> tuple[dict[Range, list[type]], Facts]:
    """In which domains the meanings of some sorts and categories lie, as those of `nv` in `Nat`."""
    theory, means, guesses = attempts.theory, attempts.theory.means, {}
    for over in ranges:
        t = variable("t", over if isinstance(over, Sort) else theory.sorts.program)
        given = [] if isinstance(over, Sort) else [theory.category(over)(widened(t))]
        for domain, form in means.domains.items():
            guesses[Goal(Claim(given, not_(form.built(means(t)))), [*given, t][0])] = over, domain

    def left(goals: Iterable[Goal]) -> dict[Range, list[type]]:
        excluded = [guesses[it] for it in goals]
        return {it: [d for d in means.domains if (it, d) not in excluded] for it in ranges}

    def title(goals: Sequence[Goal]) -> str:
        return "; ".join(
            f"the meaning of {it.name if isinstance(it, Sort) else it.description} is in "
            f"{listing([domain.__name__ for domain in its] or ['nothing'])}"
            for it, its in left(goals).items()
            if len(its) < len(means.domains)
        )

    facts = total(attempts)
    for rule, kind in (on_terms, Sort), (on_derivations, Category):
        own = [goal for goal, (over, _) in guesses.items() if isinstance(over, kind)]
        facts = facts + attempts.using(facts).strongest(rule, title, own)
    return left(it for it in guesses if proves(facts, [it.claim])), facts


def using_domains(attempts: Attempts, *relations: Symbol) -> Argument:
    """It knows the domains of the sorts, of the values, and of the categories in some relations."""
    theory, categories = attempts.theory, steps.categories_of(attempts, *relations)
    sorts = (it for it in theory.program_sorts if it is not theory.sorts.program)
    kept = (steps.sorts_are_kept(attempts, it) for it in relations if it.outputs)
    return attempts.using(domains(attempts, (*sorts, *categories))[1], *kept)


@once
def about_values(attempts: Attempts) -> Facts:
    theory, means, (v, w) = attempts.theory, attempts.theory.means, attempts.theory.results("v w")
    argument, claim = using_domains(attempts), Claim([theory.value(v)], not_(means.is_wrong(v)))
    facts = argument.on_terms(f"no value means {Wrong()}", claim)
    claim = Claim([eq(means(v), means(w)), theory.value(v), theory.value(w)], eq(v, w))
    return facts + argument.on_terms("different values have different meanings", claim)


@once
def paths_keep_meanings(attempts: Attempts, step: Symbol) -> Facts:
    means, (t, u), label = attempts.theory.means, attempts.theory.results("t u"), label_of(step)
    is_kept = eq(means(t), means(u))
    argument = using_domains(attempts, step).using(steps.basics(attempts, step)).hiding(step)
    one = argument.on_derivations(f"a step keeps the meaning{label}", Claim([step(t, u)], is_kept))
    claim = Claim([attempts.theory.paths(step)(t, u)], is_kept)
    argument = attempts.using(one).hiding(step, means.function)
    return argument.on_derivations(f"steps keep the meaning{label}", claim)


def about_paths(attempts: Attempts, step: Symbol) -> Argument:
    """It reasons from lemmas alone, and never looks at a rule or an equation."""
    theory, (measure, _) = attempts.theory, useful_measure(attempts, step)
    return attempts.using().hiding(step, measure.symbol, theory.is_value, theory.means.function)


def paths_end(attempts: Attempts, step: Symbol, is_end: Test, end: str, moves: Facts) -> Facts:
    """That each term reaches a value or an `end`, given that any other `moves` to a smaller one."""
    theory, (measure, facts) = attempts.theory, useful_measure(attempts, step)
    t, u = theory.results("t u")
    claim = Claim((), and_(theory.paths(step)(t, u), or_(theory.value(u), is_end(u))), [u])
    argument = about_paths(attempts, step).using(moves, facts[:1])
    return argument.on_measure(f"each term reaches a value or {end}", claim, measure(t))


def steps_down(attempts: Attempts, step: Symbol, unless: Test, words: str) -> Facts:
    """That a term is a value or steps to a smaller one, `unless` something holds of it."""
    theory, (measure, facts) = attempts.theory, useful_measure(attempts, step)
    t, u = theory.results("t u")
    moves = or_(unless(t), theory.value(t), and_(step(t, u), measure.falls(t, u)))
    title = f"a term {words}, is a value or steps to a smaller one{label_of(step)}"
    return using_domains(attempts, step).using(facts).on_terms(title, Claim((), moves, [u]))


@once
def _progress(attempts: Attempts) -> Facts:
    theory = attempts.theory
    return steps_down(attempts, theory.step, theory.means.is_wrong, f"means {Wrong()}")


@once
def agree_with_steps(attempts: Attempts) -> Facts:
    theory, step, means = attempts.theory, attempts.theory.step, attempts.theory.means
    facts = paths_keep_meanings(attempts, step) + about_values(attempts) + _progress(attempts)
    (t, u, w), (measure, known) = theory.results("t u w"), useful_measure(attempts, step)

    def goes_down(*given: Expr) -> Facts:
        claim = Claim([step(t, w), *given], and_(step(t, u), measure.falls(t, u)), [u])
        title = f"a term that {f'means {Wrong()} and ' * len(given)}steps can step to a smaller one"
        return using_domains(attempts, step).using(known).on_derivations(title, claim)

    falls = known[1:] or first_of(goes_down, partial(goes_down, means.is_wrong(t)))
    moves = _progress(attempts) + falls
    ends = paths_end(attempts, step, lambda it: not_(theory.can_step(it)), "a normal form", moves)
    argument, claims = about_paths(attempts, step).using(facts, ends), styles.steps_and_data(theory)
    return argument.directly("the steps agree with the meanings", *claims)


@once
def agree_with_big_step(attempts: Attempts) -> Facts:
    argument = using_domains(attempts, big := attempts.theory.big_step)
    sound, complete = styles.big_step_and_data(attempts.theory)
    facts = argument.hiding(big).on_derivations("if t ⇓ v, then v is a value and ⟦t⟧ = ⟦v⟧", sound)
    argument = argument.using(facts, about_values(attempts))
    return facts + argument.on_terms(f"a term means {Wrong()} or has a big-step result", complete)


def big_step_by_meanings(attempts: Attempts) -> Facts:
    """Both `t -->* v` and `t ⇓ v` hold just when `⟦t⟧ = ⟦v⟧`."""
    theory, step, is_wrong = attempts.theory, attempts.theory.step, attempts.theory.means.is_wrong
    facts = paths_keep_meanings(attempts, step) + about_values(attempts)
    ends = paths_end(attempts, step, is_wrong, f"one that means {Wrong()}", _progress(attempts))
    argument = about_paths(attempts, step).using(facts, ends, agree_with_big_step(attempts))
    argument = argument.hiding(theory.big_step, theory.paths(step))
    return argument.directly("the steps agree with ⇓", *styles.big_step(theory))
