"""Decides theorems: a quick search for a counterexample, then a proof, then a longer search."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, Final, NoReturn

from denote.core.definition import Definition
from denote.core.inference.judgments import BIG_STEP, STEP, RelationKind
from denote.core.reports.proof import Lemma, Verdict
from denote.core.syntax.patterns import Meta
from denote.proof.claims.notions import Notions
from denote.proof.claims.styles import side_conditions
from denote.proof.claims.wording import in_words, notions_in
from denote.proof.kernel.facts import NOT_TRIED, Fact, Unproved, proves
from denote.proof.kernel.formulas import Claim, Inexpressible, Unsound
from denote.proof.refuting.leads import Leads
from denote.proof.refuting.models import leads
from denote.proof.refuting.replay import Replay
from denote.proof.refuting.search import CounterexampleSearch, Refutable
from denote.proof.refuting.user_errors import DoesNotEnd
from denote.proof.reports import axioms_of, lemmas_of, open_lemma
from denote.proof.tactics.attempts import Attempts
from denote.proof.tactics.fixed_points import meanings_exist
from denote.proof.tactics.steps import calls_return

Claims = Callable[[Notions], Sequence[Claim]]
Tactic = Callable[[Attempts], Sequence[Fact]]
"""It gives facts that are to hold a theorem's claims, or raises `Unproved` or `Inexpressible`."""

_CHECKED: Final = "The kernel has checked that the lemmas hold each claim of the theorem."


class Conjecture(Refutable):
    """A statement about each program of a language, with how it is proved and how it fails.

    `claims` says what has to be proved, and the `tactics` are tried in turn. If it is about runs of
    some `arrows`, their operations must not raise. If it is `of_meanings`, each term must have one.
    """

    arrows: Sequence[RelationKind] = ()
    of_meanings = False
    promises_runs: ClassVar[bool] = True
    """Whether it says that runs get somewhere, which one that raises does not."""

    metas: Sequence[Meta] = ()
    """The metavariables that its leads are to have rows for."""

    def __init__(self, id: str, statement: str, claims: Claims, *tactics: Tactic) -> None:
        self.id, self.statement, self.claims, self.tactics = id, statement, claims, tactics

    def attempts(self, prover: "Prover") -> Attempts:
        """Where it is proved. Theorems that have one place share their lemmas."""
        return prover.about_styles

    def about(self, definition: Definition) -> Definition:
        """The language whose programs are run."""
        return definition


def out_of_reach(reason: str) -> tuple[Claims, Tactic]:
    """The claims and the tactic of a theorem for which no proof is tried."""

    def refuse(_: object) -> NoReturn:
        raise Inexpressible(reason)

    return refuse, refuse


class Prover:
    """What the theorems of one `prove()` share. Each part is made when it is first needed."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self._used: dict[Conjecture, Attempts] = {}

    @cached_property
    def styles(self) -> Definition:
        """The language without the terms and rules that its two arrows do not rest on."""
        whole = self.definition
        rules = whole.rules._needed_for(STEP).updated(whole.rules._needed_for(BIG_STEP))
        if not rules._are_arrows_alone or not whole.relations:
            return whole
        return replace(whole, rules=rules, terms=whole.programs, earlier_relations=())

    @cached_property
    def about_styles(self) -> Attempts:
        return Attempts(Notions(self.styles))

    @cached_property
    def about_relations(self) -> Attempts:
        return Attempts(Notions(self.definition, self.definition.terms))

    @cached_property
    def _replay(self) -> Replay:
        return Replay(self.styles)

    def decide(self, theorem: Conjecture) -> Verdict:
        about = theorem.about(self.styles) if theorem.runs_programs else self.definition
        replay = self._replay if about is self.styles else Replay(about)
        search = CounterexampleSearch(theorem, replay)
        verdict = Verdict(theorem.id, theorem.statement, "tested")
        try:
            if refuted := search.run():
                return refuted
            tried = self.attempt(theorem)
            if tried.verdict != "proved":
                verdict = tried
            elif not (search.error and theorem.promises_runs):
                return tried
            attempts = self._used.get(theorem)
            found = leads(attempts, replay, theorem.metas) if attempts else Leads()
            if refuted := search.run(found):
                return refuted
        except DoesNotEnd as error:
            search.note(error)
        return replace(verdict, details=(search.summary(), *verdict.details))

    def attempt(self, theorem: Conjecture) -> Verdict:
        """The proof alone. If it fails, the verdict has what stood in the way of each tactic."""
        lemmas: dict[Lemma, None] = {}
        obstacles = []
        for tactic in theorem.tactics:
            try:
                attempts = self._used[theorem] = self._used.get(theorem) or theorem.attempts(self)
                theory, arrows, of_meanings = attempts.theory, theorem.arrows, theorem.of_meanings
                claims = [*theorem.claims(theory), *side_conditions(theory, arrows, of_meanings)]
                facts = calls_return(attempts, *arrows)
                facts = [*facts, *meanings_exist(attempts)] if of_meanings else facts
                if proves(facts := [*facts, *tactic(attempts)], claims):
                    return _verdict(theorem, theory, claims, facts)
                obstacles.append("the lemmas that were proved are not the theorem")
            except Unproved as failure:
                lemmas[lemma := open_lemma(attempts.theory, failure)] = None
                case = next(it for it in lemma.open_cases if it.reason != NOT_TRIED)
                obstacles.append(f'open: case {case.name} of "{lemma.statement}": {case.reason}')
            except Inexpressible as reason:
                obstacles.append(f"no proof was tried: {reason}")
            except Unsound as reason:
                obstacles.append(f"the kernel refused a step of the proof: {reason}")
            except RecursionError:
                obstacles.append("no proof was tried: the terms are nested too deeply")
        details = tuple(dict.fromkeys(obstacles))
        return Verdict(theorem.id, theorem.statement, "tested", None, details, tuple(lemmas))


def _verdict(
    theorem: Conjecture, theory: Notions, claims: Sequence[Claim], facts: Sequence[Fact]
) -> Verdict:
    facts = [next(fact for fact in facts[::-1] if proves([fact], [claim])) for claim in claims]
    unread = dict.fromkeys(theory.operations.unread.values())
    trusted = (f"Taken on trust to be a function that always returns: {it}." for it in unread)
    return Verdict(
        theorem.id,
        theorem.statement,
        "proved",
        details=(_CHECKED, *trusted),
        lemmas=tuple(lemmas_of(facts)),
        claims=tuple(dict.fromkeys(map(in_words, claims))),
        definitions=tuple(notions_in(claims, theory.relations.values())),
        axioms=tuple(axioms_of(facts)),
    )
