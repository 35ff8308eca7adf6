"""One result of each kind, to be pickled by a release and opened by every later one.

`python stored_samples.py FOLDER` wrote `version_1/` under commit 0946878, and `version_2/` under
release 0.2.0. They never change. A later format gets a folder of its own.
"""

import json
import pickle
import sys
from pathlib import Path

import denote
from denote import arith, simpl

# Reading these must give what the release gave, so that is stored beside them.
COMMANDS = {
    "version_1": [
        ["run", "programs.f"],
        ["run", "--memory", "{n -> 5}", "program.simpl"],
        ["run", "--rules", "changes.rules", "programs.f"],
        ["rules", "--format", "outline", "--rules", "changes.rules"],
        ["run", "--rules", "printed.rules", "programs.f"],
        ["verify", "triple.simpl"],
        *(["check", name] for name in ("trace.txt", "step.txt", "outline.txt", "simpl-work.txt")),
    ],
    "version_2": [
        ["run", "--rules", "arith.rules", "-e", "pred (succ 2); iszero 1; succ true"],
        ["run", "--rules", "simpl.rules", "--lang", "simpl", "-e", "x := let y = 2 in y * y"],
        *(["check", f"{name}.txt"] for name in ("trace", "tree", "simpl-trace", "simpl-tree")),
        ["verify", "annotated.simpl"],
    ],
}
_LEFT_OUT = {"count", "index", "args"}


class Exp(denote.Node, sort=True): ...


class Digit(Exp, notation="{value}"):
    value: int


DIGITS = denote.Category(Exp, "v", "a digit", [Digit(*denote.metavariables("n", int))])


class Kind(denote.Node, sort=True): ...


class Whole(Kind, notation="whole"): ...


class HasKind(denote.Relation, notation="{context} |- {term} : {kind}", gives=["kind"]):
    context: denote.Context
    term: Exp
    kind: Kind


@denote.operation(int, "{0} + 1")
def plus_one(n):
    return n + 1


def raised(function, *arguments):
    try:
        function(*arguments)
    except denote.DenoteError as error:
        return error


def samples():
    term, stuck = (
        arith.parse("if iszero (pred 1) then 3 else wrong"),
        arith.parse("pred (succ true)"),
    )
    loop = simpl.parse("f := fun y -> x + y; while x < 2 & not false do x := let z = 1 in f z od")
    memory, (n,) = {"x": 0}, denote.metavariables("n", int)
    triple = "{ x = 0 } while x < 3 invariant x <= %d do x := x + 1 od { x = 3 }"
    found = {
        "memory": simpl.parse_memory("{x -> 7, f -> fun y -> y}"),
        "large memory": denote.Memory({f"x{i}": simpl.Num(i) for i in range(40)}),
        "elements": [arith.interpret(each) for each in (term, stuck, arith.TRUE)],
        "function": simpl.interpret(loop)(memory),
        "out of fuel": arith.normalize(term, fuel=1),
        "category": arith.NUMERIC_VALUES,
        "rules": [arith.language(v).rules for v in ("wrong", "branches-first")],
        "simpl rules": [simpl.language(s).rules for s in ("value", "name", "any")],
        "own rule": denote.Rule("E-Up", denote.steps(Digit(n), Digit(plus_one(n)))),
        "languages": [
            arith.language(),
            arith.language("funny1", rules="pred true --> 0 [E-Odd]", without=["E-Succ"]),
            simpl.language("name", without=["E-Skip"]),
            simpl.language().with_rules([simpl.language("name").rules["E-Let"]]),
        ],
        "markings": [arith.check(work) for work in ("pred 1 --> 0", "pred 1 --> 1", "pred 0")],
        "proof": arith.language("funny1").prove(),
        "verifications": [simpl.verify(triple % bound) for bound in (3, 9)],
        "refutation": simpl.verify("{ true } x := 1 { x = 2 }"),
        "hoare derivation": simpl.verify(triple % 3).derivation(),
        "annotated": simpl.verify(triple % 3).annotated(),
        "errors": [
            raised(arith.parse, "succ ("),
            raised(arith.parse, "9" * 30),
            raised(arith.size, 3),
            raised(arith.terms, -1),
            raised(denote.Rule, "E-Free", denote.steps(Digit(0), Digit(n))),
        ],
        "functions": [arith.check, simpl.check, denote.draw, denote.steps, denote.lookup],
        "classes": [it for name in denote.__all__ if isinstance(it := getattr(denote, name), type)],
    }
    runs = {"arith": (arith, term), "stuck": (arith, stuck), "simpl": (simpl, loop, memory)}
    runs["unset"] = simpl, loop
    for label, (module, *arguments) in runs.items():
        found[f"{label} term"] = arguments[0]
        for verb in "normalize evaluate derive step compare explain calculate graph".split():  # noqa: SIM905
            found[f"{label} {verb}"] = getattr(module, verb)(*arguments)
    return found


def later_samples():
    """The kinds that came with version 2."""
    (n,), (g,) = denote.metavariables("n", int), denote.metavariables("G", denote.Context)
    judgment, context = HasKind(g, Digit(n), Whole()), denote.Context({"x": Whole()})
    rule = denote.Rule("T-Digit", judgment)
    theorems = [denote.Theorem("kinded", judgment), denote.NeverStuck("safe", "It is.", DIGITS)]
    language = denote.Language(
        "digits", terms=[Digit, Whole], values=DIGITS, small_step=[], relations=[rule],
        theorems=theorems,
    )  # fmt: skip
    return {
        "context memory": context,
        "typing rule": rule,
        "typing derive": language.derive(HasKind(context, Digit(1), Whole())),
        "theorems": [*theorems, *denote.type_safety(HasKind)],
        "typing proof": language.prove(),
        "laws": [arith.equivalent("pred (succ t)", "t"), simpl.equivalent("C; skip", "C")],
        "loops": simpl.normalize(simpl.parse("while true do skip od")),
    }


def facts(thing):
    """All that the public attributes of a result show, as JSON."""
    if thing is None or isinstance(thing, int | str):
        return thing
    if isinstance(thing, type) or callable(thing):
        return thing.__name__
    if isinstance(thing, denote.Derivation):
        return [[depth, node.rule, str(node.conclusion)] for depth, node in thing.walk()]
    if isinstance(thing, denote.Node | denote.Memory | denote.Rule | denote.Category):
        return str(thing)
    if type(thing) in (list, tuple, denote.Rules):
        return [facts(each) for each in thing]
    names = (name for name in dir(thing) if not name.startswith("_") and name not in _LEFT_OUT)
    values = {name: getattr(thing, name) for name in names}
    shown = {name: facts(value) for name, value in values.items() if not callable(value)}
    return shown | ({"message": str(thing)} if isinstance(thing, Exception) else {})


def output(arguments, folder):
    import subprocess

    command = [sys.executable, "-m", "denote", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    verdicts = [line.split(":")[0] for line in done.stdout.splitlines()]
    return [done.returncode, verdicts if arguments[0] == "check" else done.stdout]


if __name__ == "__main__":
    import stored_samples  # A pickle must not name `__main__`.

    folder, made = Path(sys.argv[1]), stored_samples.samples() | stored_samples.later_samples()
    (folder / "results.pickle").write_bytes(
        pickle.dumps({k: pickle.dumps(v) for k, v in made.items()})
    )
    expected = {name: facts(thing) for name, thing in made.items()}
    expected |= {
        " ".join(arguments): output(arguments, folder) for arguments in COMMANDS[folder.name]
    }
    lines = (f"{json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in expected.items())
    (folder / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
