"""Turns forms into the productions of a Lark grammar.

Each group of sorts gets a ladder: a nonterminal for each level of binding, which also takes all
that binds more tightly. Two constructors are in one group if they can stand in one field.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any, Final

from denote.core.base import limits
from denote.core.base.errors import DefinitionError, DenoteError
from denote.core.base.integers import from_digits
from denote.core.reading.dialect import Dialect
from denote.core.reading.forms import Form
from denote.core.reading.tokens import NAME, NUMBER, Refusal, Token
from denote.core.syntax.constructors import Field
from denote.core.syntax.fixity import Template
from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import ATOM, LOOSEST, PREFIX, quoted
from denote.core.syntax.terms import Node

Action = Callable[[list[Any]], object]
"""From tokens and pieces to a piece, which is a term or a number with the offset of its start."""

_NUMBERS: Final = """
?integer: natural | negative
natural: NUMBER
negative.2: "-" NUMBER
"""


_MAPS: Final = """
map: "{{" (entry ("," entry)*)? "}}" | "∅" | MAP
entry: NAME ("->" | ":" | "↦") ({values})
"""
MAP_SYMBOLS: Final = frozenset({"{", "}", ",", "∅", "->", ":", "↦"})


class Misplaced(Refusal):
    """A term of the wrong sort."""


class Productions:
    """If the groups are not `together`, none but its own start symbol leads to a group.

    A grammar that `forks` is for a parser that tries each reading, and so may have conflicts.
    If `by_precedence`, two groups that can start each other need the printer's parentheses.
    """

    def __init__(
        self,
        forms: Sequence[Form],
        groups: Sequence[Sequence[type]],
        dialect: Dialect,
        *,
        together: bool,
        forks: bool = False,
        by_precedence: bool = False,
    ) -> None:
        self.forks, self._by_precedence, self._forms = forks, by_precedence, forms
        self.groups, self._dialect, self._is_lenient = groups, dialect, together
        self.actions: dict[str, Action] = dict(_ACTIONS)
        self.names: dict[str, str] = {}
        self.operators: set[str] = set()
        self.firsts: list[set[str]] = [{"("} for _ in groups]
        self._left_corners: list[tuple[int, int]] = []
        self._ladders = [self._ladder(forms, index) for index in range(len(groups))]
        self._sides = {name: side for form in forms for name, side in self._productions(form)}
        for _ in groups:
            for outer, inner in self._left_corners:
                self.firsts[outer] |= self.firsts[inner]
        pairs = (pair for form in forms for pair in pairwise([*form._symbols(), ""]))
        self.separates_by_semicolon = not any(a == ";" and isinstance(b, str) for a, b in pairs)
        self.starts = [f"term{index}" for index in range(len(groups))]
        self._frame = [
            f"?{start}: level{index}_{LOOSEST}" for index, start in enumerate(self.starts)
        ]
        if together:
            self.starts.append("program")
            self._frame.append(
                f"?program: {' | '.join(f'level{i}_{LOOSEST}' for i in range(len(groups)))}"
            )
            if not any('";"' in side for side in self._sides.values()):
                self.starts.append("programs")
                self._frame.append('programs: (program? ";")* program?')

    @property
    def text(self) -> str:
        lines = [*self._frame, _NUMBERS, *map(": ".join, self._sides.items())]
        for group, ladder in enumerate(self._ladders):
            for level, choices in ladder.items():
                tighter = [self._rung(group, level + 1)] if level < ATOM else []
                lines.append(f"?{self._rung(group, level)}: {' | '.join([*tighter, *choices])}")
        if any("map" in side.split() for side in self._sides.values()):
            values = " | ".join(f"level{index}_{LOOSEST}" for index in range(len(self.groups)))
            lines.append(_MAPS.format(values=values))
        terms = " ".join(f"TERM{index}" for index in range(len(self.groups)))
        return "\n".join([*lines, f"%declare NUMBER NAME MAP {terms}"])

    @property
    def contested(self) -> set[str]:
        """The kinds of tokens that follow a field, other than as an operator within one group."""
        kinds: set[str] = set()
        for form in self._forms:
            for index, (before, symbol) in enumerate(pairwise(form._symbols())):
                is_operator = not index and self._group_at(before) == self.group_of(form._sort)
                if not (isinstance(before, str) or is_operator) and self._group_at(symbol) is None:
                    kinds |= _kinds(symbol)
        return kinds

    def _group_at(self, symbol: str | tuple[Field, int]) -> int | None:
        if isinstance(symbol, str) or not issubclass(symbol[0].sort, Node):
            return None
        return self.group_of(symbol[0].sort)

    def _may_start(self, inner: int, outer: int) -> bool:
        """Whether a term of one group may start one of another, as the guard in `b ? 1 : 2`."""
        forms = (form for form in self._forms if self.group_of(form._sort) == outer)
        return any(self._group_at(next(form._symbols())) == inner for form in forms)

    def group_of(self, sort: type) -> int:
        """The group for a term or a metavariable of some sort."""
        for index, group in enumerate(self.groups):
            if any(issubclass(cls, sort) or issubclass(sort, cls) for cls in group):
                return index
        return 0

    def _ladder(self, forms: Sequence[Form], group: int) -> dict[int, list[str]]:
        own = [form for form in forms if self.group_of(form._sort) == group]
        for first, second in combinations([form for form in own if form._template.nests], 2):
            one, other = first._template, second._template
            if one.level == other.level and one.nests != other.nests:
                raise DefinitionError(
                    f"{first._name} and {second._name} have one precedence, "
                    "but nest to different sides"
                )
        levels = sorted({LOOSEST, PREFIX, ATOM, *(form._template.level for form in own)})
        atoms = [f'"(" level{group}_{LOOSEST} ")" -> enclosed', f"TERM{group} -> whole"]
        return {level: atoms if level == ATOM else [] for level in levels}

    def _rung(self, group: int, least: int) -> str:
        return f"level{group}_{next(level for level in self._ladders[group] if level >= least)}"

    def _productions(self, form: Form) -> Iterator[tuple[str, str]]:
        template, group, symbols = form._template, self.group_of(form._sort), list(form._symbols())
        side = [self._symbol(form, symbols, index) for index in range(len(symbols))]
        self._note_start(group, symbols)
        ways = [(ATOM if template.greedy else template.level, side)]
        if template.is_bare and side == ["integer"]:  # So that `f -1` can be a subtraction.
            ways = [(ATOM, ["natural"]), (PREFIX, ["negative"])]
        for level, written in ways:
            name = f"form{len(self.names)}"
            self.names[name] = form._name
            self.actions[name] = _builder(form, symbols, self._dialect)
            self._ladders[group][level].append(name)
            yield name, " ".join(written)

    def _note_start(self, group: int, symbols: Sequence[str | tuple[Field, int]]) -> None:
        first = symbols[0]
        if isinstance(first, str) or not issubclass(first[0].sort, Node):
            self.firsts[group] |= _kinds(first)
            return
        self._left_corners.append((group, self.group_of(first[0].sort)))
        for second in symbols[1:2]:
            is_juxtaposed = not isinstance(second, str) and issubclass(second[0].sort, Node)
            self.operators |= {"("} if is_juxtaposed else _kinds(second)

    def _symbol(self, form: Form, symbols: Sequence[str | tuple[Field, int]], index: int) -> str:
        if isinstance(symbol := symbols[index], str):
            return _quoted(symbol)
        field, level = symbol
        if not issubclass(field.sort, Node):
            if field.sort is bool or (field.choices and field.sort is str):
                return f"({' | '.join(map(_quoted, sorted(_kinds(symbol))))})"
            if issubclass(field.sort, Memory):
                return "map"
            if field.sort in (int, str):
                return "integer" if field.sort is int else "NAME"
            raise DefinitionError(
                f"there is no way to read the {field.name} of {form._name} from text"
            )
        group, beside = self.group_of(field.sort), symbols[max(index - 1, 0) : index + 2]
        is_juxtaposed = (
            sum(not isinstance(s, str) and issubclass(s[0].sort, Node) for s in beside) > 1
        )
        own = self.group_of(form._sort)
        if self._by_precedence and group != own and self._may_start(own, group):
            if level and not is_juxtaposed:
                return self._rung(group, min(level, form._template.level + 1))
        elif self._is_lenient and group != own and not is_juxtaposed:
            return self._rung(group, LOOSEST)  # A term of another sort cannot be cut short wrongly.
        return self._rung(
            group, _least(form._template, level, is_first=not index, is_juxtaposed=is_juxtaposed)
        )


def _least(template: Template, level: int, *, is_first: bool, is_juxtaposed: bool) -> int:
    """The printer puts more parentheses round an operand than the reader needs."""
    takes_suffix = is_first and template.level == ATOM
    is_argument = not is_first and template.is_juxtaposition and is_juxtaposed
    if level < ATOM or takes_suffix or is_argument:
        return level
    return LOOSEST + 1 if template.level == LOOSEST else PREFIX


def _kinds(symbol: str | tuple[Field, int]) -> set[str]:
    """The kinds of tokens that a keyword or a plain field can start with."""
    if isinstance(symbol, str):
        return {symbol}
    field = symbol[0]
    if field.sort is str:
        return set(map(str, field.choices)) or {NAME}
    if issubclass(field.sort, Memory):
        return {"{", "∅"}
    return {"true", "false"} if field.sort is bool else {NUMBER}


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _plain(field: Field, token: Token) -> object:
    if token._value is not None:  # A metavariable or a call, in a rule.
        return token._value
    if field.sort is bool:
        return token.kind == "true"
    return token.kind if field.choices else token.text


def _builder(form: Form, symbols: Sequence[str | tuple[Field, int]], dialect: Dialect) -> Action:
    places = {it[0].name: index for index, it in enumerate(symbols) if not isinstance(it, str)}
    sources, build = [(places[field.name], field) for field in form._fields], form._build
    maps = [index for index, field in enumerate(form._fields) if issubclass(field.sort, Memory)]

    def action(parts: list[Any]) -> object:
        first = parts[0]
        start = first[1] if type(first) is tuple else first._start
        values = [it[0] if type(it := parts[i]) is tuple else _plain(f, it) for i, f in sources]
        for index in maps:
            values[index] = sources[index][1].sort(it) if type(it := values[index]) is dict else it
        try:
            if not isinstance(build, type):
                for (_, field), value in zip(sources, values, strict=True):
                    field.check(build, value)
            return build(*values), start
        except DenoteError as error:
            message = str(error)
        for (index, field), value in zip(sources, values, strict=True):
            if isinstance(value, Node) and not isinstance(value, field.sort):
                within = form._build._make(*values) if isinstance(build, type) else None
                wanted = (
                    getattr(field.sort, "_description", "")
                    or f"a term of sort {field.sort.__name__}"
                )
                usual = (
                    f"{form._name} needs {wanted} where it found {quoted(value)}; "
                    "are parentheses missing?"
                )
                raise Misplaced(
                    parts[index][1], dialect.misplaced(value, field.sort, within) or usual
                )
        raise Refusal(start, message)

    return action


def integer(token: Token) -> Any:
    """The value of a number."""
    if token._value is not None:
        return token._value
    if len(token.text) > limits.INTEGER_DIGITS:
        token.refuse(f"this numeral is too large: the limit is {limits.INTEGER_DIGITS:,} digits")
    return from_digits(token.text)


def _negative(parts: list[Any]) -> object:
    if not isinstance(number := integer(parts[1]), int):
        parts[0].refuse(f"`-{number}` is no numeral; compute it in a side condition")
    return -number, parts[0]._start


_ACTIONS: Final[dict[str, Action]] = {
    "programs": lambda parts: ([part[0] for part in parts if type(part) is tuple], 0),
    "enclosed": lambda parts: (parts[1][0], parts[0]._start),
    "whole": lambda parts: (parts[0]._value, parts[0]._start),
    "natural": lambda parts: (integer(parts[0]), parts[0]._start),
    "negative": _negative,
    "entry": lambda parts: (parts[0].text, parts[2][0]),
    "map": lambda parts: (
        parts[0]._value or dict(it for it in parts if type(it) is tuple),
        parts[0]._start,
    ),
}
