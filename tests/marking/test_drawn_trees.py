"""Random derivations are correct however they are laid out, and a changed line is blamed."""

import os
import re
from random import Random

import pytest
from strategies import random_arith, random_simpl

from denote import Derivation, Judgment, Memory, arith, draw, simpl

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))
LANGUAGES = {
    "arith": (
        arith.language(),
        lambda random: random_arith(random, 4, "n"),
        None,
        arith.parse("777"),
    ),
    "simpl": (simpl.language(), random_simpl, {"x": 2, "y": 0, "f": -1, "変": 3}, simpl.Num(777)),
}


def nodes(tree):
    return [tree, *(node for premise in tree.premises for node in nodes(premise))]


def changed(tree, target, right):
    """The tree with another right side at one node, which `count` picks out."""
    count = iter(range(10**6))

    def copy(node):
        judgment = node.conclusion
        if next(count) == target:
            judgment = Judgment(judgment.left, judgment.arrow, right)
        return Derivation(node.rule, judgment, [copy(premise) for premise in node.premises])

    return copy(tree)


def book(tree, _):
    return draw(tree, limit=10**6, width=10**6)


def in_ascii(tree, random):
    text = book(tree, random).replace("─", "-")
    return "\n".join(" " * random.randint(0, 1) + line for line in text.splitlines())


def without_axioms_bars(tree, random):
    return re.sub(
        r"─+ B-(Value|Num|Bool|Ident|Fun|Skip)\b", lambda it: " " * len(it[0]), book(tree, random)
    )


def with_tabs(tree, random):
    return re.sub(" {3,}", "\t", book(tree, random))


def slides(tree, random):
    above = "".join(slides(premise, random) for premise in tree.premises)
    return above + f"{' ' * random.randint(0, 6)}{tree.conclusion}" + "\n" * random.randint(1, 2)


def uneven(tree, random):
    lines = draw(tree, "outline").splitlines()
    index = random.randrange(len(lines))
    lines[index] = " " + lines[index]
    return "\n".join(f"{n}. {line}" for n, line in enumerate(lines, 10))


@pytest.mark.slow
@pytest.mark.parametrize("layout", [book, in_ascii, without_axioms_bars, with_tabs, slides, uneven])
@pytest.mark.parametrize("name", LANGUAGES)
def test_any_layout(name, layout):
    language, program, memory, odd = LANGUAGES[name]
    random, sizes = Random(0), []

    for _ in range(ROUNDS):
        term = program(random)
        if not isinstance(tree := language.derive(term, memory, fuel=60), Derivation):
            continue
        sizes.append(len(nodes(tree)))
        work = layout(tree, random)
        assert str(language.check(work, goal=term)) == "correct", work
        target = random.randrange(sizes[-1])
        is_memory = isinstance(nodes(tree)[target].conclusion.right, Memory)
        work = layout(changed(tree, target, Memory({"q": odd}) if is_memory else odd), random)
        (line,) = (n for n, it in enumerate(work.split("\n"), 1) if re.search("⇓ ({q -> )?777", it))
        assert [error.line for error in language.check(work).errors] == [line], work
    assert max(sizes) > 5
