"""Imports point only downwards, and the styles do not know each other."""

import ast
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[2] / "denote"
LAYERS = [
    {"core"},
    {"render", "proof", "marking"},
    {"language"},
    {"__init__"},
    {"arith", "simpl", "testing"},
    {"cli"},
    {"__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_point_downwards():
    upwards = []
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for name in imports(path):
            package, _, inside = name.partition(".")
            other = inside.partition(".")[0]
            other = other if other in LEVEL else "__init__"
            if package == "denote" and other != own and LEVEL[other] >= LEVEL[own]:
                upwards.append((str(path.relative_to(PACKAGE)), name))
    assert upwards == []


@pytest.mark.parametrize("package", ["core", "render", "proof", "marking"])
def test_the_shared_layers_name_no_language(package):
    naming = re.compile(r"\b(arith|simpl)\b", re.IGNORECASE)
    files = list((PACKAGE / package).rglob("*.py"))
    assert files and [path.name for path in files if naming.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize("language", ["arith", "simpl"])
def test_the_styles_share_nothing_but_syntax(language):
    styles = {"small_step", "big_step", "denotational"}
    for style in styles:
        used = {
            part for name in imports(PACKAGE / language / f"{style}.py") for part in name.split(".")
        }
        assert used & styles == set()
        assert style != "denotational" or "substitution" not in used
