"""What the real evaluators do with a term, in each style, for the theorems to judge."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import count

from denote.core.definitions import Definition
from denote.core.errors import listing
from denote.core.notation import brief, quoted
from denote.core.outcomes import OutOfFuel, Value
from denote.core.rules import BIG_STEP, STEP, Rules
from denote.core.small_step import right_side
from denote.core.terms import Node
from denote.proof.enumeration import Enumeration
from denote.proof.folds import Fold, sizes
from denote.proof.runs import Budget, Paths, Reach, Results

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


class Replay:
    """The three styles of a language without memory."""

    def __init__(self, definition: Definition, terms: Enumeration, budget: Budget) -> None:
        self.definition, self.budget, self._terms = definition, budget, terms
        self.size = sizes()
        self._paths: dict[object, Paths] = {}
        self._by_meaning: dict[object, list[Node]] = {}
        self._values_seen = 0

    def under(self, rules_of: Callable[[Definition], Rules]) -> Paths:
        """The paths under other step rules than the language's own."""
        if rules_of not in self._paths:
            rules = rules_of(self.definition)
            self._paths[rules_of] = Paths(self.definition, rules, self.size, self.budget)
        return self._paths[rules_of]

    @cached_property
    def small(self) -> Paths:
        return self.under(lambda definition: definition.rules.concluding(STEP))

    @cached_property
    def _big(self) -> Results:
        return Results(self.definition.rules.concluding(BIG_STEP), self.size, self.budget)

    def big(self, term: Node) -> tuple[list[Node], bool]:
        """A term's big-step results, and whether there are no others."""
        style = self.definition.big_step
        if style.trees is not None:
            self.budget.left -= 1 + self.size(term) // 50
            try:
                outcome = style.evaluate(term, 500 + 50 * self.size(term))
            except Exception:  # Whatever a user's operation raises.
                return [], False
            if not isinstance(outcome, OutOfFuel):
                return [outcome.value] if isinstance(outcome, Value) else [], True
        found, is_all = self._big.of(term)
        return [right_side(derivation) for derivation in found], is_all

    @cached_property
    def meaning(self) -> Fold[object]:
        """A term's meaning, or the exception that an equation raises for it."""
        interpret = self.definition.denotational.interpret

        def apply(term: Node, below: list[object]) -> object:
            try:
                failures = (each for each in below if isinstance(each, Exception))
                return next(failures, None) or interpret.apply(term, below)
            except Exception as error:
                return error

        return Fold(apply)

    def is_comparable(self, term: Node) -> bool:
        """Whether `==` is any guide to a term's meaning, which it is not for a function."""
        interpret = self.definition.denotational.interpret
        return bool(interpret(term) == interpret(term))

    @cached_property
    def _values(self) -> Iterator[Node]:
        empty = 0
        for size in count(1):
            values = self._terms.sized(size, self.definition.values)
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

    def styles(self, term: Node) -> list[str]:
        """What each style does with a term."""
        lines = [f"small-step: {ends(self.small.reach(term))}"]
        if self.definition.has_big_step:
            results, is_all = self.big(term)
            nothing = "has no derivation" if is_all else "does not end within the fuel"
            lines.append(f"big-step: {f'gives {some(results)}' if results else nothing}")
        if self.definition.equations:
            meaning = self.meaning(term)
            failed = isinstance(meaning, Exception)
            shown = f"raises {type(meaning).__name__}" if failed else f"means {brief(str(meaning))}"
            lines.append(f"denotational: {shown}")
        return lines
