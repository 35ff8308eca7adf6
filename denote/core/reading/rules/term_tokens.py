"""Refuses the tokens that cannot stand in a rule's term, and says what was likely meant."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from denote.core.base.errors import suggestion
from denote.core.reading.grammar.actions import Misplaced
from denote.core.reading.rules.vocabulary import Vocabulary
from denote.core.reading.term_reader import TermReader
from denote.core.reading.tokens import NAME, Refusal, Token
from denote.core.syntax.constructors import sort_of
from denote.core.syntax.memory import Context, Memory


def term_tokens(tokens: list[Token], terms: TermReader, vocabulary: Vocabulary) -> list[Token]:
    """The tokens, if they hold no unknown word and no memory."""
    names = (it for it in tokens if it.kind == NAME and it._value is None)
    if words := [it for it in names if it.text not in vocabulary.names]:
        tokens = _with_keywords_for(words, tokens, terms, vocabulary)
    for index, token in enumerate(tokens):
        if issubclass(sort_of(token._value), Memory) and "∅" not in terms.lexer.literals:
            _refuse_memory(token, tokens[index + 1 : index + 3])
    return tokens


def _with_keywords_for(
    words: list[Token], tokens: list[Token], terms: TermReader, vocabulary: Vocabulary
) -> list[Token]:
    """A reading that takes each of these words for a keyword, as a dialect may take `done`."""
    starts = {word._start for word in words}
    with suppress(Refusal):
        for reading in map(list, terms.readings(tokens, False)):
            left = [it for it in reading if it.kind == NAME and it._start in starts]
            if not (words := min(words, left, key=len)):
                return reading
    hint = suggestion(words[0].text, terms.lexer.keywords)
    words[0].refuse(
        f"`{words[0].text[:40]}` is no keyword and no metavariable"
        + (hint or f"; a metavariable is {vocabulary.listed()}, with digits and primes")
    )


def _refuse_memory(memory: Token, after: Sequence[Token]) -> NoReturn:
    texts, name = [token.text for token in after], memory.text
    if texts[:1] in (["["], ["{"]):
        after[0].refuse(
            f"an update is written `{name}[name <- value]`, and stands only where a rule builds a "
            "memory, as on the right of its conclusion"
        )
    if texts[:1] == ["("]:
        after[0].refuse(f"a lookup is a premise of its own, written `value = {name}(name)`")
    if texts[:1] in ([")"], ["⟩"], [">"]) and len(after) > 1:
        after[1].refuse(
            f"expected nothing more after a configuration, but found `{texts[1]}`; "
            "a side condition stands among the premises, or after `where`"
        )
    message = "a memory cannot stand inside a term"
    if sort_of(memory._value) is Context:
        message = "a context cannot stand inside a term; a comma or a wide gap parts two premises"
    raise Misplaced(memory._start, message)
