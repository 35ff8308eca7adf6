"""Every example in the README and the manual runs, and prints what the page says.

A `pycon` block is a doctest; the blocks of one page share their names. In a `console` block, each
`$ denote ...` line is run from the project's root. In both, `...` stands for any text.
"""

import doctest
import re
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = {str(p.relative_to(ROOT)): p for p in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, kind):
    text = PAGES[page].read_text("utf-8")
    return re.findall(rf"^```{kind}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def commands():
    for page in PAGES:
        for block in blocks(page, "console"):
            for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                command, _, output = example.partition("\n")
                yield pytest.param(command, output, id=f"{page}: {command[:60]}")


@cache
def run(command):
    program, *arguments = shlex.split(command)
    start = {"denote": [sys.executable, "-m", "denote"], "python": [sys.executable, "-X", "utf8"]}
    return subprocess.run(
        [*start[program], *arguments],
        cwd=ROOT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, page, page, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@pytest.mark.slow
@pytest.mark.parametrize(("command", "output"), list(commands()))
def test_commands(command, output):
    printed = run(command).stdout
    assert doctest.OutputChecker().check_output(output, printed, FLAGS), printed


def book_table():
    rows = re.findall(r"`(denote [^`]+)` \| (.*) \|", PAGES["docs/book.md"].read_text("utf-8"))
    return [
        (command, shown) for command, cell in rows for shown in re.findall(r"`(.+?)`", cell)[:1]
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("command", "shown"), book_table())
def test_the_table_of_the_chapter(command, shown):
    assert shown in " ".join(run(command).stdout.split())


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", PAGES[page].read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [each for each in targets if not (PAGES[page].parent / each).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES["README.md"].read_text("utf-8")
    assert [
        page for page in PAGES if page != "README.md" and Path(page).as_posix() not in readme
    ] == []
