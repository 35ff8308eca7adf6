"""The theorems that the styles agree: how each is proved or refuted."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.denotations.equations import Wrong
from denote.core.denotations.meanings import Meaning
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.inference.near_misses import is_final
from denote.core.reading.dialect import Dialect
from denote.core.reports.comparison import compare
from denote.core.styles.outcomes import OutOfFuel
from denote.core.syntax.memory import term_and_memory
from denote.core.syntax.printing import quoted, show
from denote.core.syntax.terms import Node, subterms
from denote.proof.claims import styles
from denote.proof.claims.notions import Notions
from denote.proof.kernel.facts import Fact
from denote.proof.kernel.formulas import Claim, Inexpressible
from denote.proof.prover import Conjecture, Tactic, out_of_reach
from denote.proof.refuting.replay import FUEL, Ends, Replay
from denote.proof.refuting.user_errors import attempted, described
from denote.proof.step_theorems import Determinacy
from denote.proof.tactics import big_steps, data_meanings, fixed_points
from denote.proof.tactics.attempts import Attempts


def _difference(
    replay: Replay,
    start: Node,
    style: str,
    ends: Callable[[bool], Ends],
    key: Callable[[Any], Hashable],
) -> str:
    """A result that the steps have and another style lacks, or the other way round."""
    theirs = attempted(ends, False)
    if replay.runs_long(start) and not isinstance(theirs, Exception) and not theirs.results:
        return ""  # Neither has a result, and to show that neither ends would take long.
    reach = attempted(replay.reach, start)
    if isinstance(theirs, Exception):
        if isinstance(reach, Exception) or not reach.values:
            raise theirs
        return f"it reaches {quoted(reach.values[0])}, but {style} {described(theirs)}"
    if isinstance(reach, Exception):
        if not theirs.results:
            raise reach
        return f"{style} gives {quoted(theirs.results[0])}, but a step {described(reach)}"
    theirs = theirs if theirs.is_all else ends(True)
    reached, given = ({key(it): it for it in each} for each in (reach.values, theirs.results))
    for mark, value in reached.items():
        if theirs.is_all and mark not in given:
            return f"it reaches {quoted(value)}, which {style} does not give"
    for mark, value in given.items():
        if reach.is_whole and mark not in reached:
            return f"{style} gives {quoted(value)}, which its steps never reach"
    return ""


class BigStepAgrees(Conjecture):
    arrows = STEP, BIG_STEP

    def __init__(self, definition: Definition) -> None:
        statement = "t -->* v iff t ⇓ v, and ⇓ gives only values"
        if definition.has_memory:
            statement = "the steps end in a result iff ⇓ gives it (all programs)"
        has_data = definition.equations and not definition.has_running_meanings
        others = [data_meanings.big_step_by_meanings] if has_data else []
        super().__init__("big-step", statement, styles.big_step, big_steps.agreement, *others)

    def fault(self, replay: Replay, start: Node) -> str:
        definition = replay.definition

        def ends(is_thorough: bool) -> Ends:
            return replay.big(start, is_thorough or not definition.has_memory)

        if difference := _difference(replay, start, "big-step", ends, definition.canonical):
            return difference
        unfinished = (it for it in ends(False).results if not is_final(it, definition.values))
        return next((f"big-step gives {quoted(it)}, which is not a value" for it in unfinished), "")


def memories_in_words(definition: Definition) -> str:
    """The hypothesis on the memory, if the grammar of values has a form that no rule reads."""
    stored = definition.stored_values._forms  # With no memory, these are all the values.
    unread = {_kind(form) for form in definition.values._forms if form not in stored}
    if not unread:
        return ""
    kinds = (f"of the form {quoted(it)}" if _kind(it) in unread else _kind(it) for it in stored)
    return f", where each entry of the memory is {listing(dict.fromkeys(kinds))}"


def _kind(form: Node) -> str:
    return form._description or f"a {type(form).__name__}"


class DenotationAgrees(Conjecture):
    """With a memory, it is for the programs `without` the constructors that need an environment."""

    arrows, of_meanings = (STEP,), True

    def __init__(
        self, definition: Definition, without: Iterable[type[Node]] = (), scope: str = ""
    ) -> None:
        assert definition.equations
        self._without = without = tuple(without)
        if definition.has_running_meanings:
            scope += memories_in_words(definition)
            statement = f"the steps end in a result iff that is the meaning (all programs{scope})"
            claims = partial(styles.steps_and_runs, without=without)
            tactic: Tactic = partial(fixed_points.agree_with_steps, without=without)
        else:
            has_wrong = Wrong in definition.equations._domains
            stuck = "t gets stuck iff ⟦t⟧ = Wrong" if has_wrong else "no term gets stuck"
            statement = f"t -->* v iff ⟦t⟧ = ⟦v⟧, and {stuck}"
            claims, tactic = partial(styles.steps_and_data), data_meanings.agree_with_steps
        super().__init__("denotation", statement, claims, tactic)

    def covers(self, program: Node) -> bool:
        return not self._without or not any(type(it) in self._without for it in subterms(program))

    def fault(self, replay: Replay, start: Node) -> str:
        is_run = replay.definition.has_running_meanings
        has_no_fuel = is_run and replay.definition.denotational.interpret.domains != (Meaning,)
        if has_no_fuel and isinstance(attempted(replay.first_run, start), OutOfFuel):
            return ""  # A meaning that is a plain function is not called where steps go on.
        meaning = attempted(replay.meant, start) if is_run else replay.meaning(start)
        if isinstance(meaning, Exception):
            return f"it has no meaning: an equation {described(meaning)}"
        if not isinstance(meaning, Ends):
            return self._fault_in_data(replay, start, meaning)
        observe = replay.definition.observe
        return _difference(
            replay, start, "its meaning", lambda _: meaning, lambda it: show(observe(it))
        )

    def _fault_in_data(self, replay: Replay, term: Node, meaning: object) -> str:
        if isinstance(reach := attempted(replay.reach, term), Exception):
            return f"it has a meaning, but a step {described(reach)}"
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
                    return f"it means the same as {quoted(value)}, which its steps never reach"
        return ""


class DenotationAgreesElsewhere(DenotationAgrees):
    """For the programs that `DenotationAgrees` leaves out."""

    def __init__(self, without: Iterable[type[Node]], scope: str) -> None:
        self._without, statement = tuple(without), f"the same, for programs{scope}"
        why = (
            f"the cases {listing([cls.__name__ for cls in self._without], 'and')} need a lemma "
            "that relates substitution to environments, and the solver knows nothing of either"
        )
        Conjecture.__init__(self, "denotation-with-functions", statement, *out_of_reach(why))

    def covers(self, program: Node) -> bool:
        return not super().covers(program)

    def may_contain(self, part: Node) -> bool:
        return True


def _compared(replay: Replay, start: Node) -> str:
    """What is amiss when `compare` runs the styles."""
    if replay.definition.equations and replay.definition.has_running_meanings:
        attempted(replay.meant, start)  # This stops at a vast integer, and `compare` does not.
    if isinstance(found := attempted(compare, replay.definition, start, FUEL), Exception):
        return f"a style {described(found)}"
    return "the styles differ" * (found.verdict == "disagree")


class BigStepMeans(Conjecture):
    """For a language without steps: `⇓` gives a result just when that is the meaning."""

    arrows, of_meanings = (BIG_STEP,), True

    def __init__(self, definition: Definition) -> None:
        statement = "⇓ gives a result iff that is the meaning"
        statement += memories_in_words(definition) if definition.has_memory else ""
        is_run = definition.has_running_meanings
        claims = styles.big_step_and_runs if is_run else styles.big_step_and_data
        tactic = (fixed_points if is_run else data_meanings).agree_with_big_step
        super().__init__("denotation", statement, claims, tactic)

    def fault(self, replay: Replay, start: Node) -> str:
        return _compared(replay, start) if replay.big(start, is_thorough=False).is_all else ""


class StylesAgree(Conjecture):
    """For a language with a memory: `compare` never says that its styles disagree."""

    def __init__(self, definition: Definition, others: Iterable[Conjecture]) -> None:
        statement = "the styles give the same result, or none gives one"
        statement += memories_in_words(definition) if definition.equations else ""
        parts = [Determinacy(definition), *others]
        self.arrows = list(dict.fromkeys(arrow for it in parts for arrow in it.arrows))
        self.of_meanings = any(it.of_meanings for it in parts)

        def claims(theory: Notions) -> list[Claim]:
            if type(theory.definition.dialect).observe is not Dialect.observe:
                raise Inexpressible("the results are compared through `observe`, which is not read")
            return [claim for it in parts for claim in it.claims(theory)]

        def by_parts(attempts: Attempts) -> list[Fact]:
            return [fact for it in parts for fact in it.tactics[0](attempts)]

        super().__init__("agreement", statement, claims, by_parts)

    def shown(self, start: Node) -> Node:
        return term_and_memory(start)[0]

    def fault(self, replay: Replay, start: Any) -> str:
        # A meaning that is a plain function has no fuel, so it is not called where steps go on.
        if isinstance(attempted(replay.first_run, start), OutOfFuel):
            return ""
        return (fault := _compared(replay, start)) and f"in the memory {start.memory}, {fault}"
