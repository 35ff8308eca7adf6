"""Lemmas that tie the rules to equations whose meanings are data."""

from collections.abc import Iterable, Sequence
from typing import Any

from denote.core.base.errors import listing
from denote.core.denotations.equation_trees import (
    domain_fields, field_of, read_function, unknown_element,
)  # fmt: skip
from denote.core.denotations.equations import Wrong
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.symbolic.unknowns import PRIMITIVES, Leaf, Raises, Result, Symbolic
from denote.core.syntax.patterns import Category
from denote.proof.claims import styles
from denote.proof.claims.notions import label_of
from denote.proof.kernel.equations import DataMeanings
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import (
    FALSE, TRUE, Claim, Expr, Inexpressible, Sort, Symbol, and_, eq, is_within, not_, or_, variable,
    widened,
)  # fmt: skip
from denote.proof.kernel.induction import Goal, directly, on_derivations, on_measures, on_terms
from denote.proof.kernel.readings import branches
from denote.proof.tactics import steps
from denote.proof.tactics.attempts import Attempts, first_of, on_first, once
from denote.proof.tactics.measures import useful_measure

Range = Sort | Category[Any]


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
def total(attempts: Attempts) -> Fact:
    """No equation fails. That may need what the domains' constructors see to."""
    theory, means = attempts.theory, attempts.theory.means
    t = theory.term("t")
    claims = [styles.meanings_exist(theory)[0]]
    if not theory.definition.has_running_meanings:
        wrong = (
            and_(c.built(means(t)), not_(_is_accepted(means, d, means(t))))
            for d, c in means.domains.items()
        )
        claims += (Claim((), not_(it)) for it in wrong if it is not FALSE)
    goals = [Goal(it, it.variables[0]) for it in claims]
    return attempts.prove(on_terms, "each term has a meaning", goals)


@once
def domains(
    attempts: Attempts, ranges: tuple[Range, ...]
) -> tuple[dict[Range, list[type]], list[Fact]]:
    """In which domains the meanings of some sorts and categories lie, as those of `nv` in `Nat`."""
    theory, means, guesses = attempts.theory, attempts.theory.means, {}
    for over in ranges:
        t = variable("t", over if isinstance(over, Sort) else theory.sorts.program)
        given = [] if isinstance(over, Sort) else [theory.category(over)(widened(t))]
        for domain, constructor in means.domains.items():
            guesses[
                Goal(Claim(given, not_(constructor.built(means(t)))), given[0] if given else t)
            ] = over, domain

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

    facts = [total(attempts)]
    for rule, kind in (on_terms, Sort), (on_derivations, Category):
        own = [goal for goal, (over, _) in guesses.items() if isinstance(over, kind)]
        facts += attempts.strongest(rule, title, own, facts)
    return left(it for it in guesses if any(it.claim in fact.claims for fact in facts)), facts


def about_domains(attempts: Attempts, categories: Iterable[Category[Any]]) -> list[Fact]:
    sorts = attempts.theory.sorts
    own = (it for it in sorts.all if is_within(it, sorts.program) and it is not sorts.program)
    return domains(attempts, (*own, *categories))[1]


def _typing(attempts: Attempts, symbol: Symbol) -> list[Fact]:
    categories = steps.categories_of(attempts, symbol)
    return [*about_domains(attempts, categories), *steps.sorts_are_kept(attempts, symbol)]


@once
def about_values(attempts: Attempts) -> list[Fact]:
    theory, means = attempts.theory, attempts.theory.means
    using, (v, w) = about_domains(attempts, steps.categories_of(attempts)), theory.results("v w")
    goal = Goal(Claim([theory.value(v)], not_(means.is_wrong(v))), v)
    facts = [attempts.prove(on_terms, f"no value means {Wrong()}", [goal], using)]
    goal = Goal(Claim([eq(means(v), means(w)), theory.value(v), theory.value(w)], eq(v, w)), v)
    return [
        *facts,
        attempts.prove(on_terms, "different values have different meanings", [goal], using),
    ]


@once
def paths_keep_meanings(attempts: Attempts, step: Symbol) -> list[Fact]:
    theory, means, label = attempts.theory, attempts.theory.means, label_of(step)
    (t, u), using = theory.results("t u"), [*_typing(attempts, step), *steps.basics(attempts, step)]
    one, many = (
        on_first([Claim([it(t, u)], eq(means(t), means(u)))]) for it in (step, theory.paths(step))
    )
    fact = attempts.prove(
        on_derivations, f"a step keeps the meaning{label}", one, using, opaque=[step]
    )
    opaque = step, means.function
    return [
        attempts.prove(
            on_derivations, f"steps keep the meaning{label}", many, [fact], opaque=opaque
        )
    ]


