"""Each reader gives a result or a DenoteError, whatever it is fed. `FUZZ_ROUNDS` runs more."""

import os
import re
import warnings
from collections import Counter
from random import Random

import pytest

from denote import DenoteError, arith, simpl
from denote.core.reading.source import Source, decode
from denote.simpl.hoare.triples import readings_of

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "600"))
PROGRAM = (
    "f := λa. let b = -a in b * 2; while not x < 3 & true do if x = 1 then x := f (x - 1) fi od"
)
READERS = {
    "arith": (arith.parse, ["if iszero (pred 2) then /* no */ succ z else false;"]),
    "simpl": (simpl.parse, [PROGRAM]),
    "memory": (simpl.parse_memory, ['{"x": 7, y -> -2; f ↦ fun a -> a + 1}']),
    "triple": (
        lambda text: readings_of(Source(text))[0],
        ["{ x = 0 --> true } while x < 9 invariant x <= 9 do x := x + 1 od { x = 9 }"],
    ),
    "rules": (
        lambda text: arith.language(rules=text).compare(arith.parse("pred 1"), fuel=20),
        [
            "t1 ⇓ true   t2 ⇓ v2\n------ B-A\nif t1 then t2 else t3 ⇓ v2",
            "t1 --> t1' || pred t1 --> succ t1' [E-B]\niszero (succ nv1) -> 0 (E-C)",
        ],
    ),
    "arith work": (
        arith.check,
        [
            "pred (succ (pred 0))\n--> pred (succ 0) [E-Pred, E-Succ]\n--> 0",
            "iszero (pred 1) ⇓ true [B-IsZeroZero]\n  pred 1 ⇓ 0 [PredSucc]\n    1 ==> 1",
        ],
    ),
    "simpl work": (
        simpl.check,
        [
            "(x := (fun a -> a) 1, {y -> 2})\n-> (x := 1, {y -> 2}) [E-App] --> {x -> 1, y -> 2}",
            "(x := 1 + 2, {}) ⇓ {x -> 3} [Assign]\n  (1 + 2, {}) ⇓ 3\n"
            "    (1, {}) ⇓ 1\n    (2, {}) ⇓ 2",
        ],
    ),
    "bytes": (
        lambda text: decode(text.encode("utf-16", "surrogatepass")[len(text) % 3 :], "a"),
        [PROGRAM],
    ),
}
ODDITIES = [
    *"()[]{},;:|-'\"\\\n\r\t\0\x1b²٣İλ\ud800\u0301😀",
    "/*",
    "*/",
    "//",
    "||",
    "-->",
    "---",
    "\\ud800",
    "9" * 30,
]


def mutated(random, text):
    pieces = re.findall(r"\w+|\W", text)
    for _ in range(random.randrange(1, 4)):
        at, length = random.randrange(len(pieces) + 1), random.choice([0, 1, 1, 2, 8])
        other = random.choice(pieces or [""])
        pieces[at : at + length] = random.choice([[], [other], [random.choice(ODDITIES)]])
    return "".join(pieces)


@pytest.mark.slow
@pytest.mark.parametrize("name", READERS)
def test_a_result_or_a_denote_error(name, monkeypatch):
    monkeypatch.setattr("denote.core.base.limits.SEARCH_GOALS", 500)
    read, samples = READERS[name]
    random, endings = Random(6), Counter()
    for _ in range(ROUNDS):
        text = mutated(random, random.choice(samples))
        try:
            with warnings.catch_warnings(action="ignore"):
                read(text)
            endings["read"] += 1
        except DenoteError as error:
            assert str(error).encode("utf-8"), text
            endings["refused"] += 1
    assert endings["read"] and endings["refused"]
