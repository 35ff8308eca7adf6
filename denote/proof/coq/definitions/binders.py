"""Free names and substitution, from what the kernel knows of them."""

from denote.core.syntax.substitution import substitute
from denote.proof.coq.definitions.printer import Printer, cases_of
from denote.proof.coq.definitions.syntax import Syntax
from denote.proof.coq.names import applied, comment
from denote.proof.kernel.formulas import NAME, TRUE, Inexpressible, Symbol, variable
from denote.proof.kernel.theory import Theory

_RENAMING = (
    "If a binder's name is free in the term that is put in, denote may rename the binder. What it "
    "gives then stays abstract. That never happens if the term is closed."
)


def binders_text(theory: Theory, syntax: Syntax) -> list[str]:
    """They are defined for a language with one constructor of variables."""
    uses = [it for cls, it in theory.sorts.constructors.items() if cls._is_variable]
    if len(uses) != 1:
        return []
    value, names = syntax.type(uses[0].gives), syntax.names
    types = [it for it in syntax.types if any(value in group for group in syntax.groups([it]))]
    new, replaced = variable("v", syntax.sort_of[value]), variable("x", NAME)
    try:
        forms = (variable("t", it.gives) for it in theory.sorts.constructors.values())
        symbols = dict.fromkeys(theory.substitution(it, new, replaced).head for it in forms)
    except Inexpressible:  # Some field takes only variables.
        return []
    v, x, is_fresh = names.new("new"), names.new("replaced"), theory.substitution.is_fresh
    fresh, substituted, renaming = (
        {it: names.new(f"{word}_in_{it}") for it in types}
        for word in ("fresh", "substitute", "renaming")
    )
    for it in types:
        syntax.functions[is_fresh, it, "string"] = fresh[it]
        syntax.functions[substitute, it, value, "string"] = substituted[it]
    printer, cases = Printer(syntax), cases_of(is_fresh)
    laws = {c: it for symbol in symbols for c, it in cases_of(symbol).items()}

    def substitution(constructor: Symbol) -> str:
        renamed = applied(renaming[syntax.type(constructor.gives)], syntax.form(constructor), v, x)
        case = laws.get(constructor)
        if case is None or case.condition is TRUE:
            return case.text(printer, v, x) if case else renamed
        is_apart = case._replace(result=case.condition).text(printer, v, x)
        return f"if {is_apart}\n      then {case.text(printer, v, x)}\n      else {renamed}"

    variables = (f"Variable {renaming[it]} : {it} -> {value} -> string -> {it}." for it in types)
    return [
        "(** * Binders *)",
        *syntax.recursive(
            fresh, f"(t : {{}}) ({x} : string) : bool", lambda it: cases[it].text(printer, x)
        ),
        "\n".join([comment(_RENAMING), *variables]),
        *syntax.recursive(
            substituted, f"(t : {{0}}) ({v} : {value}) ({x} : string) : {{0}}", substitution
        ),
    ]
