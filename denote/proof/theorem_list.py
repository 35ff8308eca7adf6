"""Which theorems a language is asked: the usual ones for its styles, and those that it states."""

from collections.abc import Collection, Iterator, Sequence
from itertools import dropwhile

from denote.core.base.errors import ArgumentValueError, DefinitionError, listing, printable
from denote.core.definition import Definition
from denote.core.reading.forms import literals_in
from denote.core.statements import Confluent, NeverStuck, Safety, Theorem, WrongWhenStuck
from denote.core.syntax.terms import Node
from denote.proof.agreement_theorems import (
    BigStepAgrees, BigStepMeans, DenotationAgrees, DenotationAgreesElsewhere, StylesAgree,
)  # fmt: skip
from denote.proof.claims.notions import with_environments
from denote.proof.prover import Conjecture
from denote.proof.relation_theorems import TypeSafety, UsersTheorem
from denote.proof.step_theorems import (
    ChurchRosser, Determinacy, Progress, Termination, UniqueNormalForms, ValuesAreNormal,
)  # fmt: skip
from denote.proof.wrong_theorem import ErrorsAgree


def theorems_of(definition: Definition) -> list[Conjecture]:
    """In the order of the textbooks."""
    theorems: list[Conjecture] = []
    if definition.has_small_step:
        theorems += (_with_memory if definition.has_memory else _without_memory)(definition)
    elif definition.has_big_step and definition.equations:
        theorems.append(BigStepMeans(definition))
    # The rules that these two bring know nothing of terms that were added later.
    for stated in definition.statements[definition.inherited :]:
        if isinstance(stated, WrongWhenStuck):
            theorems.append(ErrorsAgree(stated))
        elif isinstance(stated, Confluent):
            theorems.append(ChurchRosser(stated, definition))
    for stated in definition.statements:
        if isinstance(stated, Safety):
            theorems.append(TypeSafety(stated))
        elif isinstance(stated, Theorem):
            theorems.append(UsersTheorem(stated))
    names = [theorem.id for theorem in theorems]
    for name in names:
        if names.count(name) > 1:
            raise DefinitionError(f"two theorems of {definition.name} have the name `{name}`")
    return theorems


def needed_for(names: Collection[str], theorems: Sequence[Conjecture]) -> list[Conjecture]:
    """The theorems with these names, and each `Theorem` that may serve one of them as a lemma."""
    known = [theorem.id for theorem in theorems]
    for name in names:
        if name not in known:
            choices = f"; choose {listing([f'`{it}`' for it in known])}" if known else ""
            raise ArgumentValueError(f"there is no theorem `{printable(str(name)[:80])}`{choices}")
    stated = [it for it in theorems if isinstance(it, UsersTheorem)]
    lemmas = [*dropwhile(lambda it: it.id not in names, reversed(stated))]
    return [it for it in theorems if it.id in names or it in lemmas]


def _without_memory(definition: Definition) -> Iterator[Conjecture]:
    yield from (Determinacy(definition), ValuesAreNormal())
    for stated in definition.statements:
        if isinstance(stated, NeverStuck):
            yield Progress(stated)
    yield from (UniqueNormalForms(), Termination())
    yield from [BigStepAgrees(definition)] if definition.has_big_step else []
    yield from [DenotationAgrees(definition)] if definition.equations else []


def _with_memory(definition: Definition) -> Iterator[Conjecture]:
    yield Determinacy(definition)
    parts: list[Conjecture] = [BigStepAgrees(definition)] if definition.has_big_step else []
    if definition.equations and (binding := with_environments(definition)):
        words = [*map(_word, binding)]
        parts.append(DenotationAgrees(definition, binding, f" without {listing(words, 'and')}"))
        parts.append(DenotationAgreesElsewhere(binding, f" with {listing(words)}"))
    elif definition.equations:
        parts.append(DenotationAgrees(definition))
    yield from parts
    if parts and not any(isinstance(stated, Confluent) for stated in definition.statements):
        yield StylesAgree(definition, parts)


def _word(cls: type[Node]) -> str:
    """What a constructor is called in a sentence: by its first keyword, if it has one."""
    keywords = literals_in(cls._template.slots[0].text)
    return keywords[0] if keywords else cls._description.partition(" ")[2] or cls.__name__
