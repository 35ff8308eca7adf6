"""Chooses the language for a text, and sets it up as the options say."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, Final, TypeVar

from denote import DenoteError, Language, Memory, ParseError, arith
from denote.arith.dialect import parse_rules
from denote.arith.small_step import VARIANTS
from denote.cli import options
from denote.cli.files import read_file
from denote.cli.options import LanguageName, StrategyName
from denote.core.reading.parsing import NUMBER, WORD
from denote.core.reading.source import Source

R = TypeVar("R")
AnyLanguage = Language[Any, Any, Any]
ARITH, SIMPL = LanguageName.ARITH, LanguageName.SIMPL

_ENDINGS: Final = {".f": ARITH, ".arith": ARITH, ".simpl": SIMPL, ".imp": SIMPL}
_ARITH_WORDS: Final = {"succ", "pred", "iszero"}
_IN_BOTH: Final = {WORD, NUMBER, "(", ")", ";", "true", "false", "if", "then", "else"}


@dataclass
class Setup:
    """The options that say which language to use, and under which rules."""

    lang: options.Lang = None
    memory_text: options.Memory = None
    strategy: options.Strategy = None
    variants: options.Variant = None
    rule_files: options.RuleFiles = None
    without: options.Without = None
    _made: dict[LanguageName, AnyLanguage] = field(default_factory=dict)

    def told(self, file: str = "") -> LanguageName | None:
        """The language, if the options or a file's ending settle it."""
        for_simpl = self.strategy is not None or self.memory_text is not None
        ending = _ENDINGS.get(PurePath(file).suffix.lower())
        return self.lang or ending or (SIMPL if for_simpl else None)

    def language(self, name: LanguageName | None = None) -> AnyLanguage:
        """That language, or the one that the options name, under the options' rules."""
        name = name or self.told() or ARITH
        if name not in self._made:
            self._made[name] = self._arith() if name is ARITH else self._simpl()
        return self._made[name]

    def memory(self) -> Memory | None:
        if self.memory_text is None:
            return None
        from denote.simpl.dialect import read_memory

        return read_memory(Source(self.memory_text, "--memory"))

    def _arith(self) -> AnyLanguage:
        if self.strategy is not None or self.memory_text is not None:
            option = "--strategy" if self.strategy else "--memory"
            raise DenoteError(f"{option} is for SIMPL, and the language here is arith")
        language = arith.language()
        for variant in self.variants or ():
            language = language.with_rules(VARIANTS[variant.value])
        for path in self.rule_files or ():
            language = language.with_rules(parse_rules(read_file(path)))
        return language.with_rules(without=self.without) if self.without else language

    def _simpl(self) -> AnyLanguage:
        if self.rule_files:
            raise DenoteError("rule files are for arith alone, so SIMPL takes no --rules")
        if self.variants:
            raise DenoteError("the variants are arith's, so SIMPL takes no --variant")
        return _plain(SIMPL, self.strategy, self.without)

    def read(self, source: Source, by: Callable[[AnyLanguage], R]) -> tuple[AnyLanguage, R]:
        """The language of a source, and what `by` reads from the source in that language."""
        if name := self.told(source.name):
            return self.language(name), by(self.language(name))
        try:
            name, result = ARITH, by(_plain(ARITH))
        except ParseError as arith_error:
            if _is_meant_as_arith(source):
                raise
            try:
                name, result = SIMPL, by(_plain(SIMPL))
            except ParseError as simpl_error:
                raise max(arith_error, simpl_error, key=lambda error: error._reached) from None
        return self.language(name), result


def _plain(
    name: LanguageName, strategy: StrategyName | None = None, without: list[str] | None = None
) -> AnyLanguage:
    if name is ARITH:
        return arith.language()
    from denote import simpl  # Not at the top, so that arith starts sooner.

    chosen: Any = (strategy or StrategyName.VALUE).value
    return simpl.language(chosen, without=without or ())


def _is_meant_as_arith(source: Source) -> bool:
    """Whether the text is arith with a typo, which must not pass as a stuck SIMPL program."""
    from denote.simpl.grammar import GRAMMAR

    used, bound, only_shared, previous = set(), set(), True, None
    for token in GRAMMAR.tokens(source):
        only_shared = only_shared and token.type in _IN_BOTH
        if token.type == WORD and token.text.lower() in _ARITH_WORDS:
            used.add(token.text)
        if previous and previous.type in ("let", "fun"):
            bound.add(token.text)
        if previous and token.type == ":=":
            bound.add(previous.text)
        previous = token
    return only_shared or bool(used - bound)
