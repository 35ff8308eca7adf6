"""The theorems that make sense for any language without memory: how each is proved or refuted."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from denote.core.equations import Wrong
from denote.core.errors import listing
from denote.core.notation import quoted
from denote.core.patterns import Category
from denote.core.small_step import right_side
from denote.core.terms import Node
from denote.proof import big_step_lemmas, meaning_lemmas, step_lemmas
from denote.proof.prover import Argument, Inductive
from denote.proof.replay import Replay, some
from denote.proof.theory import Theory

Arguments = Sequence[Callable[[Theory], Argument]]
_IS_THE_LEMMA = "The last lemma is the theorem."


def _steps(replay: Replay, term: Node) -> list[str]:
    """Each different successor, with the rules that give it."""
    words = {}
    for derivation in replay.small.steps.of(term)[0]:
        after, rules = right_side(derivation), [derivation.rule]
        while derivation.premises and len(rules) < 4:
            derivation = derivation.premises[0]
            rules.append(derivation.rule)
        words[replay.definition.canonical(after)] = f"to {quoted(after)} by {', '.join(rules)}"
    return list(words.values())


class Determinacy(Inductive):
    id = "determinacy"
    statement = "a term has at most one successor"

    def arguments(self) -> Arguments:
        return [lambda th: Argument([step_lemmas.one_successor(th, th.step)], _IS_THE_LEMMA)]

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if len(replay.small.steps.of(term)[0]) > 1 else []
        return f"it steps {listing(steps[:2], 'and')}" if len(steps) > 1 else ""


class ValuesAreNormal(Inductive):
    id = "values-are-normal"
    statement = "no value steps"

    def arguments(self) -> Arguments:
        return [self._by_induction]

    def _by_induction(self, theory: Theory) -> Argument:
        fact = step_lemmas.is_normal(theory, theory.step, theory.definition.values)
        return Argument([fact], _IS_THE_LEMMA)

    def fault(self, replay: Replay, term: Node) -> str:
        steps = _steps(replay, term) if term in replay.definition.values else []
        return f"it is a value, and steps {steps[0]}" if steps else ""


class Progress(Inductive):
    """No term of a category is stuck."""

    def __init__(self, id: str, statement: str, category: Category[Any]) -> None:
        self.id, self.statement = id, statement
        self.over = self._category = category

    def arguments(self) -> Arguments:
        return [self._by_induction]

    def _by_induction(self, theory: Theory) -> Argument:
        fact = step_lemmas.makes_progress(theory, theory.step, self._category)
        return Argument([fact], _IS_THE_LEMMA)

    def fault(self, replay: Replay, term: Node) -> str:
        if term not in self._category or term in replay.definition.values:
            return ""
        return (
            "it is no value, and has no step" if replay.small.steps.of(term) == ([], True) else ""
        )


class UniqueNormalForms(Inductive):
    id = "unique-normal-forms"
    statement = "a term has at most one normal form"

    def arguments(self) -> Arguments:
        newman = [partial(self._by_newman, most) for most in (2, 3)]
        return [self._by_determinacy, self._for_want_of_any, self._by_diamonds, *newman]

    def _by_determinacy(self, theory: Theory) -> Argument:
        fact = step_lemmas.one_successor(theory, theory.step)
        return Argument([fact], "So a term has one path, and a path has at most one end.")

    def _for_want_of_any(self, theory: Theory) -> Argument:
        return Argument([step_lemmas.all_step(theory, theory.step)], "So nothing is a normal form.")

    def _by_diamonds(self, theory: Theory) -> Argument:
        return Argument(
            [step_lemmas.forks_meet(theory, theory.step, 1)],
            "These diamonds tile the space between any two paths from a term, so the paths meet. "
            "Two normal forms can only meet by being equal.",
        )

    def _by_newman(self, most: int, theory: Theory) -> Argument:
        step = theory.step
        return Argument(
            [step_lemmas.terminates(theory, step), step_lemmas.forks_meet(theory, step, most)],
            "Every path ends and every fork meets, so by Newman's lemma any two paths from a term "
            "meet. Two normal forms can only meet by being equal.",
        )

    def fault(self, replay: Replay, term: Node) -> str:
        ends = dict.fromkeys(
            map(replay.definition.canonical, replay.small.reach(term).normal_forms)
        )
        return f"it has the normal forms {some(ends)}" if len(ends) > 1 else ""


class Termination(Inductive):
    id = "termination"
    statement = "no term steps for ever"

    def arguments(self) -> Arguments:
        conclusion = "A positive integer cannot fall for ever."
        return [lambda th: Argument([step_lemmas.terminates(th, th.step)], conclusion)]

    def fault(self, replay: Replay, term: Node) -> str:
        return replay.small.reach(term).endless


class BigStepAgrees(Inductive):
    id = "big-step"
    statement = "t -->* v iff t ⇓ v, and ⇓ gives only values"

    def arguments(self) -> Arguments:
        return [self._directly, self._by_meanings]

    def _directly(self, theory: Theory) -> Argument:
        back = big_step_lemmas.results_carry_back(theory)
        step, ends = step_lemmas.strategy(theory, theory.step)
        onward = big_step_lemmas.results_carry_on(theory, step)
        return Argument(
            [big_step_lemmas.values_evaluate(theory), back, ends, onward],
            "If t -->* v, then v ⇓ v, and that result carries back along the path to t. "
            "If t ⇓ v, then steps that keep this result cannot go on for ever, and stop only at v.",
        )

    def _by_meanings(self, theory: Theory) -> Argument:
        if theory.definition.equations is None:
            return self._directly(theory)
        facts = meaning_lemmas.values_agree(theory)
        facts += (
            meaning_lemmas.big_step_is_sound(theory),
            meaning_lemmas.big_step_is_complete(theory),
        )
        return Argument(facts, "So both t -->* v and t ⇓ v hold just when ⟦t⟧ = ⟦v⟧.")

    def fault(self, replay: Replay, term: Node) -> str:
        canonical, reach = replay.definition.canonical, replay.small.reach(term)
        results, is_all = replay.big(term)
        given = {canonical(result): result for result in results}
        reached = {canonical(v): v for v in reach.values}
        for key, value in reached.items():
            if is_all and key not in given:
                return f"it reaches {quoted(value)}, which big-step does not give"
        for key, value in given.items():
            if value not in replay.definition.values:
                return f"big-step gives {quoted(value)}, which is not a value"
            if reach.is_whole and key not in reached:
                return f"big-step gives {quoted(value)}, which it does not reach"
        return ""


class DenotationAgrees(Inductive):
    id = "denotation"

    def __init__(self, *, has_wrong: bool = True) -> None:
        stuck = "t gets stuck iff ⟦t⟧ = Wrong" if has_wrong else "no term gets stuck"
        self.statement = f"t -->* v iff ⟦t⟧ = ⟦v⟧, and {stuck}"

    def arguments(self) -> Arguments:
        return [self._by_normal_forms]

    def _by_normal_forms(self, theory: Theory) -> Argument:
        return Argument(
            [*meaning_lemmas.values_agree(theory), *meaning_lemmas.wrong_terms_stop(theory)],
            "All that t reaches has its meaning, and t reaches a value or a normal form. If t "
            "means Wrong, that is no value. Otherwise it is the only value with this meaning, and "
            "nothing that t reaches is stuck.",
        )

    def fault(self, replay: Replay, term: Node) -> str:
        meaning, reach = replay.meaning(term), replay.small.reach(term)
        if isinstance(meaning, Exception):
            return f"it has no meaning: an equation raises {type(meaning).__name__}: {meaning}"
        is_wrong = isinstance(meaning, Wrong)
        if reach.stuck and not is_wrong:
            return "it gets stuck, but does not mean Wrong"
        for value in reach.values:
            its = replay.meaning(value)
            if (type(its), its) != (type(meaning), meaning) and replay.is_comparable(term):
                return f"it reaches {quoted(value)}, which means {its}"
        if is_wrong and reach.never_sticks:
            return "it means Wrong, but does not get stuck"
        if reach.is_whole:
            reached = set(map(replay.definition.canonical, reach.values))
            for value in replay.values_meaning(meaning, search=not is_wrong and not reached):
                if replay.definition.canonical(value) not in reached:
                    return f"it means the same as {quoted(value)}, which it does not reach"
        return ""
