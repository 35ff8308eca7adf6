"""The theorems that the styles agree: how each is proved or refuted."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, Final

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.denotations.equations import Wrong
from denote.core.denotations.meanings import Meaning
from denote.core.inference.near_misses import is_final
from denote.core.inference.rules import Rules
from denote.core.inference.shorthand import in_memory
from denote.core.reading.dialect import Dialect
from denote.core.reports.comparison import compare
from denote.core.styles.outcomes import OutOfFuel
from denote.core.syntax.printing import quoted, show
from denote.core.syntax.terms import Node
from denote.proof.kernel.cases import Unproved
from denote.proof.kernel.fragments import Fragment, MemoryTheory
from denote.proof.kernel.theory import Theory
from denote.proof.lemmas import big_step_lemmas, meaning_lemmas, step_lemmas
from denote.proof.lemmas.call_lemmas import operations_return
from denote.proof.lemmas.cost_lemmas import steps_and_big_step_agree
from denote.proof.lemmas.fixpoint_lemmas import big_step_and_meanings_agree
from denote.proof.prover import Argument, Arguments, Conjecture
from denote.proof.refuting.candidates import program_of
from denote.proof.refuting.replay import FUEL, Ends, Replay
from denote.proof.refuting.user_errors import attempted, described
from denote.proof.smt.formulas import Inexpressible
from denote.proof.step_theorems import Determinacy

_BY_COST: Final = (
    "If the steps end in a result, ⇓ gives it for the last configuration, and so for each one "
    "before. If ⇓ gives a result, steps that keep it go on until a value or a final memory, "
    "which is that result; they get there because the cost is a natural number and falls."
)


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


def _with_idle_memory(theory: Theory, argue: Callable[[MemoryTheory], Argument]) -> Argument:
    """An argument that needs a memory. The rules get one that none of them touches."""
    definition = theory.definition
    rules = Rules(*map(in_memory, definition.rules))
    equations = definition.equations if definition.has_running_meanings else None
    idle = MemoryTheory(replace(definition, rules=rules, has_memory=True, equations=equations))
    argument = argue(idle)
    theory.encoding.calls.unread |= {
        f"idle {key}": it for key, it in idle.encoding.calls.unread.items()
    }
    return argument


class BigStepAgrees(Conjecture):
    id = "big-step"

    def __init__(self, definition: Definition) -> None:
        self.statement = "t -->* v iff t ⇓ v, and ⇓ gives only values"
        if definition.has_memory:
            self.statement = "the steps end in a result iff ⇓ gives it (all programs)"

    def arguments(self, definition: Definition) -> Arguments:
        if definition.has_memory:
            return [lambda theory: Argument(steps_and_big_step_agree(theory, None), _BY_COST)]
        ways = [self._directly, *([self._by_meanings] if definition.equations else [])]
        return [self._by_cost, *ways] if definition.has_binders else [*ways, self._by_cost]

    def _by_cost(self, theory: Theory) -> Argument:
        """This needs no termination."""
        return _with_idle_memory(
            theory, lambda idle: Argument(steps_and_big_step_agree(idle, None), _BY_COST)
        )

    def _directly(self, theory: Theory) -> Argument:
        calls = [
            *operations_return(theory, theory.step),
            *operations_return(theory, theory.big_step),
        ]
        back = big_step_lemmas.results_carry_back(theory)
        step, ends = step_lemmas.strategy(theory, theory.step)
        onward = big_step_lemmas.results_carry_on(theory, step)
        return Argument(
            [*calls, big_step_lemmas.values_evaluate(theory), back, ends, onward],
            "If t -->* v, then v ⇓ v, and that result carries back along the path to t. "
            "If t ⇓ v, then steps that keep this result cannot go on for ever, and stop only at v.",
        )

    def _by_meanings(self, theory: Theory) -> Argument:
        facts = [
            *operations_return(theory, theory.big_step),
            *meaning_lemmas.values_agree(theory),
            meaning_lemmas.big_step_is_sound(theory),
            meaning_lemmas.big_step_is_complete(theory),
        ]
        return Argument(facts, "So both t -->* v and t ⇓ v hold just when ⟦t⟧ = ⟦v⟧.")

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

    id = "denotation"

    def __init__(
        self, definition: Definition, without: Iterable[type[Node]] = (), scope: str = ""
    ) -> None:
        assert definition.equations
        self._fragment = Fragment(tuple(without), definition.stored_values)
        has_wrong = Wrong in definition.equations._domains
        stuck = "t gets stuck iff ⟦t⟧ = Wrong" if has_wrong else "no term gets stuck"
        self.statement = f"t -->* v iff ⟦t⟧ = ⟦v⟧, and {stuck}"
        if definition.has_running_meanings:
            scope += memories_in_words(definition)
            self.statement = (
                f"the steps end in a result iff that is the meaning (all programs{scope})"
            )

    def covers(self, program: Node) -> bool:
        return program in self._fragment

    def arguments(self, definition: Definition) -> Arguments:
        if definition.has_memory:
            return [self._by_big_step]
        if definition.has_running_meanings:
            return [partial(_with_idle_memory, argue=self._by_big_step)]
        return [self._by_normal_forms]

    def _by_normal_forms(self, theory: Theory) -> Argument:
        return Argument(
            [*meaning_lemmas.values_agree(theory), *meaning_lemmas.wrong_terms_stop(theory)],
            "All that t reaches has its meaning, and t reaches a value or a normal form. If t "
            "means Wrong, that is no value. Otherwise it is the only value with this meaning, and "
            "nothing that t reaches is stuck.",
        )

    def _by_big_step(self, theory: MemoryTheory) -> Argument:
        if not theory.definition.has_big_step:
            raise Inexpressible("the proof goes by way of big-step rules, and there are none")
        try:
            facts = steps_and_big_step_agree(theory, None)
        except Unproved:  # The rule at fault may be one that the fragment never uses.
            facts = steps_and_big_step_agree(theory, self._fragment)
        return Argument(
            [*facts, *big_step_and_meanings_agree(theory, self._fragment)],
            f"{_BY_COST} By the last two lemmas, ⇓ gives a result just when it is the meaning.",
        )

    def fault(self, replay: Replay, start: Node) -> str:
        is_run = replay.definition.has_running_meanings
        if (
            is_run
            and self._has_no_fuel(replay)
            and isinstance(attempted(replay.first_run, start), OutOfFuel)
        ):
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

    def _has_no_fuel(self, replay: Replay) -> bool:
        return replay.definition.denotational.interpret.domains != (Meaning,)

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

    id = "denotation-with-functions"

    def __init__(self, definition: Definition, without: Iterable[type[Node]], scope: str) -> None:
        super().__init__(definition, without)
        self.statement = f"the same, for programs{scope}"

    def covers(self, program: Node) -> bool:
        return program not in self._fragment

    def may_contain(self, part: Node) -> bool:
        return True

    def _by_big_step(self, theory: MemoryTheory) -> Argument:
        names = listing([cls.__name__ for cls in self._fragment.without], "and")
        raise Inexpressible(
            f"the cases {names} need a lemma that relates substitution to environments, "
            "and the solver knows nothing of either"
        )


class BigStepMeans(Conjecture):
    """For a language without steps: `⇓` gives a result just when that is the meaning."""

    id = "denotation"

    def __init__(self, definition: Definition) -> None:
        self.statement = "⇓ gives a result iff that is the meaning"
        self.statement += memories_in_words(definition) if definition.has_memory else ""

    def arguments(self, definition: Definition) -> Arguments:
        if definition.has_memory:
            return [self._by_fixed_points]
        if definition.has_running_meanings:
            return [partial(_with_idle_memory, argue=self._by_fixed_points)]
        return [self._by_induction]

    def _by_fixed_points(self, theory: MemoryTheory) -> Argument:
        fragment = Fragment((), theory.definition.stored_values)
        facts = (
            *operations_return(theory, theory.evaluates),
            *big_step_and_meanings_agree(theory, fragment),
        )
        return Argument(facts, "The last two lemmas are the two directions.")

    def _by_induction(self, theory: Theory) -> Argument:
        sound, complete = meaning_lemmas.big_step_is_sound, meaning_lemmas.big_step_is_complete
        facts = *operations_return(theory, theory.big_step), sound(theory), complete(theory)
        return Argument(facts, "The last two lemmas are the two directions.")

    def fault(self, replay: Replay, start: Node) -> str:
        definition = replay.definition
        if not replay.big(start, is_thorough=False).is_all:
            return ""
        if definition.has_running_meanings:
            attempted(replay.meant, start)  # This stops at a vast integer, and `compare` does not.
        if isinstance(found := attempted(compare, definition, start, FUEL), Exception):
            return f"a style {described(found)}"
        return "the two styles differ" * (found.verdict == "disagree")


class StylesAgree(Conjecture):
    """For a language with a memory: `compare` never says that its styles disagree."""

    id = "agreement"

    def __init__(self, definition: Definition, parts: Iterable[Conjecture]) -> None:
        self.statement = "the styles give the same result, or none gives one"
        self.statement += memories_in_words(definition) if definition.equations else ""
        self._parts = [Determinacy(definition), *parts]

    def shown(self, start: Node) -> Node:
        return program_of(start)

    def arguments(self, definition: Definition) -> Arguments:
        return [self._by_parts]

    def _by_parts(self, theory: MemoryTheory) -> Argument:
        definition = theory.definition
        if type(definition.dialect).observe is not Dialect.observe:
            raise Inexpressible("the results are compared through `observe`, which is not read")
        facts = [it for part in self._parts for it in part.arguments(definition)[0](theory).facts]
        return Argument(
            facts,
            "So there is one path, and if any style has a result, all have that one. If none has, "
            "each goes wrong or does not end.",
        )

    def fault(self, replay: Replay, start: Any) -> str:
        # A meaning that is a plain function has no fuel, so it is not called where steps go on.
        if isinstance(attempted(replay.first_run, start), OutOfFuel):
            return ""
        if replay.definition.equations:
            attempted(replay.meant, start)  # This stops at a vast integer, and `compare` does not.
        if isinstance(found := attempted(compare, replay.definition, start, FUEL), Exception):
            return f"in the memory {start.memory}, a style {described(found)}"
        return f"the styles differ in the memory {start.memory}" * (found.verdict == "disagree")
