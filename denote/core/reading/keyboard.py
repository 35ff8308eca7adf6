"""How the signs that a keyboard lacks are typed on one."""

import unicodedata
from collections.abc import Collection, Iterable
from itertools import islice, product
from typing import Final

# Where two signs of a language share a spelling, it goes to the one that comes first here.
_TABLE: Final = r"""
    → ->  ⟶ --> ->  ⇒ => ==>  ⟹ ==> =>  ← <-  ⟵ <-- <-  ↔ <->  ⇔ <=> <==>  ↦ |-> ->  ⇝ ~>  ↝ ~>
    ↠ ->>  ⊸ -o  ⇓ ==>  ⊢ |-  ⊣ -|  ⊨ |=  ▷ |>  ⊳ |>  ◁ <|  ∥ ||  ‖ ||  ∣ |
    ≤ <=  ⩽ <=  ≥ >=  ⩾ >=  ≠ != <> /=  ≡ == ===  ≈ ~= ~  ∼ ~  ≔ :=  ∷ ::  ⊑ [= <=  ⊆ <=
    × *  ∗ *  ⋆ *  · * .  ⋅ * .  ⊗ *  ⊕ +  − -  ÷ /  ∘ o  … ...
    ∧ /\ && & and  ∨ \/ || or  ¬ ~ ! not  ∀ forall  ∃ exists  ⊤ top  ⊥ _|_ bot
    ∈ in  ∉ notin  ∪ union  ∩ inter  ∞ inf  ℕ Nat  ℤ Int  𝔹 Bool
    ⟨ <  ⟩ >  ⟦ [[ [|  ⟧ ]] |]  ⟪ <<  ⟫ >>  « <<  » >>  λ \ lambda  Λ /\ Lambda
"""
_MOST_SPELLINGS: Final = 16


def _by_sign() -> dict[str, list[str]]:
    signs: dict[str, list[str]] = {}
    for word in _TABLE.split():
        if word.isascii():
            signs[next(reversed(signs))].append(word)
        else:
            signs[word] = []
    return signs


_SIGNS: Final = _by_sign()
_RANKS: Final = {sign: rank for rank, sign in enumerate(_SIGNS)}


def typed_as(literal: str) -> list[str]:
    """The other ways to type a keyword or a symbol. A Greek letter goes by its name."""
    if literal.isascii():
        return ["→"] if literal == "->" else []
    if literal not in _SIGNS and len(literal) == 1:
        words = unicodedata.name(literal, "?").split()
        name = words[-1].title() if literal.isupper() else words[-1].lower()
        return [name] if words[0] == "GREEK" else []
    ways = islice(product(*(_SIGNS.get(it, [it]) for it in literal)), _MOST_SPELLINGS)
    return [text for text in map("".join, ways) if text != literal]


def spellings_of(literals: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    """For each way to type one of these that is not `taken`, the one that it stands for."""
    found: dict[str, str] = {}
    for literal in sorted(literals, key=lambda it: (_RANKS.get(it, len(_RANKS)), it)):
        for text in typed_as(literal):
            if text not in taken:
                found.setdefault(text, literal)
    return found
