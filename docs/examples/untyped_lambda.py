"""The untyped lambda calculus, by value (TAPL, Figure 5-3), with Church numerals."""

from denote import (
    Category, Dialect, Language, Node, Rule, congruence, evaluates, metavariables, steps,
    substitute,
)  # fmt: skip


class Term(Node, sort=True): ...


class Var(Term, notation="{name}", variable=True):
    name: str


class Abs(Term, notation="λ{name}. {body}", binds={"name": ["body"]}, description="a function"):
    name: str
    body: Term


class App(Term, notation="{function} {argument}", precedence=10, associativity="left"):
    function: Term
    argument: Term


t, t1, t2 = metavariables("t t1 t2", Term)
(x,) = metavariables("x", str)
VALUES: Category[Term] = Category(Term, "v", "a value", [Abs(x, t)])
v, v1, v2 = metavariables("v v1 v2", VALUES)


class Names(Dialect):
    rule_names = {"Beta": "E-AppAbs", "β": "E-AppAbs"}  # noqa: RUF012


untyped = Language(
    "λ",
    terms=[Var, Abs, App],
    values=VALUES,
    dialect=Names(),
    small_step=[
        congruence("E-App1", App(t1, t2), t1),
        congruence("E-App2", App(v1, t2), t2),
        Rule("E-AppAbs", steps(App(Abs(x, t), v2), substitute(t, v2, x))),
    ],
    big_step=[
        Rule("B-Value", evaluates(v, v)),
        Rule(
            "B-App",
            evaluates(App(t1, t2), v),
            [evaluates(t1, Abs(x, t)), evaluates(t2, v2), evaluates(substitute(t, v2, x), v)],
        ),
    ],
)


def church(n: int) -> str:
    return f"(λs. λz. {'s (' * n}z{')' * n})"


PLUS = "(λm. λn. λs. λz. m s (n s z))"
TIMES = f"(λm. λn. m ({PLUS} n) {church(0)})"

if __name__ == "__main__":
    # A numeral shows itself once it is applied. This one wraps `λa. a` in six functions.
    print(untyped.normalize(untyped.parse(f"{TIMES} {church(2)} {church(3)} (λk. λ_. k) (λa. a)")))
