"""The terms and values of SIMPL, and how they are printed."""

from typing import Final, Literal

from denote import Category, Memory, Node, metavariables
from denote.core.syntax.printing import ATOM, Layout, Part
from denote.simpl.identifiers import check_identifier

Operator = Literal["+", "-", "*"]
Relation = Literal["<", "<=", "=", "<>", ">=", ">"]

# How tightly each form binds, loosest first.
SEQUENCE, DISJUNCTION, CONJUNCTION, NEGATION, RELATION, SUM, PRODUCT, MINUS, APPLICATION = range(9)


class Term(Node, sort=True):
    """A program of SIMPL."""


class Expression(Term, sort=True):
    """`E`: a term whose value is a numeral or a function."""

    __slots__ = ("_free",)  # Where substitution keeps the term's free identifiers.


class Boolean(Term, sort=True):
    """`B`: a term whose value is `true` or `false`."""


class Command(Term, sort=True):
    """`C`: a term that changes the memory."""


def _infix(left: Term, symbol: object, right: Term, level: int) -> Layout:
    """An operator that nests to the left. In a rule, `symbol` may be a metavariable."""
    middle = [f" {symbol} "] if isinstance(symbol, str) else [" ", Part(symbol), " "]
    sides = (0, 0) if level == RELATION else (level, level + 1)
    return Layout([Part(left, sides[0]), *middle, Part(right, sides[1])], level)


class Num(Expression, description="a numeral"):
    value: int

    def _plain(self) -> int:
        return self.value

    def _layout(self) -> Layout:
        return Layout([Part(self.value)], MINUS if _is_negative(self) else ATOM)


def _is_negative(term: Term) -> bool:
    return isinstance(term, Num) and isinstance(term.value, int) and term.value < 0


class Ident(Expression, notation="{name}"):
    name: str

    def __post_init__(self) -> None:
        check_identifier(self.name)


class Op(Expression):
    operator: Operator
    left: Expression
    right: Expression

    def _layout(self) -> Layout:
        return _infix(
            self.left, self.operator, self.right, PRODUCT if self.operator == "*" else SUM
        )


class Neg(Expression):
    operand: Expression

    def _layout(self) -> Layout:
        if isinstance(self.operand, Neg) or _is_negative(self.operand):
            return Layout(["- ", Part(self.operand, MINUS)], MINUS)
        if isinstance(self.operand, Num):  # `-3` would be a numeral.
            return Layout(["-(", Part(self.operand), ")"], MINUS)
        return Layout(["-", Part(self.operand, MINUS)], MINUS)


class Let(Expression):
    name: str
    bound: Expression
    body: Expression

    def __post_init__(self) -> None:
        check_identifier(self.name)

    def _layout(self) -> Layout:
        name, bound, body = map(Part, self._parts())
        return Layout(["let ", name, " = ", bound, " in ", body], greedy=True)


class Fun(Expression, description="a function"):
    name: str
    body: Expression

    def __post_init__(self) -> None:
        check_identifier(self.name)

    def _layout(self) -> Layout:
        return Layout(["fun ", Part(self.name), " -> ", Part(self.body)], greedy=True)


class App(Expression):
    function: Expression
    argument: Expression

    def _layout(self) -> Layout:
        return Layout(
            [Part(self.function, APPLICATION), " ", Part(self.argument, ATOM)], APPLICATION
        )


class Truth(Boolean, notation="{value}", description="a truth value"):
    value: bool

    def _plain(self) -> bool:
        return self.value


class And(Boolean):
    left: Boolean
    right: Boolean

    def _layout(self) -> Layout:
        return _infix(self.left, "&", self.right, CONJUNCTION)


class Or(Boolean):
    left: Boolean
    right: Boolean

    def _layout(self) -> Layout:
        return _infix(self.left, "or", self.right, DISJUNCTION)


class Not(Boolean):
    operand: Boolean

    def _layout(self) -> Layout:
        return Layout(["not ", Part(self.operand, NEGATION)], NEGATION)


class Rel(Boolean):
    relation: Relation
    left: Expression
    right: Expression

    def _layout(self) -> Layout:
        return _infix(self.left, self.relation, self.right, RELATION)


class Skip(Command, notation="skip"):
    pass


class Seq(Command):
    first: Command
    second: Command

    def _layout(self) -> Layout:
        return Layout([Part(self.first, SEQUENCE + 1), "; ", Part(self.second)], SEQUENCE)


class Assign(Command):
    name: str
    value: Expression

    def __post_init__(self) -> None:
        check_identifier(self.name)

    def _layout(self) -> Layout:
        return Layout([Part(self.name), " := ", Part(self.value)])


class If(Command, notation="if {guard} then {then} else {otherwise} fi"):
    guard: Boolean
    then: Command
    otherwise: Command


class While(Command, notation="while {guard} do {body} od"):
    guard: Boolean
    body: Command


TRUE: Final[Boolean] = Truth(True)
FALSE: Final[Boolean] = Truth(False)
SKIP: Final[Command] = Skip()
TERMS: Final[tuple[type[Term], ...]] = (
    *(Num, Ident, Op, Neg, Let, Fun, App),
    *(Truth, And, Or, Not, Rel),
    *(Skip, Seq, Assign, If, While),
)

E, E1, E2, E_, E1_, E2_ = metavariables("E E1 E2 E' E1' E2'", Expression)
B, B1, B2, B_, B1_, B2_ = metavariables("B B1 B2 B' B1' B2'", Boolean)
C, C1, C2, C1_ = metavariables("C C1 C2 C1'", Command)
I, I_ = metavariables("I I'", str)  # noqa: E741
N, N1, N2 = metavariables("N N1 N2", int)
(b,) = metavariables("b", bool)
m, m_, m__ = metavariables("m m' m''", Memory)
op: Operator
rel: Relation
op, rel = metavariables("op ~", str)  # type: ignore[assignment]

EXPRESSION_VALUES: Final = Category(Expression, "V", "a value", [Num(N), Fun(I, E)])
VALUES: Final[Category[Term]] = Category(Term, "U", "a value", [Num(N), Fun(I, E), Truth(b)])
V, V1, V2, V_ = metavariables("V V1 V2 V'", EXPRESSION_VALUES)
