"""What the combinators in some equations mean."""

from collections.abc import Iterable
from typing import Final

from denote.core.denotations.equation_lines import EquationLine
from denote.render.blocks import Blocks, Note

_OPENING: Final = "A meaning is a function of a memory `m`. Each of these passes `Wrong` on:"
_KEY: Final = {
    "constant": "`constant(v) m` is `v`",
    "variable": "`variable(x) m` is what `x` is bound to, or else `m(x)`, or else `Wrong`",
    "operator": "an operator on meanings applies to what they give: `(f + g) m` is `f m + g m`",
    "lift": "`lift(h, f, g) m` is `h(f m, g m)`, and so for any number of meanings",
    "id": "`id m` is `m`",
    "store": "`store(x, f) m` is `m` with `f m` for `x`",
    "∘": "`(g ∘ f) m` is `g (f m)`",
    "cond": "`cond(p, f, g) m` is `f m` if `p m` is true, and `g m` if it is false",
    "fix": "`fix Γ` is the least `w` with `Γ(w) = w`: the limit of `⊥`, `Γ(⊥)`, `Γ²(⊥)` and so on, "
    "where `⊥` is defined nowhere",
    "let": "`let(x, f, g) m` is `g m` with `x` bound to `f m`",
    "let-by-name": "`let-by-name(x, f, g) m` is `g m` with `x` bound to `f`, run at each use",
    "function": "`function(x, f) m` binds `x` to its argument, and runs `f` in the caller's memory",
    "apply": "`apply(f, g) m` calls the function `f m` with `g m`",
    "apply-by-name": "`apply-by-name(f, g) m` calls the function `f m` with `g`, run at each use",
}


def key_to(lines: Iterable[EquationLine]) -> Blocks:
    used = {name for line in lines for name in line.combinators}
    if points := [words for name, words in _KEY.items() if name in used]:
        yield Note(_OPENING, "aside", points)
