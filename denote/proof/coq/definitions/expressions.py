"""The tree that a Python function was read into, as an expression of Coq."""

from collections.abc import Callable, Mapping
from typing import Any, Final

from denote.core.symbolic.unknowns import Leaf, Symbolic, Test, Tree
from denote.proof.coq.names import applied, enclosed

Atoms = Callable[[Symbolic], str]
"""Writes a variable or a constant, or a test of a domain as `true` or `false`."""

# Coq's `/` and `mod` round down, as Python's do.
_INFIX: Final = {"+": "+", "-": "-", "*": "*", "//": "/", "%": "mod", "<": "<?", "<=": "<=?"}
_PREFIX: Final = {"neg": "Z.opp", "abs": "Z.abs", "max": "Z.max", "min": "Z.min", "not": "negb"}
_MIRRORED: Final = {">": "<", ">=": "<="}
_OPPOSITE: Final = {"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}


def expression(value: Symbolic, atoms: Atoms) -> str:
    operator, parts = value.operator, [expression(part, atoms) for part in value.parts]
    if operator in _MIRRORED:
        operator, parts = _MIRRORED[operator], parts[::-1]
    if operator in _INFIX:
        return f" {_INFIX[operator]} ".join(map(enclosed, parts))
    if operator in _PREFIX:
        return applied(_PREFIX[operator], *parts)
    if operator == "int":
        return f"if {parts[0]} then 1 else 0"
    if operator not in ("==", "!="):
        return atoms(value)
    function = {bool: "Bool.eqb", str: "String.eqb"}.get(value.parts[0].sort)
    is_equal = applied(function, *parts) if function else " =? ".join(map(enclosed, parts))
    return is_equal if operator == "==" else applied("negb", is_equal)


def choice(
    tree: Tree, atoms: Atoms, leaf: Callable[[Leaf], str], known: Mapping[Any, bool] | None = None
) -> str:
    """A tree as nested `if`s. `known` has the answers to the tests that stand above it."""
    if not isinstance(tree, Test):
        return leaf(tree)
    test, known = tree.condition, known or {}
    text = expression(test, atoms)
    opposite = Symbolic(_OPPOSITE.get(test.operator, "not"), bool, test.operands)
    if text in ("true", "false") or test in known:
        answer = known.get(test, text == "true")
        return choice(tree.if_true if answer else tree.if_false, atoms, leaf, known)
    first, second = (
        choice(branch, atoms, leaf, {**known, test: answer, opposite: not answer})
        for branch, answer in ((tree.if_true, True), (tree.if_false, False))
    )
    return first if first == second else f"if {text} then {first} else {second}"
