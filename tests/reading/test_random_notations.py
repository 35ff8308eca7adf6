"""Under any notations, what is printed reads back, or the reader says which notations clash."""

import os
from random import Random

import pytest

from denote import (
    Category,
    Config,
    DefinitionError,
    Language,
    Memory,
    Node,
    ParseError,
    Rule,
    draw,
    evaluates,
    metavariables,
    steps,
)  # fmt: skip

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "120"))
NOTATIONS = """
    {n} | {x} | nil | () | [] | B | b | '{x} | r#{n} | {x}.{n} | {flag} | *
    -{a} | not {a} | !{a} | *{a} | ~{a} | succ {a} | pair {a} {b} | {x}({a}) | ref({a})
    {a}.1 | {a}! | {a}* | {a}[{b}] | {a}({b}) | {a}.{x} | {a} as {x} | {a}'
    {a} + {b} | {a} - {b} | {a}-{b} | {a} * {b} | {a} < {b} | {a} > {b} | {a} = {b} | {a} {b}
    {a}; {b} | {a}, {b} | {a} -> {b} | {a} => {b} | {a} : {b} | {a} ‖ {b}
    {a} ? {b} : {c} | {x} := {a} | {a} --- {b} | {a} ==> {b} | {a} where {x} = {b} | {a} ~> {b}
    <{a}, {b}> | ({a}, {b}) | [{a}] | [{a}, {b}) | {{{a}}} | {{{a}, {b}}} | ‖{a}‖ | ⟨{a}, {b}⟩
    [fun {x} -> {a}] | ({a} --> {b}) | [{a} ⇓ {b}] | [{x}] | {{{x} -> {a}}} | ({a} : {b})
    λ{x}. {a} | fun {x} -> {a} | fn {x} => {a} | let {x} = {a} in {b} | if {a} then {b}
    if {a} then {b} else {c} | while {a} do {b} od | do {a} while {b} | λ{x}:{a}. {b}
    case {a} of {x} -> {b} ‖ {c} | begin {a}; {b} end | by {a} | {n}) {a} | {a} --> {b}
    {a} ⇓ {b}
"""
POOL = [
    each.strip().replace("‖", "|")
    for line in NOTATIONS.splitlines()
    for each in line.split(" | ")
    if each.strip()
]
PLAIN = {"n": int, "x": str, "flag": bool}


def random_language(random):
    sort = type("Exp", (Node,), {}, sort=True)
    forms = []
    for index, notation in enumerate(["zero", *random.sample(POOL, random.randint(2, 7))]):
        fields = {f: PLAIN.get(f, sort) for f in [*PLAIN, *"abc"] if f"{{{f}}}" in notation}
        level = random.choice([None, None, 5, 10, 20])
        grouping = (
            {"precedence": level, "associativity": "left"}
            if level and "{a}" in notation[:3]
            else {}
        )
        forms.append(
            type(f"F{index}", (sort,), {"__annotations__": fields}, notation=notation, **grouping)
        )
    wrap = type("Wrap", (sort,), {"__annotations__": {"a": sort}}, notation="wrap {a}")
    (e, e_), (m,) = metavariables("e e'", sort), metavariables("m", Memory)
    side = (lambda term: Config(term, m)) if random.random() < 0.3 else (lambda term: term)
    values = Category(
        sort,
        "v",
        "a value",
        [cls(*(metavariables(f.name, f.sort)[0] for f in cls._fields)) for cls in forms],
    )
    (v,) = metavariables("v", values)
    language = Language(
        "random",
        terms=[*forms, wrap],
        values=values,
        small_step=[
            Rule("E-Open", steps(side(wrap(v)), side(v))),
            Rule("E-Wrap", steps(side(wrap(e)), side(wrap(e_))), [steps(side(e), side(e_))]),
        ],
        big_step=[
            Rule("B-Value", evaluates(side(v), v)),
            Rule("B-Wrap", evaluates(side(wrap(e)), v), [evaluates(side(e), v)]),
        ],
    )
    return language, forms, wrap


def random_term(random, forms, depth):
    cls = random.choice(
        [c for c in forms if depth or all(f.sort in PLAIN.values() for f in c._fields)]
    )
    plain = {
        int: random.choice([0, 1, 7, -2]),
        str: random.choice(["x", "y1", "Z"]),
        bool: random.random() < 0.5,
    }
    return cls(
        *(
            plain[f.sort] if f.sort in plain else random_term(random, forms, depth - 1)
            for f in cls._fields
        )
    )


@pytest.mark.slow
def test_random_notations():
    random, readable = Random(11), 0
    for _ in range(ROUNDS):
        language, forms, wrap = random_language(random)
        notations = [cls._template.text for cls in forms]
        terms = [random_term(random, forms, random.randint(0, 4)) for _ in range(25)]
        assert language.normalize(wrap(terms[0])).value == terms[0]
        try:
            for term in terms:
                assert language.parse(str(term)) == term, notations
            for term in terms[:6]:
                start = wrap(wrap(term))
                memory = {"x": term} if language._definition.has_memory else None
                for work in (
                    draw(language.trace(start, memory), limit=10**6),
                    draw(language.derive(start, memory), "outline"),
                    draw(language.step(start, memory).derivation, "outline"),
                    draw(language.derive(start, memory), limit=10**6),
                ):
                    assert str(language.check(work)) == "correct", (notations, work)
            readable += 1
        except DefinitionError as error:
            assert sum(f"{cls.__name__}" in str(error) for cls in forms) >= 1, notations
    assert ROUNDS * 0.5 < readable < ROUNDS


def test_a_language_with_many_forms_that_are_alike():
    sort = type("Exp", (Node,), {}, sort=True)
    kinds = ("c#", "f# {a}", "open# {a} close#", "{a} op# {b}", "g# {a} with {b}")
    forms = [
        type(
            f"F{number}_{n}",
            (sort,),
            {"__annotations__": {f: sort for f in "ab" if f"{{{f}}}" in kind}},
            notation=kind.replace("#", str(n)),
            **({"precedence": 1 + n % 2, "associativity": "left"} if "op#" in kind else {}),
        )
        for number, kind in enumerate(kinds)
        for n in range(10)
    ]
    values = Category(sort, "v", "a value", [forms[0]()])
    language, random = Language("many", terms=forms, values=values, small_step=[]), Random(0)
    for term in (random_term(random, forms, 4) for _ in range(100)):
        assert language.parse(str(term)) == term
    with pytest.raises(
        ParseError, match="1:16: expected an operator or `close2`, but found `close1`"
    ):
        language.parse("open1 open2 c3 close1 close2")
