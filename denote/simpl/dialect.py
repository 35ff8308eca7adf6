"""SIMPL as people type it, and what to tell them when they slip."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Final

from denote import Dialect, Form, Memory, Node, Token, fold
from denote.simpl.sequences import regrouped
from denote.simpl.identifiers import EXPONENTS, IDENTIFIER, KEYWORDS, check_identifier
from denote.simpl.loose_forms import IMPLICATIONS, strict_readings
from denote.simpl.loose_words import advice_on, with_assertions
from denote.simpl.syntax import (
    SKIP, App, Assign, Boolean, Command, Expression, Fun, Ident, If, Num, Rel, While,
)  # fmt: skip

_SPELLINGS: Final = {
    ":=": "::= ≔",
    "&": "&& and ∧ /\\",
    "or": "|| ∨ \\/",
    "not": "! ~ ¬",
    "=": "==",
    "<>": "!= ≠",
    "<=": "≤ ⩽",
    ">=": "≥ ⩾",
    "*": "× ∗ · ⋆ ⋅",
    "-": "– − ‐",
    "fun": "λ \\",
    "->": "-> → ↦ |-> –> −>",
    "(": "⟨",
    ")": "⟩",
    # These are for triples, and are taken out before a program is parsed.
    "-->": "--> ⟶ ==> => ⇒ ⟹",
    "<->": "<-> <==> <=> <--> ⇔ ↔ ⟺",
    "⊢": "⊢ |-",
    "{": "{",
    "}": "}",
    "invariant": "invariant",
}
_RELATIONS: Final = ("<", "<=", "=", "<>", ">=", ">")
_STARTS_AN_ATOM: Final = ("<name>", "<number>", "(", "let", "fun")
_MISSING_OPERATORS: Final = ("/", "%", "÷", "mod", "div")
NO_DIVISION: Final = (
    "SIMPL has no `/`, `%` or `mod`; its operators are `+`, `-` and `*`. "
    "The example docs/examples/repeat.py shows how to add more"
)


def _without_else(guard: Boolean, then: Command) -> Command:
    return If(guard, then, SKIP)


def _brief(term: object) -> str:
    text = str(term)
    return text if len(text) <= 40 else f"{text[:37]}..."


def _stray_keyword(term: Node, memory: Memory) -> str:
    """A keyword of another language reads as an argument, as in `x := 1 endif`."""

    def first(part: Node, below: list[str]) -> str:
        match part:
            case App(_, Ident(str(word))) if word not in memory:
                below = [*below, advice_on(word)]
        return next(filter(None, below), "")

    return fold(term, first)


class _Strict:
    """Tokens in which `-3` is a numeral, but `-3 x` is `-(3 x)`."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._tokens = tokens

    def __iter__(self) -> Iterator[Token]:
        held, previous = None, ""
        for token in self._tokens:
            if held:
                is_applied = token.kind in _STARTS_AN_ATOM
                yield from (held.beside("("), held, held.beside(")")) if is_applied else [held]
            held = token if token.kind == "<number>" and previous == "-" else None
            previous = token.kind
            if not held:
                yield token
        if held:
            yield held


