"""The grammar of SIMPL.

It reads expressions, booleans and commands alike, and the actions then check the sorts. That way
a command in the wrong place gets a message that says what to write, not a list of tokens.
"""

from collections.abc import Callable
from typing import Any, Final, NamedTuple

from denote import Config, Memory
from denote.core.syntax.printing import brief, quoted
from denote.core.reading.parsing import END, NUMBER, WORD, Grammar, Refusal, Token
from denote.core.reading.term_reader import integer
from denote.simpl.assertions import AnnotatedWhile, Implies, Triple
from denote.simpl.identifiers import EXPONENTS, IDENTIFIER, KEYWORDS
from denote.simpl.syntax import (
    FALSE, SKIP, TRUE, And, App, Assign, Boolean, Command, Expression, Fun, Ident, If, Let, Neg,
    Not, Num, Op, Or, Rel, Seq, Term, While,
)  # fmt: skip

_TEXT: Final = r"""
program: sequence -> plain | triple -> command_of_triple
triple: "{" assertion "}" sequence "{" assertion "}" ";"?
?phrase: sequence -> plain | memory | "(" sequence "," memory ")" -> configuration
?bare_memory: memory | entries -> memory

?sequence: statement | statement ";" -> first | statement ";" sequence -> seq
?statement: assertion
    | WORD ":=" assertion                                                -> assign
    | "skip"                                                             -> skip
    | "if" assertion "then" sequence ("else" sequence)? ("fi" | "end")   -> conditional
    | "while" assertion ("invariant" assertion)? "do" sequence ("od" | "end") -> loop

?assertion: disjunction | disjunction ("-->" | "->") assertion           -> implies
?disjunction: conjunction | disjunction "or" conjunction                 -> either
?conjunction: negation | conjunction "&" negation                        -> both
?negation: sum | "not" negation                                          -> negated
    | sum ("<" | "<=" | "=" | "<>" | ">=" | ">") sum                     -> relation

?sum: product | sum ("+" | "-") product                                  -> operation
?product: unary | product "*" unary                                      -> operation
?unary: application | "-" unary                                          -> minus
?application: atom | application atom                                    -> call
?atom: NUMBER                                                            -> numeral
    | WORD                                                               -> identifier
    | ("true" | "false")                                                 -> truth
    | "(" sequence ")"                                                   -> parenthesised
    | "let" WORD "=" sum "in" sum                                        -> let
    | "fun" WORD ("->" | ".") sum                                        -> fun

memory: "{" entries "}" | "∅"
entries: (entry ("," | ";"))* entry?
entry: WORD ("->" | "-->" | ":=" | "=" | ":") sum

%declare NUMBER WORD
"""

_SPELLINGS: Final = {
    spelling: literal
    for literal, spellings in {
        ":=": "::= ≔",
        "&": "&& and ∧ /\\",
        "or": "|| ∨ \\/",
        "not": "! ~ ¬",
        "=": "==",
        "<>": "!= ≠",
        "<=": "≤ ⩽",
        ">=": "≥ ⩾",
        "*": "× ∗ ·",
        "-": "– − ‐",
        "fun": "λ",
        "->": "→ ↦ |-> –> −>",
        "-->": "⟶ ==> => ⇒ ⟹",
        "(": "⟨",
        ")": "⟩",
    }.items()
    for spelling in spellings.split()
}


class _Piece(NamedTuple):
    """A term as it was read. `implication` is where its first `-->` stands, if it has one."""

    term: Any
    start: int
    digits_alone: bool = False
    implication: int | None = None


def _expression(piece: _Piece) -> Any:
    if isinstance(piece.term, Expression):
        return piece.term
    kind = "a condition" if isinstance(piece.term, Boolean) else "a command"
    message = f"expected a number or a function, but {quoted(piece.term)} is {kind}"
    raise Refusal(piece.start, message)


