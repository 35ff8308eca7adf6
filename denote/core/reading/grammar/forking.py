"""A shift-reduce parser that follows every choice, for notations that one token cannot tell apart.

In `for (a; b; c)` only the sort of `b` shows whether the first `;` is the loop's or an operator.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, Final, NamedTuple

from denote.core.reading.grammar.actions import Action
from denote.core.reading.tokens import Refusal
from denote.core.syntax.printing import brief, show

_END: Final = "$END"
_MOST_READINGS: Final = 500

_Item = tuple[int, int]
"""A production's number, and how many of its symbols have been read."""
_Chain = tuple[Any, Any] | None
"""A linked list, whose tail other readings share."""


class _Production(NamedTuple):
    name: str
    symbols: tuple[str, ...]
    action: Action | None
    priority: int = 0


class _State(NamedTuple):
    moves: Mapping[str, frozenset[_Item]]
    finished: Sequence[_Production]


class ForkingTable:
    """The LR(0) states of Lark's `rules`, made when needed.

    Unless a terminal is `contested`, a form that can go on with it does, as in Lark's own parser.
    """

    def __init__(
        self,
        rules: Sequence[Any],
        starts: Sequence[str],
        actions: Mapping[str, Action],
        contested: Collection[str],
    ) -> None:
        self.starts, self.contested = starts, contested
        self._productions = [_Production("", (start, _END), None) for start in starts]
        for rule in rules:
            name, symbols = str(rule.origin.name), tuple(str(it.name) for it in rule.expansion)
            action = actions.get(rule.alias or name)
            self._productions.append(_Production(name, symbols, action, rule.options.priority or 0))
        self._named: dict[str, list[_Item]] = defaultdict(list)
        for index, production in enumerate(self._productions):
            self._named[production.name].append((index, 0))
        self._states: dict[frozenset[_Item], _State] = {}

    def state(self, kernel: frozenset[_Item]) -> _State:
        if kernel not in self._states:
            moves: dict[str, set[_Item]] = {}
            finished, items = [], sorted(kernel)
            for index, read in items:
                production = self._productions[index]
                if read == len(production.symbols):
                    finished.append(production)
                    continue
                if (symbol := production.symbols[read]) not in moves:
                    items += self._named.get(symbol, ())
                moves.setdefault(symbol, set()).add((index, read + 1))
            best = max((it.priority for it in finished), default=0)
            self._states[kernel] = _State(
                {symbol: frozenset(it) for symbol, it in moves.items()},
                [it for it in finished if it.priority == best],
            )
        return self._states[kernel]


class _Stack:
    """Equal stacks of states are one object, which remembers the terminals that it cannot take."""

    def __init__(self, state: _State, below: Any) -> None:
        self.state, self.below = state, below
        self.above: dict[str, _Stack] = {}
        self.refused: set[str] = set()


class _Reading(NamedTuple):
    values: _Chain
    doubt: Refusal | None = None
    """Set if another reading of the text so far is just as good."""


class ForkingRun:
    """The reading of one text. A token that `feed` refuses leaves it as it was."""

    def __init__(self, table: ForkingTable, start: str, code: str) -> None:
        self._table, self._code = table, code
        first = table.state(frozenset({(table.starts.index(start), 0)}))
        self._readings = {_Stack(first, None): _Reading(None)}

    def takes(self, terminal: str) -> bool:
        return any(self._ways(stack, terminal) for stack in self._readings)

    def feed(self, token: Any, is_end: bool = False) -> Any:
        from lark.exceptions import UnexpectedToken

        readings: dict[_Stack, _Reading] = {}
        refusals = []
        for stack, (values, doubt) in self._readings.items():
            for after, reductions in self._ways(stack, token.type):
                try:
                    new = _Reading((token, _reduced(values, reductions)), doubt)
                except Refusal as refusal:
                    refusals.append(refusal)
                    continue
                old = readings.get(after)
                readings[after] = _better(old, new, self._code) if old else new
        if not readings:
            unexpected = UnexpectedToken(token, set())  # type: ignore[no-untyped-call]
            raise refusals[0] if refusals else unexpected
        if len(readings) > _MOST_READINGS:
            token.refuse("there are too many ways to group the text up to here; add parentheses")
        self._readings = readings
        if not is_end:
            return None
        ((values, doubt),) = readings.values()
        if doubt:
            raise doubt
        assert values
        return values[1][0]

    def _pushed(self, stack: _Stack, symbol: str) -> _Stack:
        if symbol not in stack.above:
            stack.above[symbol] = _Stack(self._table.state(stack.state.moves[symbol]), stack)
        return stack.above[symbol]

    def _ways(self, start: _Stack, terminal: str) -> list[tuple[_Stack, list[_Production]]]:
        """Each stack that taking a terminal can lead to, with the reductions on the way."""
        ways, useful = [], set()
        tried: list[tuple[_Stack, _Chain]] = [(start, None)]
        for stack, path in tried:
            if terminal in stack.refused:
                continue
            if terminal in stack.state.moves:
                steps = [*_links(path)][::-1]
                ways.append((self._pushed(stack, terminal), [it for _, it in steps]))
                useful |= {stack, *(it for it, _ in steps)}
                if terminal not in self._table.contested:
                    continue
            for production in stack.state.finished:
                below = stack
                for _ in production.symbols:
                    below = below.below
                after = self._pushed(below, production.name)
                tried.append((after, ((stack, production), path)))
        for stack, _ in tried:
            if stack not in useful:  # Or each `;` of a long sequence would unwind all of it.
                stack.refused.add(terminal)
        return ways


def _links(chain: _Chain) -> Iterator[Any]:
    while chain:
        head, chain = chain
        yield head


def _reduced(values: Any, reductions: Sequence[_Production]) -> Any:
    for production in reductions:
        parts: list[Any] = []
        for _ in production.symbols:
            value, values = values
            parts[:0] = value if type(value) is list else [value]
        if production.action:
            values = production.action(parts), values
        else:  # A list is a repetition, whose parts belong to the production around it.
            values = parts[0] if len(parts) == 1 else parts, values
    return values


def _better(first: _Reading, second: _Reading, code: str) -> _Reading:
    """Of two readings that will go on alike, the one whose print is nearer to the text."""
    one: Any = first.values
    other: Any = second.values
    pairs = []
    while one is not other:
        if type(one[0]) is tuple and one[0][0] != other[0][0]:
            pairs.append((one[0], other[0]))
        one, other = one[1], other[1]
    if not pairs:
        return first if first.doubt else second
    near, far = (_distance(pieces, code) for pieces in zip(*pairs, strict=True))
    if near != far:
        return first if near < far else second
    a, b = pairs[-1]
    message = (
        f"this is ambiguous without parentheses: it may be {_outline(a[0])} or {_outline(b[0])}"
    )
    return _Reading(first.values, Refusal(min(a[1], b[1]), message))


def _distance(pieces: Sequence[tuple[object, int]], code: str) -> tuple[bool, int]:
    """Whether some terms print otherwise than they were written, and with how many parentheses."""
    texts = [(show(term), start) for term, start in pieces]
    differs = any(code.find(text, start, start + len(text) + 1) < 0 for text, start in texts)
    return differs, sum(text.count("(") for text, _ in texts)


def _outline(term: Any) -> str:
    parts = ", ".join(f"`{brief(it, 30)}`" for it in getattr(term, "_parts", tuple)())
    return f"{type(term).__name__}({parts})"
