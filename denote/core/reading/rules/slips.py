"""Spots a side condition that was written into a judgment, as textbooks do."""

import warnings
from contextlib import suppress

from denote.core.base.errors import ParseError, RuleWarning, printable
from denote.core.inference.judgments import BIG_STEP, Judgment, Premise
from denote.core.inference.rules import Rule, Rules, unguarded_call
from denote.core.reading.rules.pattern_reader import PatternReader
from denote.core.reading.source import Source
from denote.core.syntax.memory import split
from denote.core.syntax.operations import Call
from denote.core.syntax.terms import Node


def refuse_partial_calls(part: Premise, patterns: PatternReader, text: Source) -> None:
    """`(I, m) --> (m(I), m)` does not say that the rule needs `m(I)` to exist."""
    if call := unguarded_call(part):
        message = f"`{call}` can be undefined, so it needs a premise of its own"
        place = patterns.places.get(call, text.start)
        raise text.error(place, f"{message}; {patterns.vocabulary.advice(call)}")


def warn_if_not_computed(rule: Rule, own: Rules, patterns: PatternReader, text: Source) -> None:
    """In `(E1 op E2, m) ⇓ N1 op N2` the result is a term, though it looks like a calculation."""
    if not isinstance(conclusion := rule.conclusion, Judgment):
        return
    result = split(conclusion.right)[0]
    if conclusion.arrow == BIG_STEP:
        results = {type(split(it.conclusion._answer)[0]) for it in own.concluding(BIG_STEP)}
        is_odd = bool(results) and type(result) not in results
    else:
        is_odd = conclusion.left == conclusion.right
    if not is_odd or not isinstance(result, Node):
        return
    with suppress(ParseError):
        call = patterns.pattern(Source(str(result)), object, is_built=True, in_condition=True)
        if isinstance(call, Call):
            warnings.warn(
                f"{printable(text.name)}:{text.line_number(text.start)}: `{result}` here is a "
                f"term, and is not computed; {patterns.vocabulary.advice(call)}",
                RuleWarning,
                stacklevel=2,
            )
