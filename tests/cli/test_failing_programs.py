"""A program that makes a language's own Python fail is named, with the call that failed."""

import pytest

SHARES = """
from denote import *
class Exp(Node, sort=True): ...
class Num(Exp, notation="{value}"):
    value: int
class Share(Exp, notation="share {operand}"):
    operand: Exp
def split(n):
    return FAULT
@operation(int, "part({0})")
def part(n):
    return split(n)
(n,), (t, u) = metavariables("n", int), metavariables("t u", Exp)
equations = Equations(int)
equations.of(Num)(lambda term: term.value)
@equations.of(Share, int)
def portion(term, n):
    return split(n)
shares = Language(
    "shares", terms=[Num, Share], values=Category(Exp, "v", "a number", [Num(n)]),
    small_step=[Rule("E-Share", steps(Share(Num(n)), Num(part(n)))),
                Rule("E-In", steps(Share(t), Share(u)), [steps(t, u)])],
    big_step=[Rule("B-Num", evaluates(Num(n), Num(n))),
              Rule("B-Share", evaluates(Share(t), Num(part(n))), [evaluates(t, Num(n))])],
    equations=equations,
)
"""
BY_EQUATION = "in portion, applied to `share 4242` and 4242"
BY_OPERATION = "in part, applied to 4242"


@pytest.fixture
def failing(denote, tmp_path):
    def run(command, fault="100 // (n % 2)"):
        (tmp_path / "shares.py").write_text(SHARES.replace("FAULT", fault))
        (tmp_path / "programs.txt").write_text("777;\nshare (share 4242);\n3")
        return denote(*command.split(), "--lang", "shares.py", "programs.txt")

    return run


@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("run --style denotational", BY_EQUATION),
        ("compare", BY_EQUATION),
        ("derive --style denotational", BY_EQUATION),
        ("run", BY_OPERATION),
        ("derive", BY_OPERATION),
        ("trace", BY_OPERATION),
        ("graph", BY_OPERATION),
    ],
)
def test_the_program_and_the_call_are_named(failing, command, call):
    done = failing(command)
    assert done.stderr.startswith("denote: shares.py:9: ZeroDivisionError: ")
    assert done.stderr.splitlines()[1:] == [
        "    return 100 // (n % 2)",
        f"  {call}",
        "  in program 2 of programs.txt: share (share 4242)",
    ]
    assert done.returncode == 2 and "777" in done.stdout


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("open('missing')", "FileNotFoundError"),
        ("split(n)", "RecursionError"),
        ("Num('one')", "Num"),
        ("__import__('sys').exit(0)", "SystemExit"),
    ],
)
def test_any_error_of_an_equation_is_placed(failing, fault, cause):
    done = failing("run --style denotational", fault)
    first, *rest = done.stderr.splitlines()
    assert first.startswith("denote: shares.py:9: ") and cause in first
    assert rest[-2] == f"  {BY_EQUATION}" and done.returncode == 2


def test_a_limit_names_the_program(denote):
    done = denote("run", "-e", "x := 2; while true do x := x * x od")
    assert "\n  in the program of -e: x := 2; while" in done.stderr
