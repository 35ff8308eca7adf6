"""Chooses the instances of rules, lemmas and hypotheses that one case of an induction gets.

Every formula that is stated here is an instance of a rule, of the fact that a judgment has a last
rule, or of what a `Source` says. Which instances are chosen decides only whether a case closes.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Final, NamedTuple

from denote.core.inference.judgments import Condition, Premise, Relation, focus
from denote.core.inference.rules import Rule
from denote.core.syntax.operations import calls_in, metas_in
from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.kernel.encoding import TERM, Bindings
from denote.proof.relational.signature import Atom, Signature, fields_of, focus_of, outputs_of
from denote.proof.smt.formulas import FALSE, Expr, and_, eq, implies, or_

_MOST_FACTS: Final = 1_200
_MOST_ANSWERS: Final = 6
_DEEPEST_INVERSION: Final = 8

Supplier = Callable[[Atom, int], Iterable[Atom]]
"""For a question and a depth, judgments that may answer it. It states why they may hold."""


class Ending(NamedTuple):
    """The last rule of a derivation. It is a real one if `conditions` and the premises hold."""

    conclusion: Atom
    conditions: Expr
    premises: tuple[Atom, ...]


def asking(atom: Atom) -> Atom:
    outputs = outputs_of(atom.kind)
    return Atom(atom.kind, tuple(None if i in outputs else it for i, it in enumerate(atom.parts)))


def answering(question: Atom, other: Atom) -> Atom:
    """A question with the outputs of another judgment."""
    pairs = zip(question.parts, other.parts, strict=True)
    return Atom(question.kind, tuple(own or theirs for own, theirs in pairs))


class Instances:
    """`fuel` is how deeply an unknown value is split into its forms."""

    def __init__(self, theory: Signature, fuel: int) -> None:
        self.theory, self.encoding, self.fuel = theory, theory.encoding, fuel
        self.facts: dict[Expr, None] = {}
        self.hypotheses: dict[Expr, None] = {}
        self.suppliers: list[Supplier] = []
        self._fuel_at: dict[Expr, int] = {}
        self._known: dict[tuple[object, Any], dict[Atom, None]] = {}
        self._answers: dict[Atom, tuple[int, list[Atom]]] = {}

    def state(self, fact: Expr) -> None:
        self.facts[fact] = None

    def known_about(self, question: Atom) -> list[Atom]:
        """The judgments that the case has met about the same term."""
        return list(self._known.get((question.kind, focus_of(question)), ()))

    def all_known(self, kind: object) -> list[Atom]:
        return [atom for key, atoms in self._known.items() if key[0] == kind for atom in atoms]

    def fit(self, judgment: Relation, atom: Atom, bindings: Bindings, *, outputs: bool) -> Expr:
        """That the inputs, or the outputs, of a pattern fit an atom."""
        pairs = enumerate(zip(fields_of(judgment), atom.parts, strict=True))
        chosen = [pair for index, pair in pairs if (index in outputs_of(atom.kind)) == outputs]
        fits = [
            self.encoding.match(p, part, bindings) for p, part in chosen if not any(calls_in(p))
        ]
        for pattern, part in (pair for pair in chosen if any(calls_in(pair[0]))):
            fits += (
                self.invented(pattern, bindings),
                eq(self.encoding.build(pattern, bindings), part),
            )
        return and_(*fits)

    def invented(self, pattern: object, bindings: Bindings) -> Expr:
        """Bind the free metavariables of a pattern to unknowns, and say that they are in range."""
        new = [meta for meta in dict.fromkeys(metas_in(pattern)) if meta not in bindings]
        self.encoding.invent(pattern, bindings)
        return and_(*(self.encoding.in_range(meta, bindings[meta]) for meta in new))

    def built(self, judgment: Relation, bindings: Bindings, *, as_question: bool = False) -> Atom:
        skipped = outputs_of(judgment._kind) if as_question else ()
        parts = enumerate(fields_of(judgment))
        return Atom(
            judgment._kind,
            tuple(None if i in skipped else self.encoding.build(p, bindings) for i, p in parts),
        )

    def assumed(
        self, premises: Sequence[Premise], bindings: Bindings
    ) -> tuple[Expr, tuple[Atom, ...]]:
        """The conditions and the judgments of some premises, with unknowns for what they bind."""
        conditions: list[Expr] = []
        atoms = []
        for premise in premises:
            if isinstance(premise, Condition):
                conditions += (
                    self.invented(premise.value, bindings),
                    self.encoding.condition(premise, bindings),
                )
            else:
                conditions.append(self.invented(premise, bindings))
                atoms.append(self.built(premise, bindings))
        return and_(*conditions), tuple(atoms)

    def ending(self, rule: Rule, question: Atom | None = None) -> Ending | None:
        """The most general use of a rule, on some inputs if they are given."""
        bindings: Bindings = {}
        if question:
            fits = self.fit(rule.conclusion, question, bindings, outputs=False)
        else:
            fits = self.invented(rule.conclusion._asked, bindings)
        if question and fits is FALSE:
            return None
        conditions, premises = self.assumed(rule.given, bindings)
        return Ending(self.built(rule.conclusion, bindings), and_(fits, conditions), premises)

    def know(self, atom: Atom, depth: int = _DEEPEST_INVERSION) -> None:
        """Take note of a judgment, and state how it can have been derived."""
        known = self._known.setdefault((atom.kind, term := focus_of(atom)), {})
        if atom in known:
            return
        known[atom] = None
        if not depth or len(self.facts) > _MOST_FACTS:
            return
        if term is None or self.encoding.view(term):
            self.invert(atom, depth)
        elif not isinstance(atom.kind, str) and (
            fuel := self._fuel_at.get(term, self.fuel * (not term.args))
        ):
            for shaped in self._split(term, fuel):  # This is what gives canonical forms.
                self.know(
                    Atom(atom.kind, tuple(shaped if it is term else it for it in atom.parts)), depth
                )

    def _split(self, term: Expr, fuel: int) -> list[Expr]:
        """What an unknown term is if it is a value of each form."""
        categories = [values := self.theory.definition.values]
        for category in categories:
            self.state(
                eq(self.encoding.member(category, term), self.encoding.has_a_form(category, term))
            )
            inner = (form.category for form in category._written if isinstance(form, Meta))
            categories += (each for each in inner if each and each not in categories)

        def shaped(form: object, part: Expr) -> Expr:
            if not isinstance(form, Node):
                if isinstance(form, Meta) and form.category:
                    self._fuel_at[part] = fuel - 1
                return part
            parts = self.encoding.split(type(form), part)[1]
            return self.encoding.construct(type(form), map(shaped, form._parts(), parts))

        return [shaped(form, term) for form in values._forms]

    def invert(self, atom: Atom, depth: int) -> None:
        ways = []
        for rule in self.theory.rules(atom.kind):
            if ending := self.ending(rule, atom):
                same = (
                    eq(ending.conclusion.parts[i], atom.parts[i]) for i in outputs_of(atom.kind)
                )
                ways.append(
                    and_(ending.conditions, *same, *map(self.theory.holds, ending.premises))
                )
                for premise in ending.premises if ways[-1] is not FALSE else ():
                    self.know(premise, depth - 1)
        self.state(implies(self.theory.holds(atom), or_(*ways)))

    def answers(self, question: Atom, depth: int) -> list[Atom]:
        """The judgments that may answer a question, with the reasons for each stated."""
        if question not in self._answers or self._answers[question][0] < depth:
            found = {answering(question, atom): None for atom in self.known_about(question)}
            self._answers[question] = depth, list(found)  # For a question that leads to itself.
            if depth and len(self.facts) < _MOST_FACTS:
                suppliers = self._by_branches, *self.suppliers, self._by_rules
                found |= {atom: None for supply in suppliers for atom in supply(question, depth)}
            self._answers[question] = depth, list(found)
        return self._answers[question][1][: _MOST_ANSWERS * (1 + (depth > 3))]

    def _by_branches(self, question: Atom, depth: int) -> Iterator[Atom]:
        """A term may be either branch of a choice, or what a substitution unfolds to."""
        term, others = focus_of(question), []
        if term and term.head == "ite":
            others = list(term.args[1:])
        elif term and term.head == self.encoding.substitute:
            others = [pushed[1]] if (pushed := self.theory.pushed_in(*term.args)) else []
        for other in others:
            asked = Atom(question.kind, tuple(other if it is term else it for it in question.parts))
            yield from (answering(question, atom) for atom in self.answers(asked, depth))

    def _by_rules(self, question: Atom, depth: int) -> Iterator[Atom]:
        term = focus_of(question)
        is_opaque = term and term.sort == TERM and not self.encoding.view(term)
        for rule in self.theory.rules(question.kind):
            if is_opaque and isinstance(focus(rule.conclusion), Node):
                continue
            bindings: Bindings = {}
            fits = self.fit(rule.conclusion, question, bindings, outputs=False)
            for given, bound in self.ways(rule.given, fits, bindings, depth - 1):
                atom = answering(question, self.built(rule.conclusion, bound))
                self.state(
                    implies(
                        and_(given, self.encoding.returns(rule, bound)), self.theory.holds(atom)
                    )
                )
                yield atom

    def ways(
        self, premises: Sequence[Premise], given: Expr, bindings: Bindings, depth: int
    ) -> Iterator[tuple[Expr, Bindings]]:
        """For each choice of answers to some premises, what must hold and what is then bound."""
        if given is FALSE or not premises:
            yield from [] if given is FALSE else [(given, bindings)]
            return
        premise, rest = premises[0], premises[1:]
        if isinstance(premise, Condition):
            holds = and_(
                self.invented(premise.value, bindings), self.encoding.condition(premise, bindings)
            )
            yield from self.ways(rest, and_(given, holds), bindings, depth)
            return
        for atom, bound in self._candidates(premise, bindings, depth):
            holds = and_(
                self.fit(premise, atom, bound, outputs=False),
                self.fit(premise, atom, bound, outputs=True),
            )
            yield from self.ways(rest, and_(given, self.theory.holds(atom), holds), bound, depth)

    def _candidates(
        self, premise: Relation, bindings: Bindings, depth: int
    ) -> Iterator[tuple[Atom, Bindings]]:
        if not bindings.keys() >= {*metas_in(premise._asked)}:  # As a theorem's premise may be.
            subject = focus(premise)
            is_bound = bindings.keys() >= {*metas_in(subject)} and subject is not None
            term = self.encoding.build(subject, bindings) if is_bound else None
            atoms = [it for it in self.all_known(premise._kind) if term in (None, focus_of(it))]
        else:
            atoms = self.answers(self.built(premise, bindings, as_question=True), depth)
            if bindings.keys() >= {*metas_in(premise)}:
                atoms = [self.built(premise, bindings)]
        return ((atom, dict(bindings)) for atom in atoms[: 2 * _MOST_ANSWERS])
