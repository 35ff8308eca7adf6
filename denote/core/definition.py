"""What defines a language, in the form that the engines, the prover and the checker read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations
from typing import Any, get_args

from denote.core.base.errors import ArgumentTypeError, DefinitionError, DenoteError, listing
from denote.core.base.integers import safe_repr
from denote.core.denotations.equation_lines import EquationLine, equation_lines
from denote.core.denotations.equations import Equations, Interpretation
from denote.core.denotations.meanings import Function, Meaning
from denote.core.inference.dead_rules import refuse_unknown_terms
from denote.core.inference.evaluation_contexts import context_of
from denote.core.inference.extensions import Widening
from denote.core.inference.judgments import (
    BIG_STEP,
    STEP,
    Arrow,
    Condition,
    Judgment,
    Premise,
    Relation,
    has_memory,
    question,
)
from denote.core.inference.overlap import overlap, rules_for, subject
from denote.core.inference.rules import Rule, Rules
from denote.core.reading.dialect import Dialect
from denote.core.reading.divisions import warn_of_division
from denote.core.reading.phrases import PhraseReader
from denote.core.reading.roles import (
    may_give,
    program_sorts,
    program_terms,
    sorts_beside_arrows,
    stored_patterns,
)
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.rules.rule_files import RuleReader
from denote.core.reading.rules.vocabulary import DeclaredWords, LawVocabulary, Vocabulary
from denote.core.reading.source import Source
from denote.core.reading.term_reader import TermReader
from denote.core.statements import Safety, Statement
from denote.core.styles.big_step import BigStep
from denote.core.styles.denotational import Denotational
from denote.core.styles.outcomes import Value
from denote.core.styles.small_step import SmallStep
from denote.core.syntax.binders import nameless
from denote.core.syntax.memory import Config, Context, Memory, Phrase, split
from denote.core.syntax.operations import is_call_of, lookup
from denote.core.syntax.patterns import Category, Meta, general_form
from denote.core.syntax.printing import quoted
from denote.core.syntax.terms import Node, plain

A_FUNCTION = "function"


@dataclass(frozen=True)
class Definition:
    """A language's terms, values, rules and equations."""

    name: str
    terms: tuple[type[Node], ...]
    values: Category[Any]
    rules: Rules
    equations: Equations[Any] | None
    term_reader: TermReader
    has_memory: bool = False
    has_small_step: bool = False
    has_big_step: bool = False
    listed_sorts: frozenset[type] = frozenset()
    """The sorts whose constructors were given. The others were found in the rules."""
    widened: Mapping[Category[Any], Category[Any]] = field(default_factory=dict)
    """For each category that an extension has outgrown, the one that has taken its place."""
    other_rules: tuple[Rule, ...] = ()
    """Rules that it does not run, but whose metavariables and operations a rule file may use."""
    statements: tuple[Statement, ...] = ()
    inherited: int = 0
    """How many of the statements were made before the language got its last terms."""
    earlier_relations: tuple[type[Relation], ...] = ()
    """A relation is still known when all its rules have been dropped."""
    first_steps: Rules = field(default_factory=Rules)
    """The step rules as they were when the language got its last terms."""
    declared: DeclaredWords = field(default_factory=DeclaredWords)
    lowerings: Mapping[Rule, Sequence[str]] = field(default_factory=dict)
    """For each rule that was written with an evaluation context, the rules that stand for it."""
    newest: frozenset[object] = frozenset()
    """If it is an extension, the constructors and the names of the rules that it has added."""

    @property
    def is_from_file(self) -> bool:
        return bool(self.declared.metavariables)

    @cached_property
    def rule_names(self) -> Mapping[str, str | tuple[str, ...]]:
        """For each other name that written work may cite a rule by, its own."""
        lowered = {it.name: (*its,) for it, its in self.lowerings.items() if it.name not in its}
        return {**lowered, **self.dialect.rule_names}

    @cached_property
    def words(self) -> DeclaredWords:
        """Those that are declared, and the contexts that rules from Python use."""
        used = DeclaredWords(contexts=tuple(filter(None, map(context_of, self.lowerings))))
        return used.joined(self.declared, Widening({}))

    @property
    def dialect(self) -> Dialect:
        return self.term_reader.dialect

    @cached_property
    def relations(self) -> list[type[Relation]]:
        """Those that are declared."""
        kinds = dict.fromkeys((*self.rules._kinds(), *self.earlier_relations))
        return [kind for kind in kinds if isinstance(kind, type)]

    @cached_property
    def programs(self) -> tuple[type[Node], ...]:
        """The constructors of programs and their parts. Only relations speak of any others."""
        if not self.relations:
            return self.terms
        run = self._sorts_run(rule.conclusion for rule in self.rules)
        return tuple(program_terms(self.terms, run)) or self.terms

    def _sorts_run(self, parts: Iterable[Premise]) -> list[type]:
        """The sorts that these parts of rules, the values and the equations are about."""
        meant = [signature[0] for signature in self.equations._handlers] if self.equations else []
        return [*sorts_beside_arrows(parts), *map(type, self.values._forms), *meant]

    @cached_property
    def small_step(self) -> SmallStep:
        if not self.has_small_step:
            raise DenoteError(f"{self.name} has no small-step rules")
        return SmallStep(self.rules._needed_for(STEP), self.values)

    @cached_property
    def big_step(self) -> BigStep:
        if not self.has_big_step:
            asked = [quoted(question(general_form(it))) for it in self.relations]
            hint = f"; `derive` also takes a judgment, such as {asked[0]}" if asked else ""
            raise DenoteError(f"{self.name} has no big-step rules{hint}")
        return BigStep(self.rules._needed_for(BIG_STEP))

    @cached_property
    def denotational(self) -> Denotational:
        if self.equations is None:
            raise DenoteError(f"{self.name} has no semantic equations")
        return Denotational(
            Interpretation(self.equations, self.programs), self.load, self.has_memory
        )

    @property
    def has_running_meanings(self) -> bool:
        """Whether a meaning has to be run to give a result, as one built from combinators has."""
        return self.has_memory or bool(self.equations and Meaning in self.equations._domains)

    def named_equations(self) -> Equations[Any]:
        """A copy of the equations, which are drawn with the metavariables of the rules."""
        equations = (self.equations or Equations())._joined()
        equations._language = self.name
        for form in reversed([subject(rule.conclusion) for rule in self.rules]):
            parts = form._parts() if isinstance(form, Node) else [None]
            is_general = all(isinstance(it, Meta) and not it.category for it in parts)
            if isinstance(form, Node) and is_general and len(set(parts)) == len(parts):
                equations._forms[type(form)] = form
        equations._forms |= {type(it): it for it in self.declared.forms}
        return equations

    @cached_property
    def equation_lines(self) -> list[EquationLine]:
        return equation_lines(self.named_equations())

    @cached_property
    def reader(self) -> PhraseReader:
        return PhraseReader(
            self.term_reader,
            self.is_storable if self.has_memory else None,
            self.relations,
            has_abbreviations=(self.has_binders and not self.has_memory) or self.is_from_file,
        )

    def is_loadable(self, name: str, value: Node) -> bool:
        """Whether a run may start with this entry in its memory."""
        try:
            return self.load(name, value) is not None
        except DenoteError:
            return False

    def is_storable(self, name: str, value: Node) -> bool:
        """Whether a memory may hold it at some time, as it may a command that a rule put there."""
        return self.is_loadable(name, value) or any(may_give(it, value) for it in self._stored)

    @cached_property
    def _stored(self) -> set[object]:
        return set(stored_patterns(self.rules))

    @cached_property
    def program_sorts(self) -> tuple[type, ...]:
        """The sorts of the terms that can be run."""
        parts = (it for r in (*self.rules, *self.other_rules) for it in (r.conclusion, *r.given))
        return program_sorts(self.terms, self._sorts_run(parts))

    def read_law(self, source: Source) -> object:
        """One side of a law."""
        warn_of_division(source, self.term_reader.lexer)
        fields = (field for cls in self.programs for field in cls._fields)
        has_names = any(field.sort is str and not field.choices for field in fields)
        rules = *self.rules, *self.other_rules
        vocabulary = LawVocabulary(
            rules, self.declared, has_names=has_names, has_memory=self.has_memory
        )
        return PatternReader(self.reader, vocabulary).pattern(source, is_built=False)

    def read_rules(self, source: Source) -> Rules:
        """The rules of a rule file."""
        subjects = {type(subject(rule.conclusion)) for rule in self.rules}
        errors = {cls for cls in self.terms if not cls._fields and cls._make() not in self.values}
        patterns = PatternReader(
            self.reader, Vocabulary([*self.rules, *self.other_rules], self.words)
        )
        return RuleReader(patterns, self.rules, errors - subjects).read(source)

    @cached_property
    def stored_values(self) -> Category[Any]:
        """The values that rules read from a memory."""
        rules = (rule for rule in self.rules if isinstance(rule.conclusion, Judgment))
        given = (each for rule in rules for each in rule.given if isinstance(each, Condition))
        wanted = [each.pattern for each in given if is_call_of(each.value, lookup)]
        forms = [form for form in self.values._forms if any(overlap(form, p) for p in wanted)]
        return (
            Category(self.values.sort, "stored", "a stored value", forms) if forms else self.values
        )

    @cached_property
    def endings(self) -> dict[type, type]:
        """The constructors of values for which a run's result is its `Memory`, or its `Config`.

        The other styles tell: `(skip, m) ⇓ m`, or `(v, m) ⇓ (v, m)` where expressions have effects.
        """
        found: dict[type, type] = {}
        if not self.has_memory:
            return found
        for form in self.values._forms:
            for rule in rules_for(self.rules.concluding(BIG_STEP), form):
                term, memory = split(rule.conclusion._answer)
                if memory is not None and not rule.given and (term is not None or not form._fields):
                    found[type(form)] = Memory if term is None else Config
            by_meaning = self.equations and not self.has_big_step and not form._fields
            if by_meaning and isinstance(self.denotational.element(form), Memory):
                found[type(form)] = Memory
        return found

    def result(self, end: Phrase) -> Phrase:
        """What steps that end in a value or a memory give, as the other styles would say it."""
        if not isinstance(end, Config) or (ending := self.endings.get(type(end.term))) is Config:
            return end
        return end.memory if ending is Memory else end.term

    def result_of(self, outcome: Value[Any]) -> Any:
        return outcome.value if outcome._end is None else self.result(outcome._end)

    def check(self) -> None:
        """Raise for a mistake in the definition, now instead of at the first run."""
        for rule in self.rules:
            arrows = (it for it in (rule.conclusion, *rule.given) if isinstance(it, Judgment))
            if any(has_memory(judgment.left) != self.has_memory for judgment in arrows):
                raise DefinitionError(f"{rule.name} and other rules differ in having a memory")
        refuse_unknown_terms(self.rules, self.terms)
        for own, other in permutations(get_args(Arrow)):
            for rule in self.rules._needed_for(own):
                if any(premise._kind == other for premise in rule.judgments):
                    raise DefinitionError(
                        f"the styles are kept apart, but {own} rests on {rule.name}, "
                        f"which rests on {other}"
                    )
        for stated in (each for each in self.statements if isinstance(each, Safety)):
            if not self.has_small_step:
                raise DefinitionError("`type_safety` needs small-step rules")
            if self.has_memory and not stated.context_fields:
                raise DefinitionError("`type_safety` needs a `Context` that types the memory")
            if not self.has_memory and len(stated.context_fields) > 1:
                raise DefinitionError("without a memory, `type_safety` takes one `Context` at most")
            if stated.relation not in self.relations:
                raise DefinitionError(f"{self.name} has no rules for {stated.relation.__name__}")
        if self.equations:
            _ = self.denotational

    def typing_goal(self, term: Any) -> Relation:
        """The question of a term's type, in empty contexts."""
        stated = [it.relation for it in self.statements if isinstance(it, Safety)]
        fitting = [
            it
            for it in dict.fromkeys(stated or self.relations)
            if len(it._outputs) == 1 and len(it._subterms) == 2 and it._focus is not None
            and all(issubclass(field.sort, Node | Context) for field in it._fields)
            and isinstance(term, it._fields[it._focus].sort)
            and (stated or not issubclass(it._fields[it._outputs[0]].sort, self.program_sorts))
        ]  # fmt: skip
        if len(fitting) != 1:
            raise DenoteError(
                f"{self.name} needs one relation that gives this term a type, "
                f"and has {len(fitting) or 'none'}"
            )
        (relation,) = fitting
        parts = (Context() if it.sort is Context else term for it in relation._fields)
        goal: Relation = relation._make(*parts)._asked
        return goal

    def require_two_styles(self) -> None:
        styles = {
            "small-step rules": self.has_small_step,
            "big-step rules": self.has_big_step,
            "equations": self.equations,
        }
        if len(lacking := [f"no {style}" for style, has in styles.items() if not has]) > 1:
            raise DenoteError(f"{self.name} has {listing(lacking, 'and')}, so nothing to compare")

    @cached_property
    def _holders(self) -> dict[type, list[Any]]:
        """For `int` and the like, the constructors of stored values that hold just one."""
        found: dict[type, list[Any]] = {}
        for cls in dict.fromkeys(type(form) for form in self.stored_values._forms):
            if len(cls._fields) == 1 and cls._fields[0].sort in (int, bool, str):
                found.setdefault(cls._fields[0].sort, []).append(cls)
        return found

    def load(self, name: str, value: object) -> Node:
        """The value that the rules keep for an entry of a user's memory."""
        loaded = self.dialect.load(name, value)
        if len(holders := self._holders.get(type(loaded), [])) == 1:
            loaded = holders[0](loaded)
        if not isinstance(name, str) or not isinstance(loaded, Node) or loaded not in self.values:
            raise ArgumentTypeError(
                f"the memory gives {name!r} the entry {safe_repr(value)[:60]}, "
                f"which is not a value of {self.name}"
            )
        return loaded

    @cached_property
    def has_binders(self) -> bool:
        return any(cls._binders for cls in self.terms)

    def canonical(self, phrase: Phrase) -> Phrase:
        """One phrase for all that count as the same."""
        if type(self.dialect).canonical is Dialect.canonical and not self.has_binders:
            return phrase
        if isinstance(phrase, Memory):
            cells = phrase._cells.items()
            return type(phrase)({name: self.canonical(cell) for name, cell in cells})  # type: ignore[arg-type]
        if not isinstance(phrase, Node):
            return phrase
        if type(phrase) in self.terms:
            term = self.dialect.canonical(phrase)
            return nameless(term) if self.has_binders else term
        return phrase._make(*map(self.canonical, phrase._parts()))  # type: ignore[arg-type]

    def observe(self, result: object, *, by_meaning: bool = True) -> object:
        """What the styles are compared by: results of different styles in one form."""
        if isinstance(result, Memory):
            return Memory({x: self.observe(it, by_meaning=by_meaning) for x, it in result.items()})
        if isinstance(result, Config):
            return Config._make(
                *(self.observe(it, by_meaning=by_meaning) for it in result._parts())
            )
        seen = self.dialect.observe(plain(result))
        if isinstance(seen, Node) and type(seen) in self.terms and self.equations:
            meant = self.dialect.observe(plain(self.denotational.element(seen)))
            # A function's term is never kept, since it can be too vast to print.
            seen = meant if by_meaning or isinstance(meant, Function) else seen
        return A_FUNCTION if isinstance(seen, Function) else seen
