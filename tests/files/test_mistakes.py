"""A mistake in a language file is reported at its place, in the file's own words."""

import os
import random
import re
import warnings
from pathlib import Path

import pytest

from denote import DenoteError, ParseError, RuleWarning

ROOT = Path(__file__).parents[2]
TEXTS = [
    it.read_text("utf-8")
    for folder in ("docs/examples", "denote/shelf")
    for it in sorted((ROOT / folder).glob("*.sem"))
]
BITS = "term t ::= on | off | flip t\nvalue v ::= on | off\n"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("", "1:1", "no grammar"),
        (BITS + "flip u --> on", "3:6", "`u` is no keyword and no metavariable"),
        (BITS + "flp on --> on", "3:1", "did you mean `flip`?"),
        ("k ∈ boolans\n" + BITS, "1:5", "did you mean `booleans`?"),
        ("extends lamda", "1:9", "did you mean `lambda`?"),
        ("extends l.sem", "1:9", "leads back to this file"),
        ("extends gone.sem", "1:9", "no such file"),
        ("extends lambda\nwithout E-Ap1", "2:9", "did you mean `E-App1`?"),
        ("extends lambda\nt ::= unit", "2:1", "`t ::= ... | FORM`"),
        ("x ∈ names\nt ::= x | fn x t binds y in t", "2:24", "has no `y`"),
        (BITS + "precedence\n  lft flip t", "4:3", "did you mean `left`?"),
        (BITS + "precedence\n  left t + t", "4:8", "no grammar line has the form"),
        (BITS + "precedense\n  left flip t", "3:1", "did you mean `precedence`?"),
        (BITS + "relation t ok gives T", "3:21", "after `gives`"),
        (BITS + "theorem type safety", "3:9", "one relation that gives a type"),
        (BITS + "theorem type safty", "3:9", "did you mean `type safety`?"),
        (BITS + "numerals v", "3:10", "nv ::= 0 | succ nv"),
        (BITS + "spell flop as flap", "3:15", "did you mean `flip`?"),
        (BITS + "frame F ::= flip [] | on", "3:23", "one hole"),
        ("term t ::= on | off\non --> off", "2:1", "which terms are values"),
        (BITS + "⟦on⟧ = Bool(True)", "1:17", "no equation for `off`"),
        ("x ∈ names\nt ::= x | fn y t binds y in t", "2:24", "`y` is read as a keyword"),
        ("x ∈ names\nt ::= x | c t of x | d t binds x in t", "2:32", 'write it as `"|"`'),
        (BITS + "E ::= [] | flip E", "3:1", "`context E ::=`"),
        (BITS + "|- flip t : t", "3:1", "a `relation` line"),
        ("extends lambda\n(λx. t) v --> t[x/v]", "2:16", "`t[v/x]`"),
        (BITS + "⟦flip on⟧ = Bool(True)", "3:2", "metavariable of its own"),
        (BITS + "⟦on⟧ = Bool(b)", "3:13", "nothing gives `b` a value"),
        ("term t ::= on | t t | on t\nprecedence\n  left t t", "1:", "can be read as"),
    ],
)
def test_the_place_and_the_cause(load, text, place, words):
    with pytest.raises(ParseError) as caught:
        load(text)
    assert str(caught.value).startswith(f"l.sem:{place}") and words in caught.value.message


def test_several_mistakes_are_reported_at_once(load):
    with pytest.raises(ParseError) as caught:
        load(BITS + "flip u --> on  [E-1]\nflip on --> off  [E-2]\nflip off --> t  [E-3]")
    assert re.findall(r"l\.sem:(\d+)", str(caught.value)) == ["3", "5"]


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("flip on --> off\nt --> t' || flip t --> flip t  [E-In]", "`t'` occurs only once in E-In"),
        ("flip on --> off\nv --> t || flip v --> t  [E-In]", "E-In can never apply"),
    ],
)
def test_warnings_have_a_place(load, rule, words):
    with pytest.warns(RuleWarning, match=rf"l\.sem:4:\d+: {words}"):
        load(BITS + rule)


def test_limits(load):
    with pytest.raises(ParseError, match="200,000 characters"):
        load(BITS + "\n" * 200_000 + "flip on --> off")
    with pytest.raises(ParseError, match="too many forms"):
        load("t ::= " + " | ".join(f"k{n}k" for n in range(501)))
    with pytest.raises(ParseError, match="at most 30 files"):
        load("extends f0.sem", **{f"f{n}": f"extends f{n + 1}.sem" for n in range(40)})


def spoiled(text, chance):
    pieces = re.findall(r"\w+|\s+|.", text)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(pieces))
        pieces[at : at + chance.randint(0, 2)] = chance.choices(pieces, k=chance.randint(0, 2))
    return "".join(pieces)


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "40"))))
def test_a_spoiled_file_loads_or_gets_a_message_without_python_in_it(load, seed):
    chance = random.Random(seed)
    try:
        with warnings.catch_warnings(action="ignore"):
            assert load(spoiled(chance.choice(TEXTS), chance)).constructors
    except DenoteError as error:
        assert isinstance(error, ParseError)
        assert not re.search(r"Lark|Node|denote\.|<class|Meta\b", error.message)


def test_a_forgotten_binder_gets_a_warning(load):
    text = "x ∈ names\nt ::= x | on | let x = t in t\nvalue v ::= on\nlet x = v in t --> t[v/x]"
    with pytest.warns(RuleWarning, match="lack `binds x in ...`"):
        load(text)
