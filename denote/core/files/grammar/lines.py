"""The metavariables and grammar lines of a language's files, and which lines are new sorts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

from denote.core.base import limits
from denote.core.base.errors import Mistakes, listing, suggestion
from denote.core.files.declarations import HEAD, KINDS, RANGE, Sheet
from denote.core.files.grammar.written_forms import (
    WrittenForm,
    alternatives,
    fits,
    normal,
    stem_of,
    words_in,
    written_form,
)
from denote.core.reading.source import Source
from denote.core.syntax.memory import Context, Memory
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node

_SORTS: Final = dict(zip(KINDS, (str, str, int, int, bool, Context, Memory), strict=True))
_ROLES: Final = "value", "error", "type", "context", "frame"
HOLE_SIGN: Final = re.compile(r"\[\s*\]")
_ELLIPSES: Final = "...", "…"


@dataclass(eq=False)
class GrammarLine:
    """All the lines for one metavariable. `inherited` is that of a language written in Python."""

    stem: str
    words: str
    place: Source
    forms: list[WrittenForm] = field(default_factory=list)
    inherited: Meta | None = None
    layer: int = 0
    """The position of the file or variant that first has it."""

    @property
    def role(self) -> str:
        last = self.words.lower().rpartition(" ")[2].removesuffix("s")
        return last if last in _ROLES else ""

    @property
    def is_context(self) -> bool:
        return self.role in ("context", "frame") and any(
            HOLE_SIGN.search(str(it.source)) for it in self.forms
        )

    @property
    def description(self) -> str:
        words = self.words or f"phrase of the kind {self.stem}"
        return f"{'an' if words[0].lower() in 'aeiou' else 'a'} {words}"


class GrammarLines:
    """`plain` has the metavariables that range over no terms, and `kinds` the words for those."""

    def __init__(self, sheets: Sequence[Sheet], inherited: Mapping[str, Meta]) -> None:
        self.plain = {stem: it for stem, it in inherited.items() if not issubclass(it.sort, Node)}
        self.kinds: dict[str, str] = {}
        self.lines: dict[str, GrammarLine] = {}
        for stem, meta in inherited.items():
            if stem not in self.plain:
                self.lines[stem] = GrammarLine(stem, "", sheets[0].source, [], meta)
        self.stems: list[set[str]] = []
        """For each sheet, those that are declared in it or before it."""
        mistakes = Mistakes()
        for sheet in sheets:
            self._read(sheet, mistakes)
        mistakes.report()

    def _read(self, sheet: Sheet, mistakes: Mistakes) -> None:
        heads = []
        for body in sheet.of("range"):
            for found in RANGE.finditer(body.code, body.start, body.end):
                with mistakes:
                    self._range(_stems(body, found), body.part(*found.span("over")))
        for body in sheet.of("grammar"):
            with mistakes:
                heads.append(self._head(body))
        self.stems.append(stems := {*self.plain, *self.lines})
        for line, texts in heads:
            for text in texts:
                with mistakes:
                    line.forms.append(written_form(text, stems))
        for line, texts in heads:
            with mistakes:
                if (
                    not line.words
                    and any(str(it) == "[]" for it in texts)
                    and line.stem[0].isupper()
                ):
                    raise line.place.error_here(
                        f"if this is an evaluation context, write `context {line.stem} ::=`; "
                        f"otherwise say what it is, as in `list {line.stem} ::=`"
                    )
        if sum(len(it.forms) for it in self.distinct) > limits.FORMS:
            raise sheet.source.error_here(f"there are too many forms: the limit is {limits.FORMS}")

    @property
    def distinct(self) -> list[GrammarLine]:
        return list(dict.fromkeys(self.lines.values()))

    def _range(self, stems: Sequence[Source], over: Source) -> None:
        kind, choices = str(over).lower(), tuple[str, ...]()
        if kind.startswith("{"):
            choices = tuple(
                dict.fromkeys(it.strip().strip('"') for it in str(over)[1:-1].split(","))
            )
            if not all(choices) or any(re.search(r"\s", it) for it in choices):
                raise over.error_here("expected signs or words with commas between, as in `{+, -}`")
        elif kind not in KINDS:
            hint = (
                suggestion(kind, KINDS)
                or f"; it may range over {listing(f'`{it}`' for it in KINDS)}"
            )
            raise over.error_here(f"a metavariable cannot range over `{kind[:40]}`{hint}")
        for word in stems:
            meta = Meta(stem := normal(str(word)), _SORTS.get(kind, str), None, choices)
            known = self.plain.setdefault(stem, meta)
            if (
                stem in self.lines
                or known.sort is not meta.sort
                or self.kinds.setdefault(stem, kind) != kind
            ):
                raise word.error_here(f"`{word}` is declared already, as another metavariable")

    def _head(self, body: Source) -> tuple[GrammarLine, list[Source]]:
        head = body.match(HEAD)
        assert head
        stems, texts = _stems(body, head), alternatives(body.after(head.end()))
        first, adds = normal(str(stems[0])), str(texts[0]) in _ELLIPSES
        if adds != (first in self.lines):
            hint = suggestion(first, self.lines)
            problem = f"there is no line for `{first}` to add to{hint}"
            raise stems[0].error_here(
                problem
                if adds
                else f"`{first}` has a line already; add to it with `{first} ::= ... | FORM`"
            )
        line = self.lines.get(first) or GrammarLine(
            first, " ".join(head["words"].split()), stems[0], layer=len(self.stems)
        )
        for word in stems:
            if (
                normal(str(word)) in self.plain
                or self.lines.setdefault(normal(str(word)), line) is not line
            ):
                raise word.error_here(f"`{word}` is declared already, as another metavariable")
        return line, texts[adds:]


def _stems(body: Source, found: re.Match[str]) -> list[Source]:
    words = [*words_in(body.part(*found.span("stems")))]
    for word in words:
        if stem_of(str(word)) != normal(str(word)):
            raise word.error_here(
                f"declare `{stem_of(str(word))}`; digits and primes may then follow it"
            )
    return words


def _spelling(form: WrittenForm) -> list[str]:
    return [it.stem or it.text for it in form.pieces]


class Sorting:
    """Which lines are sorts, each with the forms that it makes. Any other names a subset."""

    def __init__(self, grammar: GrammarLines) -> None:
        self._grammar, lines = grammar, [it for it in grammar.distinct if not it.is_context]
        self.makes: dict[GrammarLine, list[WrittenForm]] = {}
        self.wider: dict[GrammarLine, GrammarLine] = {}
        """For a sort that another includes, that other."""
        self._absorbed: dict[GrammarLine, GrammarLine] = {}
        included = {self._included(form) for it in lines for form in it.forms}
        for line in sorted(lines, key=lambda it: (it in included, -len(it.forms))):
            is_subset = (
                line.inherited.category if line.inherited else line.role in ("value", "error")
            )
            is_new = (
                line.inherited or line in self.wider or not all(map(self._is_restated, line.forms))
            )
            if is_new and not is_subset and line not in self._absorbed:
                self.makes[line] = []
                self._take(line, line)
        if not self.makes and lines:  # There are only values.
            self.makes[lines[0]] = []
            self._take(lines[0], lines[0])

    def _included(self, form: WrittenForm) -> GrammarLine | None:
        return self._grammar.lines.get(form.alone)

    def _shape(self, form: WrittenForm) -> tuple[object, ...]:
        def of_stem(stem: str) -> object:
            meta = self._grammar.plain.get(stem)
            return (
                Node
                if meta is None
                else frozenset(meta.choices)
                or (stem if meta.sort is str and form.alone else meta.sort)
            )

        return form.shape(of_stem)

    def _maker(self, form: WrittenForm, among: Sequence[GrammarLine]) -> GrammarLine | None:
        shape = self._shape(form)
        return next(
            (it for it in among if any(fits(shape, self._shape(f)) for f in self.makes[it])), None
        )

    def _is_restated(self, form: WrittenForm) -> bool:
        if line := self._included(form):
            return line.role in ("value", "error") or line in self._absorbed
        return bool(self._maker(form, [*self.makes]))

    def _take(self, sort: GrammarLine, line: GrammarLine) -> None:
        for form in (it for it in line.forms if not self._included(it)):
            if line is sort and _spelling(form) in map(_spelling, self.makes[sort]):
                raise form.source.error_here(f"`{sort.stem}` has the form `{form.source}` twice")
            if line is sort or not self._maker(form, [sort]):
                self.makes[sort].append(form)
        for form in line.forms:
            if (inner := self._included(form)) is None or inner in self._absorbed:
                continue
            if (
                inner is sort
                or inner in self.wider
                or inner.is_context
                or inner in self._above(sort)
            ):
                raise form.source.error_here(
                    f"`{sort.stem}` cannot include `{form.source}`, "
                    "which is a part of another line, or holds it"
                )
            is_shared = any(
                not self._included(it) and self._maker(it, [sort]) for it in inner.forms
            )
            if inner.inherited:
                raise form.source.error_here(
                    f"`{sort.stem}` cannot include `{form.source}`, which is defined in Python"
                )
            if is_shared or inner.role in ("value", "error"):
                self._absorbed[inner] = sort
                self._take(sort, inner)
            else:
                self.wider[inner] = sort

    def _above(self, line: GrammarLine) -> Iterator[GrammarLine]:
        while line in self.wider:
            yield (line := self.wider[line])

    def homes(self, line: GrammarLine, outer: tuple[GrammarLine, ...] = ()) -> set[GrammarLine]:
        """The sorts that the forms of a line are of, as far as their shapes tell."""
        if line in self.makes or line in self._absorbed:
            return {self._absorbed.get(line, line)}
        inner = (it for it in map(self._included, line.forms) if it and it not in outer)
        found = {home for it in inner for home in self.homes(it, (*outer, line))}
        makers = (self._maker(it, [*self.makes]) for it in line.forms if not self._included(it))
        return found | set(filter(None, makers))
