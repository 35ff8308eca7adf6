"""Imports point only downwards, and the styles do not know each other."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pytest

import denote
from denote import meanings

PACKAGE = Path(__file__).parents[2] / "denote"
SOURCES = sorted(PACKAGE.rglob("*.py"))
# The manual's table of rooms, from the ground up. A job may name the folders inside its room.
TABLE = re.findall(
    r"^\| (`.*?) \| (.*) \|$",
    (PACKAGE.parent / "docs/architecture.md").read_text("utf-8").split("\n## ")[1],
    re.MULTILINE,
)
JOBS = {room: job for rooms, job in TABLE for room in re.findall("`(.+?)`", rooms)}
ROOMS = list(JOBS)
APART = [{"proof", "render", "marking"}, {"arith", "simpl", "testing.py"}]


def room(path):
    """The narrowest room that holds a file."""
    name = path.relative_to(PACKAGE).as_posix()
    holders = [it for it in ROOMS if it == name or (it.endswith("/") and name.startswith(it))]
    assert holders, f"docs/architecture.md has no room for {name}"
    return max(holders, key=len)


def source(name):
    """The file of the module that an imported name is, or is in."""
    path = PACKAGE.parent.joinpath(*name.split("."))
    files = (path / "__init__.py", path.with_suffix(".py"))
    return next((it for it in files if it in SOURCES), None) or source(name.rpartition(".")[0])


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_point_downwards():
    upwards = []
    for path in SOURCES:
        for name in (name for name in imports(path) if name.partition(".")[0] == "denote"):
            own, other = room(path), room(source(name))
            tops = {each.partition("/")[0] for each in (own, other)}
            is_sideways = len(tops) == 2 and any(tops <= group for group in APART)
            if is_sideways or ROOMS.index(other) > ROOMS.index(own):
                upwards.append((str(path.relative_to(PACKAGE)), name))
    assert upwards == []


def test_the_table_of_rooms_has_every_folder_and_nothing_else():
    assert [it for it in ROOMS if not (PACKAGE / it).exists()] == []
    named = set(ROOMS) | {
        f"{room}{inner}" for room, job in JOBS.items() for inner in re.findall("`(.+?/)`", job)
    }
    folders = {
        f"{path.parent.relative_to(PACKAGE).as_posix()}/"
        for path in SOURCES
        if path.name != "__init__.py" and path.parent != PACKAGE
    }
    assert sorted(folders - named - {"core/"}) == []


def test_each_folder_states_its_job_and_has_about_a_dozen_files():
    for folder in {path.parent for path in SOURCES}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder
        assert len(list(folder.glob("*.py"))) <= 15, folder


def test_two_classes_share_a_name_only_if_each_is_a_languages_own():
    homes = defaultdict(list)
    for path in SOURCES:
        for name in re.findall(r"^class (\w+)", path.read_text("utf-8"), re.MULTILINE):
            homes[name].append(path.name)
    assert [name for name, it in homes.items() if len(it) > 1 and set(it) != {"syntax.py"}] == []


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


@pytest.mark.parametrize("language", ["arith", "simpl"])
def test_the_languages_come_through_the_door(language):
    """The axiomatic style, which other languages do not have, is the one exception."""
    public = {"denote": denote.__all__, "denote.meanings": meanings.__all__}
    for path in (PACKAGE / language).glob("*.py"):
        for name in imports(path):
            module, _, member = name.rpartition(".")
            if name.startswith("denote.") and not name.startswith(f"denote.{language}."):
                assert member in public.get(module, ()), (path, name)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and re.match(r"_(?!_)", node.attr):
                assert getattr(node.value, "id", "") == "self", (path, node.attr)
                assert not hasattr(denote.Node, node.attr), (path, node.attr)
            if isinstance(node, ast.ClassDef) and node.bases:
                hooks = [it.name for it in node.body if isinstance(it, ast.FunctionDef)]
                assert not any(re.match(r"_(?!_)", name) for name in hooks), (path, node.name)


def test_no_lemma_is_found_by_running_sample_programs():
    """Only the files that decide a verdict may use the search, and the export takes its clock."""
    deciding = {"laws/law.py", "laws/trials.py", "coq/export.py"}
    for path in (PACKAGE / "proof").glob("*/**/*.py"):
        name = path.relative_to(PACKAGE / "proof").as_posix()
        if name not in deciding and not name.startswith("refuting/"):
            assert not any("proof.refuting" in it for it in imports(path)), name


def test_the_search_for_counterexamples_knows_nothing_of_the_prover():
    """Only `models.py` reads the solver's models."""
    own = "denote.proof.refuting."
    for path in (*(PACKAGE / "proof/refuting").rglob("*.py"), PACKAGE / "proof/laws/trials.py"):
        used = [it for it in imports(path) if it.startswith("denote.proof.")]
        others = [it for it in used if not it.startswith(own) or it.startswith(f"{own}models.")]
        assert path.name == "models.py" or others == [], path.name
