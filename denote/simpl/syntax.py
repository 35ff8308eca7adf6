"""The terms and values of SIMPL, and how they are printed."""

from typing import cast, Final, Literal

from denote import Category, Layout, Memory, Node, Part, metavariables
from denote.simpl.identifiers import check_identifier

Operator = Literal["+", "-", "*"]
Relation = Literal["<", "<=", "=", "<>", ">=", ">"]

# How tightly each form binds, loosest first. The gaps leave room for extensions.
SEQUENCE, COMMAND, DISJUNCTION, CONJUNCTION, NEGATION, RELATION = 2, 4, 8, 10, 12, 14
SUM, PRODUCT, MINUS, APPLICATION = 20, 30, 40, 45


class Term(Node, sort=True):
    """A program of SIMPL."""


class Expression(Term, sort=True, description="an expression"):
    """`E`: a term whose value is a numeral or a function."""


class Boolean(Term, sort=True, description="a condition"):
    """`B`: a term whose value is `true` or `false`."""


class Command(Term, sort=True, description="a command"):
    """`C`: a term that changes the memory."""


class Num(Expression, notation="{value}", description="a numeral"):
    value: int

    def __plain__(self) -> int:
        return self.value

    def __layout__(self) -> Layout:
        return Layout([Part(self.value)], MINUS) if _is_negative(self) else super().__layout__()


def _is_negative(term: Term) -> bool:
    return isinstance(term, Num) and isinstance(term.value, int) and term.value < 0


class Ident(Expression, notation="{name}", variable=True):
    name: str

    def __post_init__(self) -> None:
        check_identifier(self.name)


class Op(
    Expression,
    notation="{left} {operator} {right}",
    precedence={"+": SUM, "-": SUM, "*": PRODUCT},
    associativity="left",
):
    operator: Operator
    left: Expression
    right: Expression


class Neg(Expression, notation="-{operand}", precedence=MINUS):
    operand: Expression

    def __layout__(self) -> Layout:
        if isinstance(self.operand, Neg) or _is_negative(self.operand):
            return Layout(["- ", Part(self.operand, MINUS)], MINUS)
        if isinstance(self.operand, Num):  # `-3` would be a numeral.
            return Layout(["-(", Part(self.operand), ")"], MINUS)
        return Layout(["-", Part(self.operand, MINUS)], MINUS)


class Let(Expression, notation="let {name} = {bound} in {body}", binds={"name": ["body"]}):
    name: str
    bound: Expression
    body: Expression

    def __post_init__(self) -> None:
        check_identifier(self.name)

    def __layout__(self) -> Layout:
        name, bound, body = map(Part, (self.name, self.bound, self.body))
        return Layout(["let ", name, " = ", bound, " in ", body], greedy=True)


class Fun(
    Expression, notation="fun {name} -> {body}", description="a function", binds={"name": ["body"]}
):
    name: str
    body: Expression

    def __post_init__(self) -> None:
        check_identifier(self.name)

    def __layout__(self) -> Layout:
        return Layout(["fun ", Part(self.name), " -> ", Part(self.body)], greedy=True)


class App(
    Expression,
    notation="{function} {argument}",
    precedence=APPLICATION,
    associativity="left",
    description="an application",
):
    function: Expression
    argument: Expression


class Truth(Boolean, notation="{value}", description="a truth value"):
    value: bool

    def __plain__(self) -> bool:
        return self.value


class And(Boolean, notation="{left} & {right}", precedence=CONJUNCTION, associativity="left"):
    left: Boolean
    right: Boolean


class Or(Boolean, notation="{left} or {right}", precedence=DISJUNCTION, associativity="left"):
    left: Boolean
    right: Boolean


class Not(Boolean, notation="not {operand}", precedence=NEGATION):
    operand: Boolean


class Rel(Boolean, notation="{left} {relation} {right}", precedence=RELATION):
    relation: Relation
    left: Expression
    right: Expression

    def __layout__(self) -> Layout:
        middle = super().__layout__().pieces[1:-1]
        return Layout([_operand(self.left), *middle, _operand(self.right)], RELATION)


def _operand(term: Expression) -> Part:
    """A `let` here needs no parentheses, but an extension's looser operator does."""
    is_loose = isinstance(term, Node) and term.__layout__().level <= RELATION
    return Part(term, RELATION + 1) if is_loose else Part(term)


class Skip(Command, notation="skip"):
    pass


class Seq(Command, notation="{first}; {second}", precedence=SEQUENCE, associativity="right"):
    first: Command
    second: Command


class Assign(Command, notation="{name} := {value}", precedence=COMMAND):
    name: str
    value: Expression

    def __post_init__(self) -> None:
        check_identifier(self.name)

    def __layout__(self) -> Layout:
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
(op,) = metavariables("op", Operator)
(rel,) = metavariables("~", Relation)

VALUES: Final[Category[Term]] = Category(Term, "U", "a value", [Num(N), Fun(I, E), Truth(b)])
EXPRESSION_VALUES: Final[Category[Expression]] = Category(
    Expression, "V", "a value", [cast("Category[Expression]", VALUES)]
)
V, V1, V2 = metavariables("V V1 V2", EXPRESSION_VALUES)
