"""LaTeX through pdflatex, DOT through Graphviz, and the sample notebook through Jupyter."""

import subprocess
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest
from drawables import DIAMOND, awkward, countdown, hostile, one_of_each, preds
from examples import example
from outside_tools import package, program, tex_package

from denote import DenoteError, Node, Rule, arith, draw, simpl, steps
from denote.core.reading import keyboard
from denote.render.formats import latex_signs

SVG = "{http://www.w3.org/2000/svg}"


class Every(Node, notation="∀{name} →ᵦ {body}"):
    name: str
    body: Node


@pytest.fixture
def typeset(tmp_path):
    """Compiles a document, and gives the text of its pages without blanks."""
    pdflatex, pdftotext = program("pdflatex"), program("pdftotext")
    tex_package("ebproof.sty")
    tex_package("standalone.cls")

    def run(source):
        (tmp_path / "work.tex").write_text(source, encoding="utf-8")
        command = pdflatex, "-interaction=nonstopmode", "-halt-on-error", "work.tex"
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
        assert "Missing character" not in (tmp_path / "work.log").read_text(errors="replace")
        text = subprocess.check_output([pdftotext, "-raw", "work.pdf", "-"], cwd=tmp_path).decode()
        return [
            "".join(unicodedata.normalize("NFKC", page).split()) for page in text.split("\f")[:-1]
        ]

    return run


def article(*things, **options):
    body = "\n".join(draw(thing, "latex", **options) for thing in things)
    return (
        rf"\documentclass{{article}}\usepackage{{ebproof}}\begin{{document}}{body}\end{{document}}"
    )


def test_fragments_need_no_package_but_ebproof(typeset):
    things = *one_of_each()[:-2], *awkward(), simpl.language("any").rules
    text = "".join(typeset(article(*things, trees=True)))
    assert all(name in text for name in ("E-PredSucc", "Consequence", "E-FunBody"))


def test_awkward_names_and_operators_reach_the_page(typeset):
    tex_package("lmodern.sty")
    (page,) = typeset(draw(awkward()[0], "latex", standalone=True))
    assert all(text in page for text in ("x_1<2&true", "größe"))


def test_no_text_of_a_user_breaks_pdflatex(typeset):
    language, term = hostile()
    letters = (chr(code) for code in (*range(0xC0, 0x250), *range(0x391, 0x450), 0x6F22))
    names = [f"x{c}" for c in letters if c.isalpha() and c != "λ"]
    terms = [simpl.parse(" + ".join(names[at : at + 20])) for at in range(0, len(names), 20)]
    text = "".join(typeset(article(language.rules[10], language.trace(term), *terms)))
    assert "input{/x}" in text
    assert "[U+0436]" in text


def test_signs_are_typeset_in_names_and_in_the_names_of_rules(typeset):
    signs = [*keyboard._SIGNS, *latex_signs._SIGNS, *"⊬∄≢⊈↛ℝ𝒫𝑥𝛼ΑΡ₁ₙᵢ²ⁿ⁺ᵀ"]
    rules = [Rule(f"E{it}", steps(arith.TRUE, arith.ZERO)) for it in signs]
    source = article(*rules, *(Every(f"x{it}", arith.ZERO) for it in signs))
    assert "U+" not in source
    text = "".join(typeset(source))
    assert all(f"E{it}" in text for it in "∀∃⊤⊕≡⊑∪")


def test_signs_and_scripts_in_a_notation(typeset):
    term = example("untyped_lambda").Var("x₁₂")
    assert r"\textit{x}{}_{12}" in draw(term, "latex")
    source = article(Every("α₁", term))
    assert r"{\forall}" in source and r"{\to}{}_{{\beta}}" in source
    assert typeset(source)[0].startswith("∀α1→βx12")


def test_a_page_holds_the_whole_of_a_wide_tree(typeset):
    tree = simpl.derive(countdown(8))
    (page,) = typeset(draw(tree, "latex", standalone=True))
    assert page.count("⇓") == len(list(tree.walk()))


def test_huge_things_compile(typeset):
    for thing in arith.derive(preds(2_000)), simpl.trace(countdown(100_000)):
        assert "Cutshortto" in "".join(typeset(draw(thing, "latex", standalone=True)))


def test_several_programs_make_one_document(typeset, denote):
    done = denote("derive", "--format", "latex", "--standalone", "-e", "pred 0; succ true")
    (page,) = typeset(done.stdout)
    assert "B-PredZero" in page
    assert "noruleapplies" in page


def texts(svg, kind):
    groups = ElementTree.fromstring(svg).iter(f"{SVG}g")
    chosen = (group for group in groups if kind in group.get("class").split())
    return ["".join(text.text for text in group.iter(f"{SVG}text")).strip() for group in chosen]


def test_graphviz_lays_out_the_diamond():
    graph = simpl.language("any").graph(simpl.parse(DIAMOND))
    source = draw(graph, "dot")
    svg = subprocess.check_output([program("dot"), "-Tsvg"], input=source, encoding="utf-8")
    assert sorted(texts(svg, "node")) == sorted(map(str, graph.nodes))
    assert texts(svg, "edge") == ["E-OpLeft,  E-Op", "E-OpRight,  E-Op", *["E-Op"] * 3]
    assert texts(draw(graph, "svg"), "end") == ["(14, {})"]


def test_labels_stay_text():
    program("dot")
    graph = simpl.language().graph(simpl.parse("x_1 < y' & größe > 0"))
    assert texts(draw(graph, "svg"), "node") == ["(x_1 < y' & größe > 0, {})(stuck)"]
    language, term = hostile()
    (label,) = texts(draw(language.graph(term), "svg"), "edge")
    assert label == language.rules[10].name.replace("\x1b", "\ufffd")


def test_a_large_graph_is_cut_short_before_it_is_laid_out():
    program("dot")
    svg = draw(simpl.language().graph(countdown(1_000)), "svg")
    assert len(texts(svg, "node")) == 200
    assert "Cut short to the first 200 nodes" in svg


def test_several_programs_make_one_picture(denote):
    program("dot")
    assert len(texts(denote("graph", "--format", "svg", "-e", "pred 0; 0").stdout, "cluster")) == 2


def test_without_graphviz_there_is_advice(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    graph = arith.language().graph(preds(1))
    with pytest.raises(DenoteError, match="apt install graphviz"):
        draw(graph, "svg")
    assert "all paths meet" in graph._repr_html_()


@pytest.mark.slow
def test_the_sample_notebook_runs_and_each_thing_draws_itself():
    nbformat, nbclient = package("nbformat"), package("nbclient")
    package("ipykernel")
    notebook = nbformat.read(Path(__file__).parents[2] / "docs" / "tour.ipynb", as_version=4)
    nbformat.validate(notebook)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert len(outputs) == sum(cell.cell_type == "code" for cell in notebook.cells)
    assert all(output.data["text/html"].startswith('<div class="denote">') for output in outputs)
