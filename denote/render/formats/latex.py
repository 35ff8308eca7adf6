"""The `latex` format: displays for the package `ebproof`, or a document around them."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from denote.render.blocks import Block, Equalities, Formula, Gallery, Grid, Inference, Note, Tree
from denote.render.formats.latex_math import math, sentence, text
from denote.render.sketches import Sketch
from denote.render.spans import size
from denote.render.views import View

# In characters: about the text width of an article, and what a page of its own can still show.
FRAGMENT_WIDTH: Final = 80
PAGE_WIDTH: Final = 250
# In lines. TeX cannot measure over 5.7 m, and cannot break a display across pages.
_DISPLAY_HEIGHT: Final = 40
_PAGE_HEIGHT: Final = 400

_PREAMBLE: Final = r"""\documentclass[border=12pt,multi=denotepage]{standalone}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage{ebproof}
\newenvironment{denotepage}{}{}
\begin{document}
"""


class Display(NamedTuple):
    """Mathematics, or else a paragraph, and about how many lines high it is."""

    source: str
    height: int = 1
    is_math: bool = True


def picture(thing: object, view: View) -> list[Display]:
    width = view.width or (PAGE_WIDTH if view.standalone else FRAGMENT_WIDTH)
    return [each for block in Sketch(view).blocks(thing) for each in _displays(block, width)]


def document(displays: Sequence[Display], view: View) -> str:
    if not view.standalone:
        parts = (
            f"\\[\n{each.source}\n\\]\n"
            if each.is_math
            else f"\\par\\noindent {each.source}\\par\n"
            for each in displays
        )
        return "% In the preamble: \\usepackage{ebproof}\n" + "".join(parts)
    pages: list[list[str]] = [[]]
    height = 0
    for source, lines, is_math in displays:
        if height and height + lines > _PAGE_HEIGHT:
            pages.append([])
            height = 0
        height += lines + 1
        pages[-1].append(
            f"$\n{source}\n$" if is_math else rf"\parbox{{15cm}}{{\raggedright {source}}}"
        )
    body = "".join(
        "\\begin{denotepage}\\begin{tabular}{@{}c@{}}\n"
        + "\\\\\\noalign{\\bigskip}\n".join(page)
        + "\n\\end{tabular}\\end{denotepage}\n"
        for page in pages
    )
    return f"{_PREAMBLE}{body}\\end{{document}}\n"


def _displays(block: Block, width: int) -> Iterator[Display]:
    match block:
        case Formula(line):
            yield Display(math(line))
        case Note(words, "heading"):
            yield Display(rf"\textbf{{{sentence(words)}}}")
        case Note(words, _, points):
            lines = [sentence(each) for each in (words, *points)]
            yield Display("\\newline\n\\hspace*{1em}".join(lines), len(lines), is_math=False)
        case Grid():
            yield from _grid(block)
        case Equalities(rows):
            yield from _grid(Grid([(row.line, row.aside) for row in rows]), r"l@{\qquad}l")
        case Tree():
            yield from _split(block, width)
        case Gallery(rules):
            yield from _gallery(rules, min(width, FRAGMENT_WIDTH * 3 // 2))


def _grid(grid: Grid, columns: str = "") -> Iterator[Display]:
    more = len(grid.rows[0]) - 1
    columns = columns or (r"r@{\ }l@{\qquad}l" if grid.is_flush_right else "l|" + "c" * more)
    header = " & ".join(map(math, grid.header)) + "\\\\\\hline\n" if grid.header else ""
    for start in range(0, len(grid.rows), _DISPLAY_HEIGHT):
        rows = grid.rows[start : start + _DISPLAY_HEIGHT]
        # Without the braces, a row that starts with a bracket would be read as an option.
        body = "\\\\[3pt]\n".join("{}" + " & ".join(map(math, row)) for row in rows)
        yield Display(f"\\begin{{array}}{{{columns}}}\n{header}{body}\n\\end{{array}}", len(rows))


class _Proof(NamedTuple):
    """The commands of a subtree, which `ebproof` wants with the premises first."""

    commands: list[str]
    width: int
    height: int

    def source(self, options: str = "") -> str:
        lines = "".join(f"  {command}\n" for command in self.commands)
        return f"\\begin{{prooftree}}{options}\n{lines}\\end{{prooftree}}"


def _proof(node: Inference, premises: list[_Proof]) -> _Proof:
    if node.rule is None:
        return _Proof([rf"\hypo{{{math(node.line)}}}"], size(node.line), 1)
    label = rf"\textsc{{\small {text(node.rule)}}}"
    commands = [command for premise in premises for command in premise.commands]
    commands.append(rf"\infer{{{len(premises)}}}[{label}]{{{math(node.line)}}}")
    width = max(_own_width(node), _row_width(premises))
    return _Proof(commands, width, 2 + max((premise.height for premise in premises), default=0))


def _own_width(node: Inference) -> int:
    return size(node.line) + len(node.rule or "")


def _row_width(proofs: Sequence[_Proof]) -> int:
    return sum(proof.width + 4 for proof in proofs) - 4


def _split(tree: Tree, width: int) -> list[Display]:
    """A tree, and then each part that had to stand apart under a name, as on paper."""
    apart: list[Display] = []

    def named(proof: _Proof) -> _Proof:
        name = rf"\mathcal{{D}}_{{{len(apart) + 1}}}"
        apart.append(Display(f"{name} = {proof.source()}", proof.height))
        return _Proof([rf"\hypo{{{name}}}"], 2, 1)

    def fitted(node: Inference, premises: list[_Proof]) -> _Proof:
        premises = [named(each) if each.height >= _DISPLAY_HEIGHT else each for each in premises]
        for index in sorted(range(len(premises)), key=lambda index: -premises[index].width):
            if len(premises) > 1 and _row_width(premises) > max(width, _own_width(node)):
                premises[index] = named(premises[index])
        return _proof(node, premises)

    root = tree.upwards(fitted)
    return [Display(root.source(), root.height), *reversed(apart)]


def _gallery(rules: Sequence[Tree], width: int) -> Iterator[Display]:
    rows: list[list[_Proof]] = []
    for proof in (rule.upwards(_proof) for rule in rules):
        if not rows or _row_width([*rows[-1], proof]) > width:
            rows.append([])
        rows[-1].append(proof)
    for row in rows:
        # On one baseline, the bars of rules with and without premises line up.
        yield Display("\\qquad\n".join(proof.source("[center=false]") for proof in row), 3)
