"""What the real evaluators do with a term, in each style, for the theorems to judge."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import count
from typing import Any, Final, NamedTuple, cast

from denote.core.base.errors import listing
from denote.core.definition import Definition
from denote.core.denotations.endings import NoResult
from denote.core.denotations.equations import Wrong
from denote.core.denotations.meaning_machine import result_of
from denote.core.denotations.meanings import Meaning
from denote.core.inference.derivations import right_side
from denote.core.inference.judgments import BIG_STEP, STEP
from denote.core.styles.outcomes import Outcome, OutOfFuel, Stuck, Value
from denote.core.syntax.memory import Phrase, split, term_of
from denote.core.syntax.printing import brief, quoted
from denote.core.syntax.terms import Node, folding, sizes
from denote.proof.refuting.generating.enumeration import Enumeration
from denote.proof.refuting.paths import Budget, Paths, Reach, Results
from denote.proof.refuting.user_errors import attempted

FUEL: Final = 400
_UNDERIVED: Final = "has no derivation"
_VALUES_AT_FIRST = 50
_MOST_VALUES = 30_000


def some(terms: Iterable[object]) -> str:
    """A few terms, as a sentence lists them."""
    quotes = [quoted(term) for term in terms]
    return listing(quotes if len(quotes) < 5 else [*quotes[:3], "others"], "and")


def ends(reach: Reach) -> str:
    """How the paths from a term end."""
    parts = [f"reaches {some(reach.values)}"] if reach.values else []
    parts += [f"gets stuck at {some(reach.stuck)}"] if reach.stuck else []
    parts += ["can step for ever"] if reach.endless else []
    return "; ".join(parts) or "does not end within the fuel"


class Ends(NamedTuple):
    """A style's results, whether it certainly has no others, and what to say if it has none."""

    results: Sequence[Any]
    is_all: bool
    otherwise: str = "does not end within the fuel"

    def __str__(self) -> str:
        return f"gives {some(self.results)}" if self.results else self.otherwise