class SimplDialect(Dialect):
    """Memories take Python's integers; the grouping of `;` does not matter."""

    spellings = {text: kind for kind, texts in _SPELLINGS.items() for text in texts.split()}  # noqa: RUF012
    name_pattern = IDENTIFIER
    forms: Sequence[Form] = (
        Form("if {guard} then {then} fi", _without_else),
        Form("if {guard} then {then} end", _without_else),
        Form("if {guard} then {then} else {otherwise} end", If),
        Form("while {guard} do {body} end", While),
        Form("fun {name}. {body}", Fun),
    )
    rule_names: Mapping[str, str | tuple[str, ...]] = {
        **{"Int": "B-Num", "Const": ("B-Num", "B-Bool"), "Var": "B-Ident"},
        **{"BinOp": "B-Op", "RelOp": "B-Rel", "Asgn": "B-Assign"},
    }
    examples = (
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

    def readings(self, tokens: Iterable[Token], is_program: bool) -> Iterator[Iterable[Token]]:
        yield _Strict(tokens)
        written = list(tokens)
        triple = with_assertions(written)
        if triple and not is_program:
            if any(token.kind in ("skip", ":=") for token in written):
                written[0].refuse("this is a Hoare triple, which `denote verify` decides")
            return
        for reading in strict_readings(triple or written):
            if [token.kind for token in reading] != [token.kind for token in written]:
                yield _Strict(reading)

    def unexpected(self, token: Token, previous: Token | None, expected: frozenset[str]) -> str:
        found = "the text ends" if token.kind == "<end>" else f"found `{token.text}`"
        if token.kind in ("<end>", "fi", "od", ")", "{"):
            for closer, opener in (("fi", "if"), ("od", "while")):
                if closer in expected:
                    return f"expected `{closer}` to close the `{opener}`, but {found}"
        if token.kind == ":=" and previous and previous.kind == "<name>":
            if expected & {"then", "do"}:
                return "a condition compares with `=`; `:=` assigns"
            if ";" in expected:
                return f"a `;` is missing before the assignment to `{previous.text}`"
        if token.kind in ("if", "while", "skip") and ";" in expected:
            return f"a `;` is missing before this `{token.text}`"
        if token.kind in _RELATIONS and "&" in expected:
            return "comparisons do not chain; write `a < b & b < c`"
        if token.text.lower() in KEYWORDS and "<name>" in expected and "<number>" not in expected:
            return f"`{token.text}` is a keyword, so it cannot be a name"
        if token.kind in IMPLICATIONS and expected & {"then", "do", "&"} and "->" not in expected:
            return f"`{token.text}` is only for assertions; in a program, write `not A or B`"
        if token.text in _MISSING_OPERATORS and "*" in expected:
            return NO_DIVISION
        if token.text and token.text in f"^{EXPONENTS}":
            return "SIMPL has no powers; write `x * x` for `x²`"
        if token.text == "#" or (token.kind == "*" and previous and previous.kind == "("):
            return "a comment starts with `//`, or stands between `/*` and `*/`"
        if token.kind == "do" and "skip" in expected:
            return (
                "a loop starts with its condition; for `do C while B`, write `C; while B do C od`"
            )
        if token.text in ("∀", "∃"):
            return "assertions have no quantifiers"
        if token.text == "." and previous and previous.kind == "<number>":
            return "numerals are integers, without a decimal point"
        return ""

    def misplaced(self, term: Node, wanted: type, within: Node | None) -> str:
        text = _brief(term)
        if wanted is Memory:
            return f"the memory holds integers and `fun`s, and `{text}` is neither"
        if stray := _stray_keyword(term, Memory()):
            return stray
        if isinstance(within, Assign) and isinstance(term, Boolean):
            choice = f"if {text} then {within.name} := 1 else {within.name} := 0 fi"
            return f"the memory holds numbers and functions, not truth values; write `{choice}`"
        if wanted is Expression:
            kind = "a condition" if isinstance(term, Boolean) else "a command"
            return f"expected a number or a function, but `{text}` is {kind}"
        if wanted is Boolean:
            advice = "write `=` to compare" if isinstance(term, Assign) else "it is a command"
            if isinstance(term, Expression):
                advice = f"write a comparison, such as `{text} <> 0`"
            return f"expected a condition, but found `{text}`; {advice}"
        match term:
            case Rel("=", Ident(name), right):
                advice = f", a comparison; to assign, write `{name} := {_brief(right)}`"
            case _:
                advice = "; an assignment is written `x := ...`"
        return f"expected a command, but found `{text}`{advice}"

    def canonical(self, term: Node) -> Node:
        return regrouped(term)

    def load(self, name: str, value: object) -> object:
        check_identifier(name)
        if isinstance(value, int) and not isinstance(value, bool):
            return Num(int(value))
        return value if isinstance(value, Expression) else None

    def advice(self, term: Node, memory: Memory) -> str:
        match term:
            case Rel("=", Ident(name), right) if name not in memory:
                return f"`=` compares; to assign, write `{name} := {_brief(right)}`"

        def divides(part: Node, below: list[bool]) -> bool:
            match part:
                case App(App(_, Ident("mod" | "div" as word)), _) | App(
                    _, Ident("mod" | "div" as word)
                ):
                    return word not in memory or any(below)
            return any(below)

        return NO_DIVISION if fold(term, divides) else _stray_keyword(term, memory)


def looks_like(text: str, other_keywords: Iterable[str]) -> bool:
    """Whether a text that another language refuses is meant as SIMPL, and is no typo.

    It must have something that only SIMPL has, and define the other's keywords if it uses them.
    """
    if re.search(r",\s*[{∅]", text):  # Only SIMPL has memories.
        return True
    words = re.findall(rf"{IDENTIFIER}|[0-9]+|:=|\S", text)
    used = {
        word for word in words if word.lower() in other_keywords and word.lower() not in KEYWORDS
    }
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        if before.lower() in ("let", "fun", "λ") or after == ":=":
            used.discard(word)
    shared = {*"();", "true", "false", "if", "then", "else"}
    own = (
        word
        for word in words
        if word.lower() in KEYWORDS or not re.fullmatch(rf"{IDENTIFIER}|[0-9]+", word)
    )
    return not used and any(word.lower() not in shared for word in own)
