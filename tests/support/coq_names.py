"""Languages whose names mean something else to Coq, or to our own proofs."""

import re
from dataclasses import make_dataclass
from keyword import iskeyword

import coq_languages
from coq_languages import form, sort

from denote import Category, Equations, Language, Rule, metavariables, operation, steps

HOSTILE = """
    fun match end forall Type Prop exists2 mod Qed Admitted N0 inright Z0 xH S O I Some eq_refl D0
    Tm Tm_ind Tm_rect Tm_ Tm__ind step_ind eval_ind is_v_ind multi_ind Tm_sind
    step value den Done Raises Boolean tidy search newman determinacy determinacy_claim
    one_successor H IH Path p q r d m t w t1 x1 a0 m1 t1' t1_ t1_' value_1 a_b a__b a_b_ a_b_2 a'b
    é u00e9 e9 λ Σ ς Ж 日本 x₁ ª
""".split()  # noqa: SIM905
GREEK = "".join(it for it in map(chr, range(0x370, 0x400)) if it.isidentifier())
HOSTILE += GREEK[:50], GREEK[50:]


def is_field(word):
    return word.isidentifier() and not iskeyword(word) and word[0] != "_"


def rule_names(words):
    """To denote, names that differ only in case or punctuation are one rule's."""
    return [*{re.sub(r"[\W_]", "", it).casefold(): it for it in words}.values()]


def all_called(words, *, as_variables):
    """Each word names a field and a metavariable, or a constructor, an operation and a rule."""
    Tm = sort("Tm")
    Unit, terms, rules = form("Unit", Tm, n=int), [], []
    allowed, equations = rule_names(words), Equations(int)
    equations.of(Unit)(lambda t: t.n)
    for index, each in enumerate(dict.fromkeys(words)):
        variable, word = (each, f"Form{index}") if as_variables else ("n", each)
        (n,), field = metavariables(variable, int), variable if is_field(variable) else "n"
        terms.append(cls := form(word, Tm, **{field: int}))
        equations.of(cls)(lambda t, field=field: getattr(t, field) + 1)

        def function(k):
            return k + 1

        function.__name__ = word
        step = steps(cls(n), Unit(operation(int, "{0} + 1")(function)(n)))
        rules.append(Rule(word if word in allowed else f"rule {index}", step))
    values = Category(Tm, "v", "a value", [Unit(*metavariables("n", int))])
    return Language(
        "called", terms=[Unit, *terms], values=values, small_step=rules, equations=equations
    )


def rename(monkeypatch, random):
    """From now on, `coq_languages` takes its names from `HOSTILE`. Plain fields keep theirs."""

    def supply(words):
        return iter(random.sample(words, len(words)))

    classes, rules, metas = supply(HOSTILE), supply(rule_names(HOSTILE)), supply(HOSTILE)
    fields = filter(is_field, supply(HOSTILE))

    def renamed(_, own, **given):
        named = {next(fields) if hasattr(it, "_fields") else k: it for k, it in given.items()}
        return form(next(classes), own, **named)

    def variables(names, over):
        return metavariables(" ".join(next(metas) for _ in names.split()), over)

    monkeypatch.setattr(coq_languages, "form", renamed)
    monkeypatch.setattr(coq_languages, "metavariables", variables)
    for name, words in ("sort", classes), ("Rule", rules), ("congruence", rules):
        make = getattr(coq_languages, name)
        monkeypatch.setattr(
            coq_languages, name, lambda _, *rest, make=make, words=words: make(next(words), *rest)
        )


def alike():
    """Fields that Coq would spell the same, and one named as a variable for a subterm's field."""
    Tm, Pair = sort("Tm"), make_dataclass("Pair", [("é", int), ("u00e9", int)], frozen=True)
    Lit, Mix = form("Lit", Tm, n=int), form("Mix", Tm, u00e9_1=int, part=Tm)
    equations = Equations(Pair)
    equations.of(Lit)(lambda t: Pair(t.n, 2 * t.n))
    equations.of(Mix, Pair)(lambda t, it: Pair(it.u00e9 + t.u00e9_1, it.é))
    values = Category(Tm, "v", "a value", [Lit(*metavariables("n", int))])
    language = Language(
        "alike", terms=[Lit, Mix], values=values, small_step=[], equations=equations
    )
    return language, Mix(100, Lit(5))
