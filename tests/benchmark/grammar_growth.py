"""Times the first `parse` of a large language: `python tests/benchmark/grammar_growth.py`.

It exits with 1 if ten times the forms take over forty times as long, for any kind of form.
"""

import re
import sys
import time
import types

from denote import Category, Language, Node

SIZE, MOST = 400, 40
# For each kind, the notation of the form with the number `#`, and its other options.
KINDS = {
    "constants": ("c#", lambda _: {}),
    "prefixes": ("f# {a}", lambda _: {}),
    "calls": ("f#({a}, {b})", lambda _: {}),
    "operators": ("{a} op# {b}", lambda n: {"precedence": 1 + n % 10, "associativity": "left"}),
    "shared keyword": ("f# {a} with {b}", lambda _: {}),
    "two keywords": ("begin# {a} end#", lambda _: {}),
}


def seconds(kind, size):
    class Term(Node, sort=True): ...

    class Zero(Term, notation="z"): ...

    notation, options = KINDS[kind]
    fields = dict.fromkeys(re.findall(r"\{(\w)\}", notation), Term)
    forms = [
        types.new_class(
            f"Form{n}",
            (Term,),
            {"notation": notation.replace("#", str(n)), **options(n)},
            lambda scope: scope.update(__annotations__=fields, __module__=__name__),
        )
        for n in range(size)
    ]
    values = Category(Term, "v", "a value", [Zero()])
    language = Language(kind, terms=[Zero, *forms], values=values, small_step=[])
    began = time.process_time()
    language.parse("z")
    return time.process_time() - began


def main():
    seconds("constants", 1)  # This pays for the imports.
    print(f"| kind of form | seconds for {SIZE} | factor from {SIZE // 10} |\n|---|---|---|")
    factors = []
    for kind in KINDS:
        small, large = seconds(kind, SIZE // 10), seconds(kind, SIZE)
        factors.append(large / small)
        print(f"| {kind} | {large:.2f} | ×{large / small:.0f} |", flush=True)
    return int(max(factors) > MOST)


if __name__ == "__main__":
    sys.exit(main())