def _assertion(piece: _Piece) -> Any:
    term = piece.term
    if isinstance(term, Boolean):
        return term
    if isinstance(term, Expression):
        advice = f"write a comparison, such as `{brief(term, 40)} <> 0`"
    else:
        advice = "write `=` to compare" if isinstance(term, Assign) else "it is a command"
    raise Refusal(piece.start, f"expected a condition, but found {quoted(term)}; {advice}")


def _executable(piece: _Piece) -> _Piece:
    if piece.implication is not None:
        message = "`-->` is only for assertions; in a program, write `not A or B`"
        raise Refusal(piece.implication, message)
    return piece


def _guard(piece: _Piece) -> Any:
    return _assertion(_executable(piece))


def _command(piece: _Piece) -> Any:
    term = piece.term
    if isinstance(term, Command):
        return term
    message = f"expected a command, but found {quoted(term)}"
    if isinstance(term, Rel) and term.relation == "=" and isinstance(term.left, Ident):
        message += f", a comparison; to assign, write `{term.left} := {brief(term.right, 40)}`"
    else:
        message += "; an assignment is written `x := ...`"
    raise Refusal(piece.start, message)


def _assign(parts: list[Any]) -> _Piece:
    name, _, value = parts
    if isinstance(value.term, Boolean):
        raise Refusal(
            value.start,
            "the memory holds numbers and functions, not truth values; write "
            f"`if {brief(value.term, 30)} then {name.text} := 1 else {name.text} := 0 fi`",
        )
    return _Piece(Assign._make(name.text, _expression(value)), name.start)


def _conditional(parts: list[Any]) -> _Piece:
    guard, then = _guard(parts[1]), _command(parts[3])
    otherwise = _command(parts[5]) if len(parts) > 5 else SKIP
    return _Piece(If(guard, then, otherwise), parts[0].start)


def _loop(parts: list[Any]) -> _Piece:
    guard = _guard(parts[1])
    invariant = _assertion(parts[3]) if len(parts) > 5 else TRUE
    body = _command(parts[-2])
    # Only the reader of triples tells a `while` its line; the other styles ignore invariants.
    line = getattr(parts[0], "value", None)
    loop = While(guard, body) if line is None else AnnotatedWhile(guard, invariant, body, line)
    return _Piece(loop, parts[0].start)


def _connective(build: Callable[..., Term]) -> Callable[[list[Any]], _Piece]:
    def action(parts: list[Any]) -> _Piece:
        operands = [part for part in parts if isinstance(part, _Piece)]
        arrows = [piece.implication for piece in operands if piece.implication is not None]
        first = parts[1].start if build is Implies else min(arrows, default=None)
        return _Piece(build(*map(_assertion, operands)), parts[0].start, implication=first)

    return action


def _binary(cls: type[Op | Rel]) -> Callable[[list[Any]], _Piece]:
    def action(parts: list[Any]) -> _Piece:
        left, token, right = parts
        symbol = _SPELLINGS.get(token.text, token.text)
        return _Piece(cls._make(symbol, _expression(left), _expression(right)), left.start)

    return action


def _minus(parts: list[Any]) -> _Piece:
    sign, operand = parts
    term = Num(-operand.term.value) if operand.digits_alone else Neg(_expression(operand))
    return _Piece(term, sign.start)


def _entries(parts: list[Any]) -> Memory:
    cells = {}
    for name, _, value in (part for part in parts if not isinstance(part, Token)):
        if not isinstance(value.term, Num | Fun):
            message = f"the memory holds integers and `fun`s, and {quoted(value.term)} is neither"
            raise Refusal(value.start, message)
        if name.text in cells:
            raise Refusal(name.start, f"the memory gives `{name.text}` a value twice")
        cells[name.text] = value.term
    return Memory(cells)


