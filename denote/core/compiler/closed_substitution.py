"""`substitute` for compiled rules. A closed term is put in with no thought of renaming."""

from collections.abc import Callable
from typing import Any, Final

from denote.core.compiler.script import Script
from denote.core.syntax.binders import MANY, kept_names
from denote.core.syntax.operations import plain_function
from denote.core.syntax.substitution import stands_for, substitute
from denote.core.syntax.terms import Node

# Below this depth the general function takes over, which also visits a shared part only once.
_DEEPEST: Final = 6
_general: Final[Any] = plain_function(substitute)


class _Copiers(dict[type, Callable[..., Any]]):
    """For each constructor, the function for those of its terms in which the name is free."""

    def __missing__(self, cls: type[Node]) -> Callable[..., Any]:
        code = Script()
        with code.block("def copy(t, v, x, depth)"):
            if cls._is_variable:
                fits = f"{code.constant(stands_for)}({code.constant(cls)}, type(v))"
                code.line(f"return v if {fits} else t")
            else:
                self._write(code, cls)
        return self.setdefault(cls, code.function("copy"))

    def _write(self, code: Script, cls: type[Node]) -> None:
        hand_over = f"return {code.constant(_general)}(t, v, x)"
        code.line(f"if not depth: {hand_over}")
        code.line(f"n = new({code.constant(cls)}); n._member = 0; is_gone = True")
        for index in range(len(cls._fields)):
            code.line(f"p = t._{index}")
            if index in cls._subterms:
                seen = (f"t._{binder} != x" for binder, scope in cls._binders if index in scope)
                code.line(f"if p._free is {code.constant(MANY)}: {hand_over}")
                with code.when(["x in p._free", *seen]):
                    code.line(f"p = {code.constant(self)}[type(p)](p, v, x, depth - 1)")
                    # A variable of another sort stays, and a deep part has not counted its names.
                    code.line("if x in getattr(p, '_free', (x,)): is_gone = False")
            code.line(f"n._{index} = p")
        for cache in cls._caches:
            code.line(f"n.{cache} = None")
        none = code.constant(frozenset())
        code.line(f"if is_gone: n._free = t._free - {{x}} if len(t._free) > 1 else {none}")
        code.line("return n")


def closed_substitution() -> Callable[[Any, Any, str], Any]:
    """Each compiled loop has its own, so that no constructor is kept for longer than its rules."""
    copiers = _Copiers()

    def substituted(term: Any, value: Any, name: str) -> Any:
        try:
            # A number is made afresh at each step, and has no names to count.
            may_have_names = value._subterms or value._is_variable or value._containers
            free, entering = term._free, may_have_names and value._free
        except AttributeError:
            if not (isinstance(term, Node) and isinstance(value, Node)):
                return _general(term, value, name)
            free, entering = kept_names(term), kept_names(value)
        if entering or free is MANY:
            return _general(term, value, name)
        return copiers[type(term)](term, value, name, _DEEPEST) if name in free else term

    return substituted
