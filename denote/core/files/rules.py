"""Reads the rules and theorems of a language's files. Later ones replace or drop earlier ones."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from denote.core.base.errors import (
    DefinitionError,
    Mistakes,
    ParseError,
    RuleWarning,
    printable,
    suggestion,
)
from denote.core.definition import Definition
from denote.core.files.declarations import misspelt_keyword
from denote.core.files.layers import Layer
from denote.core.inference.judgments import STEP, Premise, Relation, flow
from denote.core.inference.rules import Rule, Rules, name_key
from denote.core.reading.rules.arithmetic import arithmetic_condition
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.rules.rule_files import RuleReader
from denote.core.reading.source import Source
from denote.core.statements import Confluent, Statement, Theorem, type_safety
from denote.core.syntax.operations import calls_in, is_call_of, metas_in
from denote.core.syntax.substitution import substitute
from denote.core.syntax.terms import subterms

T = TypeVar("T", Rule, Statement)
_CHURCH_ROSSER = "church-rosser"


class _Entry(NamedTuple, Generic[T]):
    item: T
    place: Source
    layer: int


def warn(place: Source, message: str) -> None:
    where = place.error_here("")
    text = f"{printable(where.file)}:{where.line}:{where.column}: {message}"
    warnings.warn(text, RuleWarning, stacklevel=2)


class RuleBook:
    """`typings` are the relations that give a type to a term."""

    def __init__(
        self,
        layers: Sequence[Layer],
        patterns: PatternReader,
        base: Definition,
        typings: Sequence[type[Relation]],
    ) -> None:
        self._layers, self._patterns, self._base, self._typings = layers, patterns, base, typings
        self._rules: dict[str, _Entry[Rule]] = {}
        self._theorems: dict[str, _Entry[Statement]] = {}
        self._dropped: dict[str, int] = {}
        self._clashes: dict[str, ParseError] = {}

    def read(self, mistakes: Mistakes) -> None:
        for index, (sheet, _, _) in enumerate(self._layers):
            reader = RuleReader(self._patterns, self._base.rules.updated(self.rules), set())
            with mistakes:
                for name in sheet.names("without"):
                    self._drop(name, index)
            with mistakes:
                for rule, place in reader.written(
                    _checked(sheet.of("rules"), mistakes), mistakes
                ).items():
                    self._add(self._rules, _Entry(rule, place, index))
                    _warn_of_lone_primes(rule, place)
                    _warn_of_missing_binders(rule, place)
            for body in sheet.of("theorem"):
                with mistakes:
                    for stated in self._statements(body, reader):
                        self._add(self._theorems, _Entry(stated, body, index))
        for clash in self._clashes.values():
            with mistakes:
                raise clash

    @property
    def rules(self) -> Rules:
        return Rules(*(it.item for it in self._rules.values()))

    @property
    def theorems(self) -> list[Statement]:
        steps = self._base.rules.updated(self.rules).concluding(STEP)
        sorts = tuple(dict.fromkeys(it.sort for rule in steps for it in rule._metas()))
        found = (it.item for it in self._theorems.values())
        return [
            Confluent(it.name, it.statement, steps, sorts) if type(it) is Statement else it
            for it in found
        ]

    @property
    def places(self) -> dict[str, Source]:
        """Where each rule and theorem stands, by its name."""
        rules = {it.item.name: it.place for it in self._rules.values()}
        return rules | {it.item.name: it.place for it in self._theorems.values()}

    @property
    def newest(self) -> list[str]:
        return [it.item.name for it in self._rules.values() if self._layers[it.layer].is_last_file]

    def gone(self, inherited: Sequence[Rule | Statement]) -> list[str]:
        """The names of those from Python that the files drop."""
        return [it.name for it in inherited if name_key(it.name) in self._dropped]

    def _add(self, entries: dict[str, _Entry[T]], new: _Entry[T]) -> None:
        key, above = name_key(new.item.name), {new.layer, *self._layers[new.layer].above}
        if self._dropped.get(key, new.layer) not in above:
            return  # What one parent drops is dropped.
        self._dropped.pop(key, None)
        self._clashes.pop(key, None)
        if (old := entries.get(key)) and old.layer not in above and old.item != new.item:
            self._clashes[key] = new.place.error_here(
                f"{new.item.name} differs from the one in {old.place.name}, and both files are "
                "extended; write the one that you want in the file that extends them"
            )
        entries[key] = new

    def _drop(self, name: Source, layer: int) -> None:
        known = [*self.places, *(it.name for it in (*self._base.rules, *self._base.statements))]
        is_safety = name_key(str(name)) == "typesafety"
        for key in (
            ("progress", "preservation")
            if is_safety
            else (name_key(self._base.dialect._own_name(str(name))),)
        ):
            if key not in (*map(name_key, known), *self._dropped):
                raise name.error_here(
                    "there is no inherited rule or theorem "
                    f"`{str(name)[:80]}`{suggestion(str(name), known)}"
                )
            self._dropped[key] = layer
            for entries in self._rules, self._theorems, self._clashes:
                entries.pop(key, None)

    def _statements(self, body: Source, reader: RuleReader) -> list[Statement]:
        key = name_key(str(body))
        try:
            if key == "churchrosser":
                return [Statement(_CHURCH_ROSSER, "a term has at most one normal form")]
            if key in ("typesafety", "progress", "preservation"):
                return [it for it in self._safety(body) if key in ("typesafety", it.name)]
            if re.fullmatch(r"[A-Za-z\s-]*", str(body)) and (
                hint := suggestion(str(body), ("type safety", _CHURCH_ROSSER))
            ):
                raise body.error_here(f"there is no theorem `{body}`{hint}")
            return [self._claim(*reader.claim(body))]
        except DefinitionError as error:
            raise body.error_here(str(error)) from None

    def _claim(self, name: str, conclusion: Premise, given: list[Premise]) -> Theorem:
        """A metavariable over `naturals` stands for an integer, so the claim must say more."""
        words = self._patterns.vocabulary
        fixed = dict.fromkeys(it for part in (flow(conclusion)[0], *given) for it in metas_in(part))
        signs = (
            arithmetic_condition(Source(f"{it} ≥ 0"), words) for it in fixed if words.is_natural(it)
        )
        return Theorem(name, conclusion, [*given, *(it for it in signs if it not in given)])

    def _safety(self, body: Source) -> list[Statement]:
        if len(self._typings) != 1:
            raise body.error_here(
                "type safety needs one relation that gives a type to a term, "
                "as in `relation Γ ⊢ t : T gives T`, "
                "with a grammar line that starts `type T ::=`; "
                f"here there are {len(self._typings) or 'none'}"
            )
        return type_safety(self._typings[0])


def _checked(stretches: Sequence[Source], mistakes: Mistakes) -> Iterator[Source]:
    """The stretches of rules, but for those that hold a declaration with a slip in it."""
    for stretch in stretches:
        with mistakes:
            for line in stretch.lines():
                if (hint := misspelt_keyword(line)) and re.fullmatch(r"[\w\s,.-]+", str(line)):
                    raise line.error_here(f"this is no declaration and no rule{hint}")
            yield stretch


def _warn_of_lone_primes(rule: Rule, place: Source) -> None:
    """In `t1 --> t1' || succ t1 --> succ t1`, the prime is surely missing somewhere."""
    for meta, count in Counter(
        it for part in (*rule.given, rule.conclusion) for it in metas_in(part)
    ).items():
        if count == 1 and meta.name.endswith("'"):
            warn(place, f"`{meta}` occurs only once in {rule.name}; is a prime missing somewhere?")


def _warn_of_missing_binders(rule: Rule, place: Source) -> None:
    """A rule that substitutes for a form's name in one of that form's parts takes it for bound."""
    calls = [it for it in calls_in(rule.conclusion) if is_call_of(it, substitute)]
    for form in subterms(rule.conclusion._asked) if calls else ():
        for body, _, name in (it.arguments for it in calls):
            if not form._binders and body in form._parts() and name in form._parts():
                advice = f"does its grammar line lack `binds {name} in ...`?"
                warn(
                    place,
                    f"{rule.name} substitutes for `{name}`, but `{form}` does not bind it; "
                    f"{advice}",
                )
