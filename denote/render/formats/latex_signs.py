"""Signs as mathematics. Only LaTeX's own commands are used, so a few signs are put together."""

import unicodedata
from typing import Final

# Each sign, and then its command.
_TABLE: Final = r"""
    --> \longrightarrow  -> \to  <- \leftarrow  <= \leq  >= \geq  <> \neq
    ~ \sim  \ \backslash  ^ \wedge  ' {}'
    → \to  ← \leftarrow  ↔ \leftrightarrow  ↑ \uparrow  ↓ \downarrow  ↕ \updownarrow
    ⇒ \Rightarrow  ⇐ \Leftarrow  ⇔ \Leftrightarrow  ⇑ \Uparrow  ⇓ \Downarrow  ⇕ \Updownarrow
    ⟶ \longrightarrow  ⟵ \longleftarrow  ⟷ \longleftrightarrow  ↦ \mapsto  ⟼ \longmapsto
    ⟹ \Longrightarrow  ⟸ \Longleftarrow  ⟺ \Longleftrightarrow  ↪ \hookrightarrow
    ↩ \hookleftarrow  ⇀ \rightharpoonup  ⇁ \rightharpoondown  ↼ \leftharpoonup
    ↽ \leftharpoondown  ⇌ \rightleftharpoons  ↗ \nearrow  ↘ \searrow  ↙ \swarrow  ↖ \nwarrow
    ↠ {\to}\mkern-14mu{\to}  ↣ {\succ}\mkern-6mu{\to}  ⊸ {-}\mkern-4mu{\circ}
    ⇝ {\sim}\mkern-4mu{\succ}  ↝ {\sim}\mkern-4mu{\succ}  ⤳ {\sim}\mkern-4mu{\succ}
    ⊢ \vdash  ⊣ \dashv  ⊨ \models  ⊧ \models  ⊩ |\mkern-1mu{\vdash}  ⊤ \top  ⊥ \bot  ⟂ \perp
    ∀ \forall  ∃ \exists  ¬ \neg  ∧ \wedge  ∨ \vee  ⋀ \bigwedge  ⋁ \bigvee
    ∈ \in  ∉ \notin  ∋ \ni  ∅ \emptyset  ∪ \cup  ∩ \cap  ⋃ \bigcup  ⋂ \bigcap  ⊎ \uplus
    ∖ \setminus  ⊂ \subset  ⊃ \supset  ⊆ \subseteq  ⊇ \supseteq  ⊑ \sqsubseteq  ⊒ \sqsupseteq
    ⊔ \sqcup  ⊓ \sqcap  ⨆ \bigsqcup  ℘ \wp
    ≤ \leq  ≥ \geq  ⩽ \leq  ⩾ \geq  ≠ \neq  ≡ \equiv  ≈ \approx  ∼ \sim  ≃ \simeq  ≅ \cong
    ≍ \asymp  ≐ \doteq  ≺ \prec  ≻ \succ  ≼ \preceq  ≽ \succeq  ⪯ \preceq  ⪰ \succeq  ≪ \ll
    ≫ \gg  ∝ \propto  ≔ {:}{=}  ⩴ {:}{:}{=}  ∷ {:}{:}  ∶ :  ≜ \stackrel{\triangle}{=}
    ≝ \stackrel{\mathrm{def}}{=}  ≟ \stackrel{?}{=}  ∣ |  ∥ \|  ‖ \|  ⋈ \bowtie
    × \times  ÷ \div  − -  ± \pm  ∓ \mp  ∸ \dot{-}  · \cdot  ⋅ \cdot  ∗ \ast  ⋆ \star  ★ \star
    ∘ \circ  ◦ \circ  • \bullet  ∙ \bullet  ● \bullet  ○ \bigcirc  ◯ \bigcirc  ⊕ \oplus
    ⊖ \ominus  ⊗ \otimes  ⊘ \oslash  ⊙ \odot  † \dagger  ‡ \ddagger  ≀ \wr  ⨿ \amalg  ⧺ {+}\!\!{+}
    ▷ \triangleright  ⊳ \triangleright  ▹ \triangleright  ◁ \triangleleft  ⊲ \triangleleft
    ◃ \triangleleft  △ \triangle  ▽ \bigtriangledown  ⋄ \diamond  ◇ \diamondsuit  ◊ \diamondsuit
    □ \rlap{$\sqcap$}{\sqcup}  ◻ \rlap{$\sqcap$}{\sqcup}  ■ \rule{1.2ex}{1.2ex}
    ∑ \sum  ∏ \prod  ∐ \coprod  ∫ \int  √ \surd  ✓ \surd  ∞ \infty  ∂ \partial  ∇ \nabla  ∆ \Delta
    ℓ \ell  ℵ \aleph  ♯ \sharp  ♭ \flat  ♮ \natural  ♠ \spadesuit  ♣ \clubsuit  § \S  ¶ \P
    ⟨ \langle  ⟩ \rangle  〈 \langle  〉 \rangle  ‹ \langle  › \rangle  ⟪ \langle\!\langle
    ⟫ \rangle\!\rangle  « \langle\!\langle  » \rangle\!\rangle  ⟦ [\![  ⟧ ]\!]  ⦃ \{\!|  ⦄ |\!\}
    ⦇ (\!|  ⦈ |\!)  ⌈ \lceil  ⌉ \rceil  ⌊ \lfloor  ⌋ \rfloor
    … \ldots  ⋯ \cdots  ⋮ \vdots  ⋱ \ddots  ′ {}'  ″ {}''  ° {}^\circ
    λ \lambda  Λ \Lambda  ς \varsigma  ϵ \epsilon  ϑ \vartheta  ϕ \phi  ϖ \varpi  ϱ \varrho
    ε \varepsilon  φ \varphi  µ \mu  ο o
"""
_WORDS: Final = _TABLE.split()
_SIGNS: Final = {
    # Unicode's names for these letters are LaTeX's. The other capitals look Latin.
    **{c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδζηθικμνξπρστυχψω"},
    **{c: "\\" + unicodedata.name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΥΦΨΩ"},
    **{c: rf"\mathrm{{{like}}}" for c, like in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    **{each: each for each in (*"()[]+-*/=<>,;:.!?|@", "::=")},
    **{each: f"\\{each}" for each in "{}&%#$"},
    **dict(zip(_WORDS[::2], _WORDS[1::2], strict=True)),
}
_STROKE: Final = "\u0338"
_FONTS: Final = {"SCRIPT": "mathcal", "ITALIC": "mathit", "SANS": "mathsf", "MONO": "mathtt"}


def sign(token: str) -> str | None:
    """The command for a sign, for its negation such as `⊬`, or for a letter such as `ℕ`."""
    if token in _SIGNS or len(token) != 1:
        return _SIGNS.get(token)
    base, *marks = list(unicodedata.normalize("NFKD", token))
    if marks == [_STROKE] and base in _SIGNS:
        return rf"{{\not}}{{{_SIGNS[base]}}}"
    if not unicodedata.decomposition(token).startswith("<font>"):
        return None
    if not base.isascii():
        return _SIGNS.get(base)
    font = next((it for word, it in _FONTS.items() if word in unicodedata.name(token)), "mathbf")
    return rf"\{'mathit' if font == 'mathcal' and base.islower() else font}{{{base}}}"


def script(c: str) -> str:
    """`_` for a subscript such as `₁`, `^` for a superscript, and otherwise nothing."""
    return {"<sub>": "_", "<super>": "^"}.get(unicodedata.decomposition(c).partition(" ")[0], "")