class Replay:
    """The styles of a language, run on terms or configurations within a budget."""

    def __init__(self, definition: Definition) -> None:
        self.definition, self.budget, self.terms = definition, Budget(), Enumeration(definition)
        self.running: Node | None = None
        """The term whose meaning is being worked out, in case that never ends."""
        self._sizes = sizes()
        self.under = cache(lambda of: Paths(definition, of(definition), self.size, self.budget))
        """The paths under the step rules that a function picks from the definition."""
        self._last_run: tuple[Node, Outcome[Any]] | None = None
        self._by_meaning: dict[object, list[Node]] = {}
        self._values_seen = 0

    def size(self, phrase: Phrase) -> int:
        term = term_of(phrase)
        return self._sizes(term) if isinstance(term, Node) else 1

    @cached_property
    def small(self) -> Paths:
        return self.under(lambda definition: definition.rules._needed_for(STEP))

    @cached_property
    def _big(self) -> Results:
        return Results(self.definition.rules._needed_for(BIG_STEP), self.size, self.budget)

    @cached_property
    def judgments(self) -> Results:
        """For a question about any relation."""
        return Results(self.definition.rules, self.size, self.budget)

    def first_run(self, start: Node) -> Outcome[Any]:
        """How the path ends that takes the first rule at each step."""
        if not self._last_run or self._last_run[0] is not start:
            style = self.definition.small_step
            outcome = style.normalize(start, FUEL if style.machine else FUEL // 4)
            self.budget.left -= 1 + (outcome.steps or 0) // (40 if style.machine else 1)
            self._last_run = start, outcome
        return self._last_run[1]

    def _only_run(self, start: Node) -> Outcome[Any] | None:
        """Loops take many steps, so compiled rules run a configuration that has but one path."""
        style = self.definition.small_step
        has_one_path = self.definition.has_memory and style.machine and not style.may_branch(start)
        return self.first_run(start) if has_one_path else None

    def runs_long(self, start: Node) -> bool:
        return isinstance(attempted(self._only_run, start), OutOfFuel)

    def has_result(self, start: Node) -> bool:
        """A quick guess."""
        with suppress(Exception):  # Whoever tries it in earnest reports that.
            is_compiled = self.definition.small_step.machine is not None
            return is_compiled and isinstance(self.first_run(start), Value)
        return False

    def goes_round(self, start: Node) -> bool:
        """A guess whether a loop ends, and only after more than one round."""
        one_round = 2 * self.size(start) + 4
        return self.has_result(start) and (self.first_run(start).steps or 0) > one_round

    def reach(self, start: Node) -> Reach:
        match self._only_run(start):
            case Value() as outcome:
                value = self.definition.result_of(outcome)
                return Reach(values=[value], normal_forms=[value])
            case Stuck(term):
                assert isinstance(term, Node)
                return Reach(normal_forms=[term], stuck=[term])
        return self.small.reach(start)

    def big(self, start: Node, is_thorough: bool = True) -> Ends:
        """If `is_thorough`, a goal on which compiled rules spend their fuel is searched too."""
        style = self.definition.big_step
        if style.trees is not None:
            self.budget.left -= 1 + self.size(start) // 50
            outcome = style.evaluate(start, 500 + 50 * self.size(start))
            if not isinstance(outcome, OutOfFuel):
                return Ends([outcome.value] if isinstance(outcome, Value) else [], True, _UNDERIVED)
            if not is_thorough:
                return Ends([], False)
        found, is_all = self._big.of(start)
        results = [right_side(derivation) for derivation in found]
        return Ends(results, True, _UNDERIVED) if is_all else Ends(results, False)

    def run_meaning(self, start: Node) -> object:
        """What a term's meaning gives in its memory, if any: a result, `Wrong` or a `NoResult`."""
        style, (term, memory) = self.definition.denotational, cast(Any, split(start))
        self.budget.left -= 1
        if isinstance(meaning := style.interpret(term), Meaning):
            return result_of(meaning, style.elements(memory), FUEL)
        outcome = style.outcome(term, memory, FUEL)
        return outcome.value if isinstance(outcome, Value) else Wrong()

    def meant(self, start: Node) -> Ends:
        if isinstance(result := self.run_meaning(start), NoResult):
            return Ends([], False) if result is NoResult.FUEL else Ends([], True, "means ⊥")
        return Ends([], True, "means Wrong") if isinstance(result, Wrong) else Ends([result], True)

    @cached_property
    def meaning(self) -> Callable[[Node], object]:
        """A term's meaning, or the exception that an equation raises for it."""
        interpret = self.definition.denotational.interpret

        def apply(term: Node, below: list[object]) -> object:
            failures = (each for each in below if isinstance(each, Exception))
            self.running = term
            found = next(failures, None) or attempted(interpret.apply, term, below)
            self.running = None
            return found

        return folding(apply)

    def is_comparable(self, term: Node) -> bool:
        """Whether `==` is any guide to a term's meaning, which it is not for a function."""
        interpret = self.definition.denotational.interpret
        return bool(interpret(term) == interpret(term))

    @cached_property
    def _values(self) -> Iterator[Node]:
        empty = 0
        for size in count(1):
            values = self.terms.sized(size, self.definition.values)
            empty = 0 if values else empty + 1
            if empty > 10:
                return
            yield from values

    def values_meaning(self, meaning: object, *, search: bool = False) -> list[Node]:
        """The values with this meaning among those seen so far, or with `search` among many."""
        try:
            hash(key := (type(meaning), meaning))
            while self._values_seen < _VALUES_AT_FIRST or (
                search and key not in self._by_meaning and self._values_seen < _MOST_VALUES
            ):
                value, self._values_seen = next(self._values), self._values_seen + 1
                its = self.meaning(value)
                self._by_meaning.setdefault((type(its), its), []).append(value)
        except StopIteration:
            pass
        except TypeError:  # The meanings have no hash.
            return []
        return self._by_meaning.get(key, [])

    def styles(self, start: Node) -> list[str]:
        """What each style does with a term or a configuration."""
        definition = self.definition
        runs: dict[str, Callable[[], object]] = {}
        if definition.has_small_step:
            runs["small-step"] = lambda: ends(self.reach(start))
        if definition.has_big_step:
            runs["big-step"] = lambda: self.big(start)
        if definition.equations:
            runs["denotational"] = lambda: self._in_words(start)
        lines = []
        for style, run in runs.items():
            try:
                lines.append(f"{style}: {run()}")
            except Exception as error:
                lines.append(f"{style}: raises {type(error).__name__}")
        return lines

    def _in_words(self, start: Node) -> object:
        if self.definition.has_running_meanings:
            return self.meant(start)
        if isinstance(meaning := self.meaning(start), Exception):
            raise meaning
        return f"means {brief(str(meaning))}"
