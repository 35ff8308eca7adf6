"""Reads the grammar lines that make no constructors: categories, and evaluation contexts."""

import re
from collections.abc import Iterator, Sequence
from copy import copy
from functools import partial
from typing import Any, Final

from denote.core.base.errors import Mistakes
from denote.core.base.graphs import reachable
from denote.core.files.grammar.constructors import Grammar
from denote.core.files.grammar.lines import HOLE_SIGN, GrammarLine
from denote.core.files.grammar.written_forms import WrittenForm
from denote.core.inference.evaluation_contexts import HOLE, EvaluationContext
from denote.core.reading.phrases import PhraseReader
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.rules.vocabulary import DeclaredWords, Vocabulary
from denote.core.reading.source import Source
from denote.core.reading.term_reader import first_readable
from denote.core.syntax.operations import filled, metas_in
from denote.core.syntax.patterns import Category, Meta, general_form
from denote.core.syntax.terms import Node

_HOLE_WORD: Final = "ħ"  # It stands in for `[]`, which the reader would take for two signs.


class Subsets:
    """Making it gives each of the grammar's categories its forms."""

    def __init__(self, grammar: Grammar, phrases: PhraseReader) -> None:
        self._grammar, self._phrases, mistakes = grammar, phrases, Mistakes()
        self._patterns = self._reader()
        self._frames: dict[GrammarLine, list[tuple[Node, GrammarLine | None]]] = {}
        forms: dict[GrammarLine, list[object]] = {}
        for line in grammar.lines.distinct:
            for form in line.forms:
                with mistakes:
                    if line.is_context and not HOLE_SIGN.fullmatch(str(form.source)):
                        self._frames.setdefault(line, []).append(self._frame(form))
                    elif not line.is_context and (category := grammar.metas[line.stem].category):
                        forms.setdefault(line, []).extend(self._members(form, category))
        mistakes.report()
        self.added = {line: forms[line] for line in forms if line.inherited}
        """The forms that the files add to categories from Python."""
        for line, category in grammar.categories.items():
            Category.__init__(category, category.sort, line.stem, line.description, forms[line])
        self.contexts = [it for line in self._frames for it in self._contexts(line)]

    def _reader(self, *more: Meta) -> PatternReader:
        declared = DeclaredWords((*self._grammar.metas.values(), *more))
        return PatternReader(self._phrases, Vocabulary((), declared))

    def _members(self, form: WrittenForm, category: Category[Any]) -> Iterator[object]:
        found = self._patterns.pattern(_unquoted(form.source), is_built=False)
        if isinstance(found, Meta) and found.category is category:
            raise form.source.error_here(f"`{form.source}` cannot be a form of itself")
        if isinstance(found, Meta) and not found.category:
            whole = self._phrases.terms.constructors
            yield from (general_form(it) for it in whole if issubclass(it, found.sort))
        elif isinstance(found, Meta | category.sort):
            yield found
        else:
            raise form.source.error_here(f"`{form.source}` is not of the sort of `{category.name}`")

    def _frame(self, form: WrittenForm) -> tuple[Node, GrammarLine | None]:
        """A form with a hole, and the context that it has there, unless that is `[]` itself."""
        lines, source = self._grammar.lines.lines, _unquoted(form.source)
        source.code = HOLE_SIGN.sub(lambda it: _HOLE_WORD.ljust(len(it[0])), source.code)
        inner = [it for it in form.metavariables if it.stem in lines and lines[it.stem].is_context]
        if len(inner) + str(source).count(_HOLE_WORD) != 1 or form.alone:
            raise form.source.error_here(
                "each form of a context is `[]`, or a form of terms with one hole or context in it"
            )
        word = inner[0].stem if inner else _HOLE_WORD
        sorts = dict.fromkeys(
            it.sort for it in self._grammar.metas.values() if issubclass(it.sort, Node)
        )
        found: Node = first_readable(
            partial(self._reader(Meta(word, sort)).pattern, source, is_built=False)
            for sort in sorted(sorts, key=lambda it: len(it.__mro__))
        )
        hole = next(it for it in metas_in(found) if it.name.rstrip("0123456789'") == word)
        frame: Any = filled(found, {hole: Meta(HOLE, hole.sort)})
        return frame, lines[word] if inner else None

    def _contexts(self, line: GrammarLine) -> Iterator[EvaluationContext[Any]]:
        inner = {it for _, it in self._frames[line]}
        if None in inner and len(inner) > 1:
            raise line.place.error_here(
                f"`{line.stem}` has a context in some forms and `[]` inside others; "
                f"write `{line.stem}` in the place of those `[]`, or make them a `frame` line"
            )
        frames = [frame for it in self._below(line) for frame, _ in self._frames[it]]
        for stem in (stem for stem, it in self._grammar.lines.lines.items() if it is line):
            context = EvaluationContext(Node, stem, lambda _: frames, nests=None not in inner)
            context._may_be_empty = len(line.forms) > len(self._frames[line])
            yield context

    def _below(self, line: GrammarLine) -> Sequence[GrammarLine]:
        """A context and those in its forms. Each has holes of its own sort, so they cannot mix."""
        frames = self._frames
        found = reachable(
            [line], lambda each: [it for _, it in frames[each] if it and it in frames]
        )
        sorts = [{type(frame).__base__ for frame, _ in self._frames[it]} for it in found]
        if sum(map(len, sorts)) > len(set().union(*sorts)):
            raise line.place.error_here(
                f"`{line.stem}` holds another context of its own sort; write out that one's forms"
            )
        return found


def _unquoted(source: Source) -> Source:
    """Without the quotes around keywords. It is a copy, whose text ends where the form does."""
    plain = copy(source)
    plain.code = source.code[: source.start] + re.sub(r'["“”]', " ", str(source))
    return plain
