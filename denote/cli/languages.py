"""Chooses the language for a text, and sets it up as the options say."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, Final, TypeVar

from denote import DenoteError, Language, Memory, ParseError, arith, load
from denote.arith.small_step import VARIANTS
from denote.cli import options
from denote.cli.files import read_file
from denote.cli.language_files import load_language, names_a_file
from denote.core.base.arguments import one_of
from denote.core.base.errors import printable, suggestion
from denote.core.reading.source import Source
from denote.shelf import SHELF, is_path

R = TypeVar("R")
AnyLanguage = Language[Any, Any, Any]
ARITH, SIMPL = "arith", "simpl"

_ENDINGS: Final = {".f": ARITH, ".arith": ARITH, ".simpl": SIMPL, ".imp": SIMPL}


@dataclass
class Setup:
    """The options that say which language to use, and under which rules."""

    lang: options.Lang = None
    memory_text: options.Memory = None
    strategy: options.Strategy = None
    variants: options.Variant = None
    rule_files: options.RuleFiles = None
    without: options.Without = None

    def __post_init__(self) -> None:
        self._made: dict[str, AnyLanguage] = {}
        if self.lang and self.lang.lower() in SHELF:
            self.lang = self.lang.lower()
        elif self.lang is not None and not (is_path(self.lang) or names_a_file(self.lang)):
            usual = f"; --lang takes {', '.join(SHELF)}, or a file that ends in .sem or .py"
            hint = suggestion(self.lang, SHELF) or usual
            raise DenoteError(f"there is no language `{printable(self.lang[:80])}`{hint}")
        if self.variants or self.lang not in (None, ARITH, SIMPL):
            self.language()  # A mistake in it is reported once, and not for each input.

    def told(self, file: str = "") -> str | None:
        """The language, if the options or a file's ending settle it."""
        for_simpl = self.strategy is not None or self.memory_text is not None
        ending = _ENDINGS.get(PurePath(file).suffix.lower())
        return self.lang or ending or (SIMPL if for_simpl else None)

    def language(self, name: str | None = None) -> AnyLanguage:
        """That language, or the one that the options name, under the options' rules."""
        name = name or self.told() or ARITH
        if name not in self._made:
            language = self._base(name)
            for path in self.rule_files or ():
                language = language.with_rules(language._definition.read_rules(read_file(path)))
            self._made[name] = (
                language.with_rules(without=self.without) if self.without else language
            )
        return self._made[name]

    def _base(self, name: str) -> AnyLanguage:
        if name in (ARITH, SIMPL):
            language = self._varied(built_in(name, self.strategy))
        elif names_a_file(name):
            language = self._varied(load_language(name))
        else:
            language = load(name, variants=self.variants or ())
        if self.strategy and name != SIMPL:
            language = _under(self.strategy, language)
        if self.memory_text is not None and not language._definition.has_memory:
            raise DenoteError(
                "--memory is for a language with a memory, such as SIMPL, "
                f"and the language here is {language.name}"
            )
        return language

    def _varied(self, language: AnyLanguage) -> AnyLanguage:
        """A language in Python has the variants of arith, if it extends that."""
        for variant in map(str.lower, self.variants or ()):
            if not set(built_in(ARITH)._definition.terms) <= set(language._definition.terms):
                raise DenoteError(
                    f"the variants are arith's, so {language.name} takes no --variant"
                )
            known: dict[Any, Any] = dict(VARIANTS)
            language = language.with_rules(known[one_of(variant, known, "variant")])
        return language

    def memory(self) -> Memory | None:
        if self.memory_text is None:
            return None
        return self.language()._definition.reader.bare_memory(Source(self.memory_text, "--memory"))

    def read(
        self,
        source: Source,
        by: Callable[[AnyLanguage], R],
        programs: Callable[[Source], str] = str,
    ) -> tuple[str, R]:
        """The language of a source, and what `by` reads from the source in that language.

        `programs` gives the parts of the source by which to tell its language.
        """
        if name := self.told(source.name):
            return name, by(self.language(name))
        try:
            return ARITH, by(built_in(ARITH))
        except ParseError as arith_error:
            from denote.simpl.dialect import looks_like

            keywords = built_in(ARITH)._definition.term_reader.lexer.keywords
            if not looks_like(programs(source), keywords):
                raise
            try:
                return SIMPL, by(built_in(SIMPL))
            except ParseError as simpl_error:
                raise max(simpl_error, arith_error, key=lambda error: error._reached) from None


def built_in(name: str, strategy: options.StrategyName | None = None) -> AnyLanguage:
    if name == ARITH:
        return arith.language()
    from denote import simpl  # Not at the top, so that arith starts sooner.

    chosen: Any = (strategy or options.StrategyName.VALUE).value
    return simpl.language(chosen)


def _under(strategy: options.StrategyName, language: AnyLanguage) -> AnyLanguage:
    """The language that its file would define, if it began from SIMPL under this strategy."""
    if all(language._first is not built_in(SIMPL, it)._first for it in options.StrategyName):
        raise DenoteError(
            f"--strategy is for SIMPL and its extensions, and the language here is {language.name}"
        )
    try:
        redone = language._redone_on(built_in(SIMPL, strategy))
    except DenoteError as error:
        raise DenoteError(
            f"{language.name} is written for another strategy than `{strategy.value}`: {error}"
        ) from None
    # It has lost two styles, and a message about that must show why.
    is_cut = redone.name == language.name and redone._first.equations is None
    return redone.extend(f"{redone.name} in any order") if is_cut else redone
