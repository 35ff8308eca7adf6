"""Turns the kernel's facts, and its failures, into the lemmas of a report."""

from collections.abc import Iterable, Iterator
from typing import Final

from denote.core.base.errors import listing
from denote.core.reports.proof import Case, Lemma
from denote.proof.claims.notions import Notions
from denote.proof.claims.wording import in_words
from denote.proof.kernel.facts import NOT_TRIED, Fact, Unproved
from denote.proof.kernel.formulas import Symbol, parts_of

_MAPS: Final = "maps: `lookup` and `update` read and write a map from names"
_WORST_FIRST: Final = "open", "closed", "vacuous"


def _beneath(facts: Iterable[Fact]) -> list[Fact]:
    """These facts and all that they rest on, each after those that it uses."""
    found: dict[Fact, None] = {}

    def visit(fact: Fact) -> None:
        if fact not in found:
            for each in fact.uses:
                visit(each)
            found[fact] = None

    for fact in facts:
        visit(fact)
    return list(found)


def axioms_of(facts: Iterable[Fact]) -> list[str]:
    """Those that the proofs have used, and those that the meaning of their symbols rests on."""
    used = _beneath(facts)
    claims = [it for fact in used if fact.kind == "lemma" for it in fact.claims]
    symbols = set[Symbol]()
    for claim in claims:
        for head in dict.fromkeys(it.head for it in parts_of(*claim.given, claim.then)):
            if head not in symbols:
                symbols.add(head)
                claims += (it for fact in head.facts for it in fact.claims)
                used += (fact for fact in head.facts if not fact.claims)
    titles = {it.title for it in used if it.kind == "axiom"}
    return sorted(titles | {_MAPS for it in symbols if it.gives.entries})


def _merged(cases: Iterable[Case]) -> tuple[Case, ...]:
    """Claims that are proved together have cases of the same names."""
    by_name: dict[str, list[Case]] = {}
    for case in cases:
        by_name.setdefault(case.name, []).append(case)
    worst = (
        min(it, key=lambda c: (c.reason == NOT_TRIED, _WORST_FIRST.index(c.status)))
        for it in by_name.values()
    )
    return tuple(worst) or (Case("no rule", "vacuous"),)


def lemmas_of(facts: Iterable[Fact]) -> Iterator[Lemma]:
    for fact in _beneath(facts):
        if fact.kind == "lemma":
            uses = dict.fromkeys(it.title for it in fact.uses if it.kind == "lemma")
            claims = tuple(dict.fromkeys(map(in_words, fact.claims)))
            yield Lemma(fact.title, fact.method, _merged(fact.cases), tuple(uses), claims)


def open_lemma(theory: Notions, failure: Unproved) -> Lemma:
    """Where a function of the language was not understood, that is the likeliest reason."""
    faults = theory.lowered_meanings.faults if theory.lowered_meanings else {}

    def explained(case: Case) -> Case:
        remarks = [f"its equation {listing(faults[case.name])}"] if case.name in faults else []
        remarks += theory.operations.unread.values()
        is_explained = remarks and case.status == "open" and case.reason != NOT_TRIED
        return Case(case.name, "open", f"{case.reason}, and {remarks[0]}") if is_explained else case

    cases = _merged(map(explained, failure.report))
    claims = (in_words(it.goal) for it in failure.left)
    return Lemma(failure.plan.title, failure.method, cases, (), tuple(claims))
