"""Turns forms into the productions of a Lark grammar.

Each group of sorts gets a ladder: a nonterminal for each level of binding, which also takes all
that binds more tightly. Two constructors are in one group if they can stand in one field.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Final

from denote.core.base.errors import DefinitionError
from denote.core.reading.dialect import Dialect
from denote.core.reading.forms import Form
from denote.core.reading.grammar.actions import ACTIONS, builder
from denote.core.reading.grammar.families import Families
from denote.core.reading.tokens import NAME, NUMBER
from denote.core.syntax.constructors import Field
from denote.core.syntax.fixity import Template
from denote.core.syntax.memory import Memory
from denote.core.syntax.printing import ATOM, LOOSEST, PREFIX
from denote.core.syntax.terms import Node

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
        self.families = Families(forms)
        self._group_of: dict[type, int] = {}
        self.actions = dict(ACTIONS)
        self.names: dict[str, str] = {}
        self.operators: set[str] = set()
        self.firsts: list[set[str]] = [{"("} for _ in groups]
        self._left_corners: list[tuple[int, int]] = []
        self._ladders = [self._ladder(index) for index in range(len(groups))]
        self._sides = {name: side for form in forms for name, side in self._productions(form)}
        for _ in groups:
            for outer, inner in self._left_corners:
                self.firsts[outer] |= self.firsts[inner]
        pairs = (pair for form in forms for pair in pairwise([*form._symbols(), ""]))
        self.separates_by_semicolon = not any(a == ";" and isinstance(b, str) for a, b in pairs)
        self.starts = [f"term{index}" for index in range(len(groups))]
        self._wholes = [self._rung(index, LOOSEST) for index in range(len(groups))]
        self._frame = [f"?term{index}: {whole}" for index, whole in enumerate(self._wholes)]
        if together:
            self.starts.append("program")
            self._frame.append(f"?program: {' | '.join(self._wholes)}")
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
            lines.append(_MAPS.format(values=" | ".join(self._wholes)))
        terms = " ".join(f"TERM{index}" for index in range(len(self.groups)))
        shared = " ".join(dict.fromkeys(self.families.terminals.values()))
        return "\n".join([*lines, f"%declare NUMBER NAME MAP {terms} {shared}"])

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
        if sort not in self._group_of:
            holders = (
                index
                for index, group in enumerate(self.groups)
                if any(issubclass(it, sort) or issubclass(sort, it) for it in group)
            )
            self._group_of[sort] = next(holders, 0)
        return self._group_of[sort]

    def _ladder(self, group: int) -> dict[int, list[str]]:
        own = [form for form in self._forms if self.group_of(form._sort) == group]
        firsts: dict[int, Form] = {}
        for second in (form for form in own if form._template.nests):
            first = firsts.setdefault(second._template.level, second)
            if first._template.nests != second._template.nests:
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
        if (family := self.families.of.get(form, [form]))[0] is not form:
            return
        action = self.families.action(family, lambda it: builder(it, self._dialect))
        ways = [(ATOM if template.greedy else template.level, side)]
        if template.is_bare and side == ["integer"]:  # So that `f -1` can be a subtraction.
            ways = [(ATOM, ["natural"]), (PREFIX, ["negative"])]
        for level, written in ways:
            name = f"form{len(self.names)}"
            self.names[name] = form._name
            self.actions[name] = action
            self._ladders[group][level].append(name)
            yield name, " ".join(written)

    def _note_start(self, group: int, symbols: Sequence[str | tuple[Field, int]]) -> None:
        if (inner := self._group_at(symbols[0])) is None:
            self.firsts[group] |= _kinds(symbols[0])
            return
        self._left_corners.append((group, inner))
        if len(symbols) > 1:
            self.operators |= _kinds(symbols[1]) if self._group_at(symbols[1]) is None else {"("}

    def _symbol(self, form: Form, symbols: Sequence[str | tuple[Field, int]], index: int) -> str:
        if isinstance(symbol := symbols[index], str):
            return self.families.terminals.get(symbol) or _quoted(symbol)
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
        is_juxtaposed = sum(self._group_at(it) is not None for it in beside) > 1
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
