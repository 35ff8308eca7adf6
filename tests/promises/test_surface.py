"""Every public name, argument and flag is a promise. `surface.txt` lists them, one a line.

To add to the surface, run this file as a script. Removing a line breaks users' programs.
"""

import inspect
import json
from pathlib import Path

from typer.main import get_command
from typer.testing import CliRunner

import denote
from denote import arith, meanings, simpl, testing
from denote.cli.app import app

PINNED = Path(__file__).with_name("surface.txt")
BUILT_BY_USERS = {
    "Bool",
    "Category",
    "Context",
    "Equations",
    "Form",
    "Language",
    "Memory",
    "Nat",
    "Rule",
    "Rules",
    "Theorem",
}
TRIPLE = "{ x = 0 } while x < 1 do x := x + 1 od { x = 1 }"
JSON_SAMPLES = [
    ["run", "-e", "while true do skip od"],
    ["run", "-e", "pred 1; succ true"],
    ["compare", "-e", "pred 1; succ true"],
    ["trace", "--trees", "-e", "succ (iszero 0)"],
    ["derive", "-e", "pred 1; succ true"],
    ["derive", "--style", "denotational", "-e", "pred 1", "-e", "while true & false do skip od"],
    ["graph", "-e", "pred 1"],
    ["rules"],
    ["rules", "--style", "denotational"],
    ["compare", "--variant", "funny1", "-e", "if true then 0 else 1"],
    ["compare", "--variant", "funny1", "-e", "succ (if true then 0 else true)"],
    ["prove"],
    ["equiv", "t", "0"],
    ["check", "-e", "pred 1 --> 1"],
    ["verify", "-e", TRIPLE],
    ["verify", "--show", "derivation", "-e", "{ true } skip { true }"],
    ["verify", "--show", "annotated", "-e", "{ true } skip { true }"],
]


def callable_lines(name, function):
    """A line for each parameter, so that adding one removes no line."""
    yield f"{name}()"
    parameters = inspect.signature(function).parameters.values()
    for index, each in enumerate(p for p in parameters if p.name not in ("self", "_self")):
        place = "" if each.kind is each.KEYWORD_ONLY else f"{index}: "
        yield f"{name}({place}{each.name}{'' if each.default is each.empty else '='})"


def class_lines(name, cls):
    yield name
    own = [base for base in cls.__mro__ if base.__module__.startswith("denote")]
    if name.rpartition(".")[2] in BUILT_BY_USERS or getattr(cls, "_is_constructor", False):
        yield from callable_lines(name, cls.__init__)
    members = {key for base in own for key in (*vars(base), *inspect.get_annotations(base))}
    for member in sorted(members):
        if not member.startswith("_"):
            value = getattr(cls, member, None)
            is_method = inspect.isfunction(value)
            yield from (
                callable_lines(f"{name}.{member}", value) if is_method else [f"{name}.{member}"]
            )


def json_keys(path, value):
    for each in value if isinstance(value, list) else ():
        yield from json_keys(path, each)
    for key, inside in value.items() if isinstance(value, dict) else ():
        yield f"{path}.{key}"
        if key not in ("memory", "result") and not path.endswith(f".{key}"):
            yield from json_keys(f"{path}.{key}", inside)


def surface():
    for module in denote, meanings, arith, simpl, testing:
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            if inspect.isclass(value):
                yield from class_lines(name, value)
            else:
                yield from callable_lines(name, value) if inspect.isfunction(value) else [name]
    for name, command in get_command(app).commands.items():
        flags = (flag for each in command.params for flag in each.opts if flag.startswith("-"))
        yield from (f"denote {name} {flag}" for flag in flags)
    for arguments in JSON_SAMPLES:
        for line in CliRunner().invoke(app, [*arguments, "--json"]).stdout.splitlines():
            yield from json_keys(f"json {arguments[0]}", json.loads(line))


def broken(pinned, present):
    """A required parameter may gain a default, but none may lose one."""
    return sorted(line for line in pinned if not {line, f"{line[:-1]}=)"} & present)


def test_a_parameter_may_gain_a_default_but_not_lose_it():
    assert broken({"f(0: x)"}, {"f(0: x=)"}) == []
    assert broken({"f(0: x=)"}, {"f(0: x)"}) == ["f(0: x=)"]
    assert broken({"f(0: x)"}, {"f(1: x=)"}) == ["f(0: x)"]


def test_the_surface_is_as_pinned():
    pinned, present = set(PINNED.read_text("utf-8").splitlines()), set(surface())
    assert broken(pinned, present) == [], "these were promised to users"
    assert sorted(present - pinned) == [], "these are new promises; add them to surface.txt"


if __name__ == "__main__":
    pinned = PINNED.read_text("utf-8").splitlines() if PINNED.exists() else []
    PINNED.write_text("".join(f"{line}\n" for line in sorted({*pinned, *surface()})), "utf-8")