_ACTIONS: Final[dict[str, Callable[[list[Any]], object]]] = {
    "plain": lambda parts: _executable(parts[0]).term,
    "command_of_triple": lambda parts: parts[0].command,
    "triple": lambda p: Triple(_assertion(p[1]), _command(p[3]), _assertion(p[5])),
    "configuration": lambda parts: Config(_executable(parts[1]).term, parts[3]),
    "first": lambda parts: parts[0],
    "seq": lambda parts: _Piece(Seq(_command(parts[0]), _command(parts[2])), parts[0].start),
    "assign": _assign,
    "skip": lambda parts: _Piece(SKIP, parts[0].start),
    "conditional": _conditional,
    "loop": _loop,
    "implies": _connective(Implies),
    "either": _connective(Or),
    "both": _connective(And),
    "negated": _connective(Not),
    "relation": _binary(Rel),
    "operation": _binary(Op),
    "minus": _minus,
    "call": lambda parts: _Piece(App(*map(_expression, parts)), parts[0].start),
    "numeral": lambda parts: _Piece(Num(integer(parts[0])), parts[0].start, digits_alone=True),
    "identifier": lambda parts: _Piece(Ident._make(parts[0].text), parts[0].start),
    "truth": lambda p: _Piece(TRUE if p[0].text.lower() == "true" else FALSE, p[0].start),
    "parenthesised": lambda p: _Piece(p[1].term, p[0].start, implication=p[1].implication),
    "let": lambda p: _Piece(Let._make(p[1].text, *map(_expression, p[3::2])), p[0].start),
    "fun": lambda p: _Piece(Fun._make(p[1].text, _expression(p[3])), p[0].start),
    "memory": lambda parts: next((part for part in parts if isinstance(part, Memory)), Memory()),
    "entries": _entries,
    "entry": tuple,
}

_RELATIONS: Final = {"<", "<=", "=", "<>", ">=", ">"}
_ATOM: Final = {NUMBER, WORD, "(", "true", "false", "let", "fun"}


def _advice(token: Token, previous: Token | None, expected: set[str]) -> str | None:
    found = "the text ends" if token.type == END else f"found `{token.text}`"
    if token.type in (END, "fi", "od", ")", "{"):
        for closer, opener in (("fi", "if"), ("od", "while")):
            if closer in expected:
                return f"expected `{closer}` to close the `{opener}`, but {found}"
    if token.type == ":=" and previous and previous.type == WORD:
        if expected & {"then", "do"}:
            return "a condition compares with `=`; `:=` assigns"
        return f"a `;` is missing before the assignment to `{previous.text}`"
    if token.type in ("if", "while", "skip") and ";" in expected:
        return f"a `;` is missing before this `{token.text}`"
    if token.type in _RELATIONS and "&" in expected and "+" in expected:
        return "comparisons do not chain; write `a < b & b < c`"
    if token.text.lower() in KEYWORDS and WORD in expected and NUMBER not in expected:
        return f"`{token.text}` is a keyword, so it cannot be a name"
    if token.text in ("/", "%", "^", "÷"):
        return f"SIMPL has no `{token.text}`; its operators are `+`, `-` and `*`"
    if token.text and token.text in EXPONENTS:
        return "SIMPL has no powers; write `x * x` for `x²`"
    if token.text in ("∀", "∃"):
        return "assertions have no quantifiers"
    if token.text == "." and previous and previous.type == NUMBER:
        return "numerals are integers, without a decimal point"
    return None


GRAMMAR: Final = Grammar(
    _TEXT,
    ("program", "triple", "phrase", "bare_memory"),
    _ACTIONS,
    _SPELLINGS,
    kinds={
        "a command": {*_ATOM, "-", "not", "skip", "if", "while"},
        "an expression or a condition": {*_ATOM, "-", "not"},
        "an operator": {*_ATOM, *_RELATIONS, "+", "-", "*", "&", "or", "->", "-->"},
        "an arithmetic operator": {*_ATOM, "+", "-", "*"},
        "a connective": {"&", "or", "->", "-->"},
        "an expression": {*_ATOM, "-"},
        "a name": {WORD},
        "`->`": {"->", "-->", ":=", "=", ":"},
    },
    unsaid=frozenset({"end", ".", "∅"}),
    word=IDENTIFIER,
    advice=_advice,
)
