"""Finds rules that can never fire, or that will not do what their writer meant."""

import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from denote.core.base.errors import DefinitionError, RuleWarning
from denote.core.inference.judgments import STEP, Condition, Premise, Relation, RelationKind
from denote.core.inference.near_misses import describe
from denote.core.inference.overlap import may_step, overlap, rules_for, subject
from denote.core.inference.rules import Rule, Rules, name_key
from denote.core.syntax.memory import Config
from denote.core.syntax.terms import subterms


def refuse_unknown_terms(rules: Rules, terms: Collection[type]) -> None:
    """Raise for a rule that uses a constructor which the language lacks."""
    for rule in rules:
        for premise in (*rule.given, rule.conclusion):
            for part in subterms(premise):
                if part is not premise and type(part) is not Config and type(part) not in terms:
                    raise DefinitionError(
                        f"{rule.name} uses {type(part).__name__}, "
                        "which is not among the language's terms"
                    )


def obstacles(suspects: Iterable[Rule], rules: Rules) -> Iterator[tuple[Rule, str]]:
    """Each suspect that has a premise which `rules` can never meet, and why that is."""
    relations = {kind: rules.concluding(kind) for kind in rules._kinds()}
    for rule in suspects:
        if obstacle := _obstacle(rule.given, relations, rule):
            yield rule, obstacle


def warn_of_dead(suspects: Iterable[Rule], rules: Rules) -> None:
    for rule, obstacle in obstacles(suspects, rules):
        warnings.warn(f"{rule.name} can never fire: {obstacle}", RuleWarning, stacklevel=3)


def warn_if_vacuous(name: str, given: Sequence[Premise], rules: Rules) -> None:
    """Warn of a theorem that is true only because one of its premises never holds."""
    kinds = (it._kind for it in given if isinstance(it, Relation))
    if obstacle := _obstacle(given, {it: rules.concluding(it) for it in kinds}):
        warnings.warn(f"the theorem {name} claims nothing: {obstacle}", RuleWarning, stacklevel=3)


def warn_of_near_names(added: Rules, rules: Rules) -> None:
    """Warn where a rule such as `PredZero` stands beside `E-PredZero`, not in its place."""
    for rule in added:
        for other in rules.concluding(rule.conclusion._kind):
            if other not in added and name_key(other.name.partition("-")[2]) == name_key(rule.name):
                message = f"{rule.name} does not replace {other.name}; for that, give it that name"
                warnings.warn(message, RuleWarning, stacklevel=3)


def _obstacle(
    given: Sequence[Premise], relations: Mapping[RelationKind, Rules], rule: Rule | None = None
) -> str | None:
    for premise in given:
        if isinstance(premise, Condition):
            if not overlap(premise.pattern, premise.value):
                return f"its condition `{premise}` never holds"
        elif premise._kind == STEP and not may_step(relations[STEP], subject(premise)):
            return (
                f"its premise `{premise}` needs a step, and {describe(subject(premise))} has none"
            )
        elif not any(
            overlap(other.conclusion._answer, premise._answer)
            for other in rules_for(relations[premise._kind], subject(premise))
            if other is not rule
        ):
            return f"no rule concludes anything like its premise `{premise}`"
    return None
