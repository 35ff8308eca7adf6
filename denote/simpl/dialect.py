"""Reading SIMPL's programs, memories and triples."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Final

from denote import Dialect, Memory, Node
from denote.core.syntax.memory import Phrase
from denote.core.syntax.printing import brief
from denote.core.reading.parsing import NUMBER, WORD, Reader, Token
from denote.core.reading.source import Source
from denote.simpl.assertions import Triple
from denote.simpl.equivalence import nameless, regrouped
from denote.simpl.grammar import GRAMMAR
from denote.simpl.identifiers import check_identifier
from denote.simpl.syntax import Expression, Ident, Num, Rel

_QUOTED: Final = re.compile(r"""(?<![\w'])'([\w']*\w)'(?=\s*:)|["“”]([^"“”]*)["“”]""")
_ESCAPE: Final = re.compile(r"\\u([0-9a-fA-F]{4})")

# Random programs grow from the parts of these, which chance alone would rarely build.
_SAMPLES: Final = (
    "x := 0; y := 1; while x < 2 do y := y * 2 - x; x := x + 1 od",
    "if x = 0 & not y < x or false then x := 1 else y := -x fi",
    "y := fun y -> x + y; x := 2; x := y 1",
    "y := let y = x in fun x -> y; x := 2; x := y 0",
    "(fun x -> fun y -> x - y) y 1",
    "let x = -(1) in -x + x",
    "(fun x -> x 1) (let y = 0 in fun x -> y)",
    "(fun x -> fun y -> x (x y)) (fun x -> x * 2 + y) 1",
    "let x = 1 + 1 in let y = fun y -> x + y in let x = 0 in y x",
    "(fun y -> 0) ((fun x -> x x) (fun x -> x x))",
)


class SimplReader:
    """A file holds one program."""

    def program(self, source: Source) -> Node:
        program: Node = GRAMMAR.parse(source, "program")
        return program

    def programs(self, source: Source) -> list[Node]:
        return [self.program(source)] if str(source).strip() else []

    def phrase(self, source: Source) -> Phrase:
        tokens = list(GRAMMAR.tokens(source))
        if tokens and (tokens[0].type, tokens[-1].type) == ("<", ">"):  # How `⟨C, m⟩` is typed.
            tokens[0].type, tokens[-1].type = "(", ")"
        phrase: Phrase = GRAMMAR.parse(source, "phrase", tokens)
        return phrase


def read_memory(source: Source) -> Memory:
    """A memory in any of its notations, JSON among them."""

    def unquoted(found: re.Match[str]) -> str:
        inside = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), found[1] or found[2] or "")
        return inside.center(len(found[0]))  # Keeps the columns of errors.

    source = source.part(source.start, source.end)
    source.code = _QUOTED.sub(unquoted, source.code)
    memory: Memory = GRAMMAR.parse(source, "bare_memory")
    return memory


def read_triple(source: Source) -> Triple:
    """A Hoare triple, which has no functions. Each loop keeps its invariant and its line."""

    def tokens() -> Iterator[Token]:
        line, counted = 1, 0
        for token in GRAMMAR.tokens(source):
            if token.type == "while":
                line += source.text.count("\n", counted, token.start)
                token.value, counted = line, token.start
            yield token

    triple: Triple = GRAMMAR.parse(source, "triple", tokens())
    _refuse_functions(source)
    return triple


def _refuse_functions(source: Source) -> None:
    no_rules = "Hoare logic has no rules for `let`, `fun` and application"
    for before, token in pairwise(GRAMMAR.tokens(source)):
        if token.type in ("let", "fun"):
            raise source.error(token.start, no_rules)
        if before.type in (NUMBER, WORD, ")") and token.type in (NUMBER, WORD, "("):
            message = f"{no_rules}, and this is an application; a product needs its `*`"
            raise source.error(token.start, message)


class SimplDialect(Dialect):
    """Memories take Python's integers; bound names and the grouping of `;` do not matter."""

    def canonical(self, term: Node) -> Node:
        return nameless(regrouped(term))

    def load(self, name: str, value: object) -> object:
        check_identifier(name)
        if isinstance(value, int) and not isinstance(value, bool):
            return Num(int(value))
        return value if isinstance(value, Expression) else None

    def advice(self, term: Node, memory: Memory) -> str:
        match term:
            case Rel("=", Ident(name), right) if name not in memory:
                return f"`=` compares; to assign, write `{name} := {brief(right, 40)}`"
        return ""

    def _samples(self) -> Sequence[Node]:
        return [SimplReader().program(Source(text)) for text in _SAMPLES]

    def _reader(self, terms: Sequence[type[Node]], memory: bool) -> Reader:
        return SimplReader()
