"""Coq's kernel checks the theorems, about definitions that say what denote runs."""

import ast
import pickle
import re
import subprocess
from functools import partial, reduce
from pathlib import Path
from random import Random
from string import ascii_lowercase

import coq_languages
import coq_names
import pytest
from coq_languages import form, sort
from examples import EXAMPLES, example
from outside_tools import program

from denote import (
    ArgumentValueError, Category, Config, Derivation, Equations, Language, Memory, NeverStuck,
    Proof, Rule, Rules, Verdict, arith, draw, metavariables, operation, simpl, steps, update, where,
)  # fmt: skip
from denote.proof.coq import names
from denote.proof.coq.definitions.printer import Printer
from denote.proof.coq.export import Export, coq_file
from denote.proof.coq.names import asset, string

CLOSED = "Closed under the global context"


@pytest.fixture
def coqc(tmp_path):
    compiler = program("coqc")

    def check(text):
        assert not re.search("Admitted|admit|Axiom", text)
        (tmp_path / "language.v").write_text(text, "utf-8")
        command = [compiler, "language.v"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return check


@pytest.mark.slow
def test_both_styles_of_arith_equal_its_steps_by_coqs_kernel(coqc, denote):
    done = denote("prove", "--format", "coq")
    assert (done.returncode, done.stderr) == (0, "")
    checked = coqc(done.stdout)
    assert checked.stdout.split("\n")[:-1] == [CLOSED] * 8, checked.stderr
    statements = done.stdout[: done.stdout.index("(** * Proofs")]
    assert "(t -->* v <-> t ⇓ v)" in statements and "(t -->* v <-> ⟦t⟧ = ⟦v⟧)" in statements
    assert "| E_PredSucc_ :" in statements and not re.search(r"Ltac|Proof\.", statements)


LANGUAGES = {
    **{
        it: lambda it=it: arith.language(it)
        for it in ("wrong", "funny1", "funny2", "branches-first")
    },
    "by value": simpl.language,
    "by name": lambda: simpl.language("name"),
    "extend_arith": lambda: example("extend_arith").extended,
    "own_language": lambda: example("own_language").walks,
    "imp": lambda: example("imp").imp,
    "repeat": lambda: example("repeat").repeat,
    "typed_arith": lambda: example("typed_arith").typed,
    "untyped_lambda": lambda: example("untyped_lambda").untyped,
    **{it: getattr(coq_languages, it) for it in ("calculator", "counter", "awkward", "pairs")},
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LANGUAGES)
def test_all_that_is_proved_closes(coqc, name):
    proof = LANGUAGES[name]().prove()
    proved = [it for it in proof if it.verdict == "proved"]
    text = draw(proof, "coq")
    checked = coqc(text)
    assert proved and checked.stdout.split("\n")[:-1] == [CLOSED] * len(proved), checked.stderr
    assert text.count("It is left out, since") == len(proof) - len(proved)


@pytest.mark.slow
def test_a_theorem_without_a_plan_is_named(coqc, denote):
    done = denote("prove", "--format", "coq", "--lang", str(EXAMPLES / "machine.py"))
    assert "compiler is proved, but is left out" in done.stderr
    assert "Theorem " not in done.stdout and coqc(done.stdout).returncode == 0


def regardless(language, theorem):
    return coq_file(language._definition, Proof((Verdict(theorem, "", "proved"),))).text


def with_equation(language, name, handler):
    known = language.equations
    changed = Equations(*known._domains)
    for signature, own in known._handlers.items():
        changed.of(*signature)(handler if own.__name__ == name else own)
    if known._otherwise:
        changed.otherwise(known._otherwise)
    rules, definition = language.rules, language._definition
    return Language(
        "changed", terms=definition.terms, values=definition.values, equations=changed,
        small_step=rules.concluding("-->"), big_step=rules.concluding("⇓"),
    )  # fmt: skip


def test_a_planted_fault_fails_in_the_lemma_of_its_rule(coqc):
    (nv,) = metavariables("nv", arith.NUMERIC_VALUES)
    stays = Rule("E-PredSucc", steps(arith.Pred(arith.Succ(nv)), arith.Succ(nv)))
    checked = coqc(regardless(arith.language(rules=[stays]), "big-step"))
    assert checked.returncode and "step_goes_back_E_PredSucc" in checked.stderr
    off = with_equation(
        arith.language(), "iszero_of_number", lambda _, n: arith.Bool(n.value in (0, 40))
    )
    checked = coqc(regardless(off, "denotation"))
    assert checked.returncode and "step_keeps_meaning_E_IsZeroSucc" in checked.stderr


def test_a_loop_that_means_one_round_fails(coqc):
    x = example("imp")
    (name,) = (it.__name__ for key, it in x.EQUATIONS._handlers.items() if key[0] is x.While)
    once = with_equation(x.imp, name, lambda _, test, body: x.cond(test, body, x.IDENTITY))
    checked = coqc(regardless(once, "denotation"))
    assert checked.returncode and "result_is_meant_B_WhileTrue" in checked.stderr


def written(export, term):
    syntax = export.model.syntax
    return Printer(syntax).text(syntax.sorts.constant(term))


def meant(export, element):
    return Printer(export.model.syntax).text(export.meanings.means.element(element, None))


def replayed(model, derivation):
    """A tactic that builds the derivation that Python found."""
    clauses = (it for found in model.relations.values() for it in found)
    clause = next(it for it in clauses if it.title == derivation.rule)
    below = iter(derivation.premises)
    parts = (
        replayed(model, next(below))
        if it.head in model.relations
        else "solve [cbn; repeat econstructor]"
        for it in clause.premises
    )
    return f"cbn; eapply {clause.name}" + f"; [{' | '.join(parts)}]" * bool(clause.premises)


def with_goals(export, goals):
    lines = "".join(f"Goal {claim}. Proof. {proof}. Qed.\n" for claim, proof in goals)
    return export.file().text.replace("End Semantics.", f"{lines}End Semantics.")


@pytest.mark.slow
def test_the_file_says_what_arith_does(coqc):
    export = Export(arith.language()._definition)
    model, write, goals = export.model, partial(written, export), []
    for term in Random(0).sample(list(arith.terms(3)), 150):
        meaning = meant(export, arith.interpret(term))
        goals.append((f"⟦{write(term)}⟧ = {meaning}", "reflexivity"))
        if isinstance(tree := arith.derive(term), Derivation):
            goals.append((f"{write(term)} ⇓ {write(tree.conclusion.right)}", replayed(model, tree)))
        if step := arith.step(term):
            goals.append(
                (f"{write(term)} --> {write(step.after)}", replayed(model, step.derivation))
            )
    checked = coqc(with_goals(export, goals))
    assert len(goals) > 200 and checked.returncode == 0, checked.stderr


@pytest.mark.slow
def test_the_file_says_what_simpl_does(coqc):
    export, random, goals = Export(example("repeat").repeat._definition), Random(0), []
    language, model, write = example("repeat").repeat, export.model, partial(written, export)

    def expression(depth):
        forms = ["({} + {})", "({} * {})", "({} / {})", "({} % {})", "((fun a -> {} - a) ({}))"]
        if not depth:
            return f"({random.randint(-9, 9)})"
        return random.choice(forms).format(expression(depth - 1), expression(depth - 1))

    for _ in range(25):
        text = f"x := {expression(2)}; y := 0; while y < 2 & x <> 1 do y := y + 1; x := x - y od"
        if isinstance(tree := language.derive(term := language.parse(text)), Derivation):
            final: Memory = tree.conclusion.right
            holds = " /\\ ".join(f"lookup m {string(x)} = Some (Num_ ({final[x]}))" for x in "xy")
            claim = f"exists m, RunCommand_ ({write(term)}) empty ⇓ Done m /\\ {holds}"
            goals.append((claim, f"eexists; split; [{replayed(model, tree)} | split; reflexivity]"))
    checked = coqc(with_goals(export, goals))
    assert len(goals) > 10 and checked.returncode == 0, checked.stderr


def test_relations_and_binders_are_defined(coqc):
    s = example("stlc")
    export = Export(s.stlc._definition)
    model, write = export.model, partial(written, export)
    term = s.stlc.parse("(λx:Bool. {λx:Bool. x, let y = x in if y then x else y}) true")
    tree, step = s.stlc.derive(s.HasType(s.Context(), term, s.T)), s.stlc.step(term)
    goals = [
        (f"HasType_ empty ({write(term)}) ({write(tree.conclusion.type)})", replayed(model, tree)),
        (
            f"exists u, {write(term)} --> u /\\ u = {write(step.after)}",
            f"eexists; split; [{replayed(model, step.derivation)} | reflexivity]",
        ),
    ]
    checked = coqc(with_goals(export, goals))
    assert checked.returncode == 0, checked.stderr
    assert draw(s.stlc.rules, "coq") + "\n" == Export(s.stlc._definition).file().text


def test_awkward_names_stay_names(coqc):
    checked = coqc(draw(coq_languages.awkward().rules, "coq"))
    assert checked.returncode == 0, checked.stderr


def numbers_with(function, **options):
    """`Apply(n)` steps to what an operation makes of `n`."""
    Tm = sort("Tm")
    Num, Apply = form("Num", Tm, n=int), form("Apply", Tm, n=int)
    (n, k), call = metavariables("n k", int), operation(int, "f({0})", **options)(function)
    rule = Rule("Call", steps(Apply(n), Num(k)), [where(k, call(n))])
    values = Category(Tm, "v", "a value", [Num(n)])
    return Language("numbers", terms=[Num, Apply], values=values, small_step=[rule])


def test_an_operation_steps_just_where_python_gives_a_result(coqc):
    def f(n):
        return None if n == 1 else 10 // n + n % -3 + n // -2 + 7 % n + abs(n) + min(n, 2)

    export = Export(numbers_with(f, needs="more than 1")._definition)
    goals = [(f"Apply_ ({n}) --> Num_ ({f(n)})", "now constructor") for n in (-8, -3, -1, 2, 7)]
    goals += ((f"normal step (Apply_ {n})", "intros u H; now inversion H") for n in (0, 1))
    checked = coqc(text := with_goals(export, goals))
    assert checked.returncode == 0, checked.stderr
    assert "Variable" not in text and "a0 mod (-3)" in text


def test_only_what_is_not_read_of_an_operation_stays_abstract(coqc):
    export = Export(numbers_with(lambda n: len(str(n)) if n else 5)._definition)
    checked = coqc(text := with_goals(export, [("Apply_ 0 --> Num_ 5", "now constructor")]))
    assert checked.returncode == 0 and "stays abstract" in text, checked.stderr


def test_a_metavariable_keeps_to_its_part_of_a_sort(coqc):
    Tm = sort("Tm")
    Atom = type("Atom", (Tm,), {}, sort=True)
    Unit, Num, Box = form("Unit", Atom), form("Num", Atom, n=int), form("Box", Tm, t=Tm)
    (a,), values = metavariables("a", Atom), Category(Tm, "v", "a value", [Unit()])
    rules = [Rule("Open", steps(Box(a), a))]
    language = Language("boxes", terms=[Unit, Num, Box], values=values, small_step=rules)
    goals = [
        ("Box_ (Num_ 1) --> Num_ 1", "repeat constructor"),
        ("normal step (Box_ (Box_ Unit_))", "intros u H; inversion H as [? Is]; inversion Is"),
    ]
    checked = coqc(with_goals(Export(language._definition), goals))
    assert checked.returncode == 0, checked.stderr


def test_a_memory_for_several_sorts_makes_one_type_of_them(coqc):
    A, B, C = map(sort, "ABC")
    Num, Yes = form("Num", A, n=int), form("Yes", B)
    Put, Flag = form("Put", C, a=A), form("Flag", C, b=B)
    (a,), (b,), (m,) = metavariables("a", A), metavariables("b", B), metavariables("m", Memory)
    rules = [
        Rule(cls.__name__, steps(Config(cls(it), m), update(m, "x", it)))
        for cls, it in ((Put, a), (Flag, b))
    ]
    values = Category(B, "v", "a value", [Yes()])
    language = Language("mixed", terms=[Num, Yes, Put, Flag], values=values, small_step=rules)
    checked = coqc(text := regardless(language, "determinacy"))
    assert checked.returncode == 0, checked.stderr
    assert "partial_map Term_" in text and "Theorem " not in text


def test_a_constant_may_be_deeper_than_pythons_stack():
    deep = reduce(lambda it, _: arith.Succ(it), range(1500), arith.ZERO)
    language = arith.language(rules=[Rule("E-PredZero", steps(arith.Pred(arith.ZERO), deep))])
    assert "Succ_ (" * 1499 in draw(language.rules, "coq")


def words_of(text):
    return set(re.findall(r"[^\W\d][\w']*", re.sub(r'(?s)\(\*.*?\*\)|"[^"]*"', "", text)))


def is_kept_for_users(word):
    return re.fullmatch(r".+_'*|[a-z]\d'*", word)


def test_no_constructor_of_coqs_has_the_shape_that_users_names_get(coqc):
    prelude = asset("definitions/Prelude.v")
    known = words_of(coqc(f"{prelude}Set Search Output Name Only. Search _.").stdout)
    assert {"N0", "inright"} <= known
    variables = (f"{letter}{digit}" for letter in ascii_lowercase for digit in range(10))
    shaped = [*filter(is_kept_for_users, known), *variables]
    checked = coqc(prelude + "".join(f"Check match tt with {it} => {it} end.\n" for it in shaped))
    assert checked.returncode == 0, checked.stderr


def test_no_word_of_ours_has_that_shape():
    folder = Path(names.__file__).parent
    texts = [path.read_text("utf-8") for path in folder.rglob("*.v")]
    for path in {*folder.rglob("*.py")} - {folder / "names.py"}:
        tree = ast.parse(path.read_text("utf-8"))
        # A wish such as `f"is_{stem}"` is only the start of a word.
        parts = (it.value for it in ast.walk(tree) if isinstance(it, ast.Constant))
        texts += (re.sub(r"\w+$", "", it) for it in parts if isinstance(it, str))
    words = {word for text in texts for word in words_of(text)}
    assert {"Raises", "tidy", "gets_stuck"} <= words
    assert sorted(filter(is_kept_for_users, words)) == []


@pytest.mark.parametrize("as_variables", [False, True])
def test_any_name_can_be_defined(coqc, as_variables):
    ours = words_of(draw(coq_languages.pairs().prove(), "coq"))
    language = coq_names.all_called([*coq_names.HOSTILE, *sorted(ours)], as_variables=as_variables)
    checked = coqc(text := draw(language.rules, "coq"))
    assert checked.returncode == 0, checked.stderr
    assert "inright_" in text and "Definition den " in text


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        ("pairs", 0),
        *(pytest.param(it, 1, marks=pytest.mark.slow) for it in ("calculator", "counter")),
    ],
)
def test_proofs_close_whatever_the_names(coqc, name, seed, monkeypatch):
    coq_names.rename(monkeypatch, Random(seed))
    proof = getattr(coq_languages, name)().prove()
    checked = coqc(draw(proof, "coq"))
    assert checked.stdout.split("\n")[:-1] == [CLOSED] * len(proof), checked.stderr


def test_names_that_are_spelled_alike_stay_apart(coqc):
    language, term = coq_names.alike()
    export = Export(language._definition)
    meaning = meant(export, language.interpret(term))
    goal = f"⟦{written(export, term)}⟧ = {meaning}", "reflexivity"
    checked = coqc(with_goals(export, [goal]))
    assert checked.returncode == 0, checked.stderr


def test_a_theorem_may_have_any_name(coqc):
    own = [NeverStuck(it, "It is.", arith.NUMERIC_VALUES) for it in ("newman", "tidy", "step_ind")]
    language = arith.language().extend("named", theorems=own)
    proof = Proof(tuple(Verdict(it.name, "", "proved") for it in own))
    checked = coqc(coq_file(language._definition, proof).text)
    assert checked.stdout.split("\n")[:-1] == [CLOSED] * 3, checked.stderr


def test_only_a_languages_own_rules_can_be_drawn():
    rules = arith.language().rules
    for other in Rules(*rules), pickle.loads(pickle.dumps(rules)):
        with pytest.raises(ArgumentValueError, match="whole language"):
            draw(other, "coq")
