"""For a loop inside an equation, the terms that may stand for it in the rules.

`for` may mean `compose(first, fix(...))`, and step to `first; while ...`. That `while` is then the
loop's companion. Which one it is is a guess, and the lemmas prove that the two agree.
"""

from collections.abc import Iterator

from denote.core.inference.overlap import subject
from denote.core.syntax.memory import split
from denote.core.syntax.operations import metas_in
from denote.core.syntax.patterns import is_ground
from denote.core.syntax.terms import Node, subterms
from denote.proof.kernel.encoding import Bindings
from denote.proof.kernel.fragments import MemoryTheory
from denote.proof.smt.formulas import FALSE, Expr


def companions(theory: MemoryTheory, term: Expr) -> Iterator[Expr]:
    """What the rules build from the parts of a term, the likeliest first."""
    encoding, found = theory.encoding, dict[Expr, None]()
    for rule in theory.definition.rules:
        bindings: Bindings = {}
        pattern = subject(rule.conclusion)
        if not isinstance(pattern, Node) or encoding.match(pattern, term, bindings) is FALSE:
            continue
        for built in (*map(subject, rule.judgments), split(rule.conclusion.right)[0]):
            for part in subterms(built) if isinstance(built, Node) else ():
                is_alike = theory.sort_of(type(part)) is theory.sort_of(type(pattern))
                if is_alike and not is_ground(part) and bindings.keys() >= {*metas_in(part)}:
                    found[encoding.build(part, bindings)] = None
    return iter(found)