def paths_end(
    attempts: Attempts, step: Symbol, is_end: Any, title: str, using: Iterable[Fact]
) -> Fact:
    """That each term reaches one which `is_end`, given that any other steps to a smaller one."""
    theory, (measure, facts) = attempts.theory, useful_measure(attempts, step)
    t, u = theory.results("t u")
    goal = Goal(Claim((), and_(theory.paths(step)(t, u), is_end(u)), [u]), measure=measure(t))
    opaque = step, measure.symbol, theory.is_value, theory.means.function
    return attempts.prove(on_measures, title, [goal], [*using, facts[0]], opaque=opaque)


def steps_down(attempts: Attempts, step: Symbol, unless: Any, title: str) -> Fact:
    """That a term is a value or steps to a smaller one, `unless` something holds of it."""
    theory, (measure, facts) = attempts.theory, useful_measure(attempts, step)
    t, u = theory.results("t u")
    moves = or_(unless(t), theory.value(t), and_(step(t, u), measure.falls(t, u)))
    using = [*facts, *_typing(attempts, step)]
    return attempts.prove(
        on_terms,
        f"{title}, is a value or steps to a smaller one{label_of(step)}",
        [Goal(Claim((), moves, [u]), t)],
        using,
    )


@once
def _values_are_reached(attempts: Attempts) -> list[Fact]:
    step, means = attempts.theory.step, attempts.theory.means
    facts = [*paths_keep_meanings(attempts, step), *about_values(attempts)]
    return [*facts, steps_down(attempts, step, means.is_wrong, f"a term means {Wrong()}")]


@once
def agree_with_steps(attempts: Attempts) -> list[Fact]:
    theory, step, means = attempts.theory, attempts.theory.step, attempts.theory.means
    facts, (measure, known) = _values_are_reached(attempts), useful_measure(attempts, step)
    t, u, w = theory.results("t u w")

    def goes_down(*given: Expr) -> Fact:
        goals = on_first([Claim([step(t, w), *given], and_(step(t, u), measure.falls(t, u)), [u])])
        title = f"a term that {f'means {Wrong()} and ' * len(given)}steps can step to a smaller one"
        return attempts.prove(on_derivations, title, goals, [*known, *_typing(attempts, step)])

    down = known[1:] or [first_of(goes_down, lambda: goes_down(means.is_wrong(t)))]
    title = "each term reaches a value or a normal form"
    ends = paths_end(
        attempts,
        step,
        lambda it: or_(theory.value(it), not_(theory.can_step(it))),
        title,
        [facts[-1], *down],
    )
    goals = [
        Goal(it, name=f"part {i + 1}") for i, it in enumerate(styles.steps_and_data(theory)[:4])
    ]
    opaque = step, means.function, measure.symbol, theory.is_value
    last = attempts.prove(
        directly, "the steps agree with the meanings", goals, [*facts, ends], opaque=opaque
    )
    return [*steps.calls_return(attempts, STEP), total(attempts), last]


@once
def agree_with_big_step(attempts: Attempts) -> list[Fact]:
    theory, using = attempts.theory, _typing(attempts, attempts.theory.big_step)
    sound, complete = styles.big_step_and_data(theory)[:2]
    title = "if t ⇓ v, then v is a value and ⟦t⟧ = ⟦v⟧"
    facts = [
        attempts.prove(on_derivations, title, on_first([sound]), using, opaque=[theory.big_step])
    ]
    using += *facts, *about_values(attempts)
    title = f"a term means {Wrong()} or has a big-step result"
    facts.append(attempts.prove(on_terms, title, [Goal(complete, complete.variables[0])], using))
    return [*steps.calls_return(attempts, BIG_STEP), total(attempts), *facts]


def big_step_by_meanings(attempts: Attempts) -> list[Fact]:
    """Both `t -->* v` and `t ⇓ v` hold just when `⟦t⟧ = ⟦v⟧`."""
    theory, step, means = attempts.theory, attempts.theory.step, attempts.theory.means
    facts, (measure, _) = _values_are_reached(attempts), useful_measure(attempts, step)
    title = f"each term reaches a value or one that means {Wrong()}"
    ends = paths_end(
        attempts, step, lambda it: or_(theory.value(it), means.is_wrong(it)), title, facts[-1:]
    )
    goals = [Goal(it, name=f"part {i + 1}") for i, it in enumerate(styles.big_step(theory)[:2])]
    using = *facts[:-1], ends, *agree_with_big_step(attempts)[-2:]
    opaque = (
        step,
        theory.big_step,
        means.function,
        measure.symbol,
        theory.is_value,
        theory.paths(step),
    )
    last = attempts.prove(directly, "the steps agree with ⇓", goals, using, opaque=opaque)
    return [*steps.calls_return(attempts, STEP, BIG_STEP), last]
