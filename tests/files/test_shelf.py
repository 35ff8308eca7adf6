"""The shelf, and the commands that print a language or run it with types."""

import json
from pathlib import Path

import pytest

import denote as library
from denote.core.reports.figure import Figure
from denote.render.formats.language_file import file_lines
from denote.shelf import SHELF
from denote.shelf.loading import variants_named

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
PROGRAMS = {
    "arith": "if iszero (pred 1) then succ 4 else 0",
    "lambda": "(λx. λy. (λz. z) x) ((λz. z) (λw. w))",
    "typed-arith": "if iszero (pred 1) then succ 4 else 0",
    "stlc": "(λf:Nat → Nat. f (f 3)) (λx:Nat. pred x)",
    "imp": "X := 2; while not X = 0 and true do X := X - 1 * 1",
    "lets.sem": "let x = 1 + 2 in zero (x + x)",
    "halves.sem": "half (2 + 4) + 1",
    "pairs.sem": "fst {pred 1, snd {true, 0}}",
}
CASES = [
    (it, own) for it in PROGRAMS for own in ("", *(variants_named(it) if it == "lambda" else ()))
]


def loaded(name, variant=""):
    return library.load(EXAMPLES / name if "." in name else name, variants=variant.split())


def printed(language):
    return "\n".join(file_lines(Figure(language._definition)))


def test_each_file_on_the_shelf_is_listed_and_reads_back_what_it_prints(load):
    files = sorted(Path(library.__file__).parent.glob("shelf/*.sem"))
    assert {it.stem for it in files} == SHELF.keys() - {"arith", "simpl"}
    for file in files:  # A copy gets the check for clashing notations that the shelf skips.
        assert str(load(file.read_text("utf-8")).rules) == str(library.load(file.stem).rules)


@pytest.mark.parametrize(("name", "variant"), CASES)
def test_a_printed_definition_takes_the_same_steps(load, name, variant):
    first = loaded(name, variant)
    second = load(printed(first))
    one, other = (
        [(str(step.after), step.rules) for step in it.trace(it.parse(PROGRAMS[name]))]
        for it in (first, second)
    )
    assert one and one == other


@pytest.mark.slow
@pytest.mark.parametrize("name", PROGRAMS)
def test_a_printed_definition_gets_the_same_verdicts(load, name):
    first = {it.theorem: it.verdict for it in loaded(name).prove()}
    second = {it.theorem: it.verdict for it in load(printed(loaded(name))).prove()}
    assert second.items() <= first.items()
    assert first.keys() - second.keys() <= {"boolean-progress", "wrong"}
    # Ill-typed terms may loop.
    assert {it for it, verdict in first.items() if verdict != "proved"} <= {"termination"}


@pytest.mark.parametrize(
    ("variant", "result"),
    [("", "λy. λw. w"), ("by-name", "λy. (λz. z) (λw. w)"), ("normal-order", "λy. λw. w")],
)
def test_the_strategies_of_lambda(variant, result):
    language = loaded("lambda", variant)
    assert str(language.normalize(language.parse("(λx. λy. x) ((λz. z) (λw. w))"))) == result


def test_a_slip_in_a_typing_rule_is_refuted():
    slip = loaded("stlc").with_rules("Γ ⊢ t1 : T || Γ ⊢ succ t1 : Nat  [T-Succ]")
    assert slip.prove("progress")["progress"].verdict == "refuted"


def test_run_typed_with_abbreviations(denote):
    text = "F = Nat -> Nat; x = 3; p = λx:Nat. pred x; (λf:F. f x) p; p true; p"
    done = denote("run", "--typed", "--lang", "stlc", "-e", text)
    assert (done.returncode, done.stdout) == (1, "2 : Nat\nλx:Nat. pred x : Nat → Nat\n")
    assert "has no type" in done.stderr and "T-App" in done.stderr
    done = denote("run", "--typed", "--json", "--lang", "stlc", "-e", "0; succ true")
    assert [json.loads(it)["type"] for it in done.stdout.splitlines()] == ["Nat", None]
    assert denote("run", "--typed", "-e", "0").returncode == 2


def test_a_definition_names_what_only_python_can_say(denote):
    done = denote("definition", "--lang", "simpl")
    assert done.returncode == 3 and "the operation `calculate`" in done.stderr


def test_a_figure_marks_what_an_extension_adds(denote):
    page = denote("definition", "--format", "html", "--lang", str(EXAMPLES / "pairs.sem")).stdout
    assert "<mark><b>fst</b>" in page and "<mark><b>succ</b>" not in page


def test_languages_lists_the_shelf(denote):
    rows = [json.loads(it) for it in denote("languages", "--json").stdout.splitlines()]
    assert [it["name"] for it in rows] == [*SHELF] and "full" in rows[1]["variants"]


@pytest.mark.parametrize("variant", ["normal-order", "full"])
def test_under_a_binder_the_values_are_the_normal_forms(variant):
    assert loaded("lambda", variant).prove("values-are-normal").proved


def test_a_division_of_meanings_reads_back(load):
    text = "extends imp\na ::= ... | a / a\n⟦a0 / a1⟧ = ⟦a0⟧ / ⟦a1⟧"
    again = load(printed(load(text)))
    meanings = (again.interpret(again.parse(it))({}) for it in ("X := 7 / 2", "X := 7 / 0"))
    assert [str(it)[:8] for it in meanings] == ["{X -> 3}", "wrong: `"]
