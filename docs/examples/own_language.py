"""A language of walks on a grid, in three styles, with a domain of its own."""

from dataclasses import dataclass

from denote import (
    Category,
    Equations,
    Language,
    Node,
    Rule,
    evaluates,
    metavariables,
    operation,
    steps,
    where,
)


class Walk(Node, sort=True):
    """A way across the grid."""


class Go(Walk, notation="go({east}, {north})"):
    east: int
    north: int


class Then(Walk, notation="{first} then {second}"):
    first: Walk
    second: Walk


class Left(Walk, notation="left {walk}"):
    """The same walk, turned a quarter to the left."""

    walk: Walk


@operation(int, "{0} + {1}")
def add(a: int, b: int) -> int:
    return a + b


@operation(int, "-{0}")
def minus(a: int) -> int:
    return -a


x, y, x1, y1, x2, y2 = metavariables("x y x1 y1 x2 y2", int)
w, w_, w2 = metavariables("w w' w2", Walk)
STRAIGHT: Category[Walk] = Category(Walk, "s", "a straight walk", [Go(x, y)])
(s,) = metavariables("s", STRAIGHT)
SUMS = [where(x, add(x1, x2)), where(y, add(y1, y2))]

SMALL_STEP = [
    Rule("E-Join", steps(Then(Go(x1, y1), Go(x2, y2)), Go(x, y)), given=SUMS),
    Rule("E-First", steps(Then(w, w2), Then(w_, w2)), given=[steps(w, w_)]),
    Rule("E-Second", steps(Then(s, w), Then(s, w_)), given=[steps(w, w_)]),
    Rule("E-Turn", steps(Left(Go(x, y)), Go(minus(y), x))),
    Rule("E-Left", steps(Left(w), Left(w_)), given=[steps(w, w_)]),
]

BIG_STEP = [
    Rule("B-Go", evaluates(s, s)),
    Rule(
        "B-Then",
        evaluates(Then(w, w2), Go(x, y)),
        given=[evaluates(w, Go(x1, y1)), evaluates(w2, Go(x2, y2)), *SUMS],
    ),
    Rule("B-Left", evaluates(Left(w), Go(minus(y), x)), given=[evaluates(w, Go(x, y))]),
]


@dataclass(frozen=True)
class Vector:
    """What a walk means: where it ends, seen from where it starts."""

    x: int
    y: int


EQUATIONS = Equations(Vector)


@EQUATIONS.of(Go)
def go(term: Go) -> Vector:
    return Vector(term.east, term.north)


@EQUATIONS.of(Then, Vector, Vector)
def then(_: Then, a: Vector, b: Vector) -> Vector:
    return Vector(a.x + b.x, a.y + b.y)


@EQUATIONS.of(Left, Vector)
def left(_: Left, a: Vector) -> Vector:
    return Vector(-a.y, a.x)


walks = Language(
    "walks",
    terms=[Go, Then, Left],
    values=STRAIGHT,
    small_step=SMALL_STEP,
    big_step=BIG_STEP,
    equations=EQUATIONS,
)

if __name__ == "__main__":
    print(walks.compare(walks.parse("go(3, 0) then left (go(1, 0) then go(1, 0))")), end="\n\n")
    print(walks.prove()["denotation"], end="\n\n")
    mirrored = walks.with_rules([Rule("E-Turn", steps(Left(Go(x, y)), Go(y, x)))])
    print(mirrored.prove()["denotation"])
