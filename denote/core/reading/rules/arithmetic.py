"""Reads a side condition that computes with numbers or truth values, such as `n = n1 + n2`."""

import re
from typing import Final

from denote.core.inference.judgments import Condition
from denote.core.reading.rules.mathematics import (
    BINARY,
    ExpressionReader,
    Parsed,
    is_arithmetic,
    operated,
    scalar,
)
from denote.core.reading.rules.vocabulary import Vocabulary
from denote.core.reading.source import Source
from denote.core.reading.tokens import NAME_PATTERN
from denote.core.symbolic.computations import Computation, Guarded, applied, part_of
from denote.core.symbolic.unknowns import PRIMITIVES, Symbolic, is_constant
from denote.core.syntax.operations import Operation
from denote.core.syntax.patterns import Meta

_WORDS: Final = {"+": "add", "-": "subtract", "*": "multiply", "//": "divide", "%": "remainder"}


def arithmetic_condition(source: Source, vocabulary: Vocabulary) -> Condition:
    """`n = n1 + n2` gives `n` a value. Any other, such as `n1 < n2`, must be true."""
    whole = ExpressionReader(source, vocabulary).whole()
    if not is_arithmetic(whole):
        raise source.error_here("expected a judgment or a side condition")
    if whole.head != "==":
        return _Operands(vocabulary).condition(True, whole, source)
    sign = whole.text
    sides = list(zip(whole.parts, (source.before(sign.start), source.after(sign.end)), strict=True))
    for (result, _), (value, text) in sides, sides[::-1]:
        meta = vocabulary.metavariable(str(result.text)) if result.head == "word" else None
        if meta and meta.sort in PRIMITIVES and is_arithmetic(value):
            return _Operands(vocabulary).condition(meta, value, text)
    if not any(map(is_arithmetic, whole.parts)):
        raise source.error_here("expected a judgment or a side condition")
    return _Operands(vocabulary).condition(True, whole, source)


def may_be_negative(value: Symbolic, naturals: set[Symbolic]) -> bool:
    if value.operator == "variable" or is_constant(value):
        return value not in naturals and not is_constant(value)  # A numeral has no sign.
    below = [may_be_negative(it, naturals) for it in value.parts]
    unless = {"abs": False, "max": all(below), "-": True, "neg": True}
    return unless.get(value.operator, any(below))


class _Operands:
    """The metavariables of one expression, which become the arguments of an operation."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._metas, self._naturals = vocabulary, list[Meta](), set[Symbolic]()
        self._choice: tuple[Meta, str] | None = None

    def condition(self, result: Meta | bool, value: Parsed, text: Source) -> Condition:
        sort = result.sort if isinstance(result, Meta) else bool
        cases = [*self._cases(value, sort)]
        if isinstance(result, Meta) and self._vocabulary.is_natural(result):
            cases = [self._unless_negative(it) for it in cases]
        if not self._metas:
            raise text.error_here("this side condition has no metavariable")
        notation = re.sub(NAME_PATTERN, self._placeholder, " ".join(str(text).split()))
        is_partial = any(it.tests[bool(self._choice) :] or _divides(it.result) for it in cases)
        function = Computation(_name(cases[0].result), len(self._metas), tuple(cases))
        needs = f"`{notation}` to be defined" * is_partial
        return Condition(
            result, Operation(function, sort, notation, needs, False).call((*self._metas,))
        )

    def _cases(self, value: Parsed, sort: type) -> list[Guarded]:
        """One for each sign that the metavariable for an operator stands for, if there is one."""
        first = scalar(value, self._leaf, sort)
        if not self._choice:
            return [Guarded((), first)]
        meta, cases = self._choice[0], []
        for sign in map(str, self._vocabulary.choices_of(meta)):
            self._choice = meta, sign
            is_it = applied("==", bool, part_of(self._metas.index(meta), str), sign)
            cases.append(Guarded((is_it,), scalar(value, self._leaf, sort)))
        return cases

    def _unless_negative(self, case: Guarded) -> Guarded:
        assert isinstance(case.result, Symbolic)
        is_natural = applied(">=", bool, case.result, 0)
        is_safe = not may_be_negative(case.result, self._naturals)
        return case if is_safe else case._replace(tests=(*case.tests, is_natural))

    def _leaf(self, leaf: Parsed, _wanted: type) -> Symbolic:
        text = leaf.text
        meta = self._vocabulary.metavariable(str(text)) if leaf.head in ("word", "op") else None
        if meta is None or meta.sort not in PRIMITIVES:
            raise text.error_here(
                f"`{str(text)[:40]}` stands for no number or truth value", text.start
            )
        self._metas += [meta] * (meta not in self._metas)
        if leaf.head == "word":
            found = part_of(self._metas.index(meta), meta.sort)
            self._naturals |= {found} if self._vocabulary.is_natural(meta) else set()
            return found
        self._choice = self._choice or (meta, str(self._vocabulary.choices_of(meta)[0]))
        if self._choice[0] != meta:
            raise text.error_here("a side condition may have only one metavariable for an operator")
        if (sign := self._choice[1]) not in BINARY:
            raise text.error_here(f"`{text}` may be `{sign}`, which is no known operator", text.end)
        return operated(BINARY[sign], leaf.parts, self._leaf)

    def _placeholder(self, word: re.Match[str]) -> str:
        meta = self._vocabulary.metavariable(word[0])
        return f"{{{self._metas.index(meta)}}}" if meta in self._metas else word[0]


def _divides(value: object) -> bool:
    parts = value.parts if isinstance(value, Symbolic) else ()
    return getattr(value, "operator", "") in ("//", "%") or any(map(_divides, parts))


def _name(value: object) -> str:
    """A word for the outermost operator, which names the operation in a Coq file."""
    sign = getattr(value, "operator", "")
    return _WORDS.get(sign, sign if sign.isalpha() else "compare")
