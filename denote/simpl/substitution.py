"""What the rules for any order need in order to step under a binder."""

from itertools import count

from denote import Memory, free_identifiers, operation, substitute
from denote.simpl.syntax import Expression, Fun, Ident, Let, Num

__all__ = ["apart", "hide", "substitute"]  # Stored rules look for all three here.


@operation(Expression, "apart({0}, {1})")
def apart(term: Expression, memory: Memory) -> Expression:
    """A `fun` or `let`, its binder renamed if a function that it reads would be captured."""
    assert isinstance(term, Fun | Let)
    used = free_identifiers(term.body)
    read = (memory.get(name) for name in used - {term.name})
    entering = {x for value in read if isinstance(value, Fun) for x in free_identifiers(value)}
    if term.name not in entering:
        return term
    stem = term.name.rstrip("'")
    names = (f"{stem}{n}" if n > 1 else f"{term.name}'" for n in count(1))
    new = next(name for name in names if name not in used and name not in entering)
    body = substitute(term.body, Ident(new), term.name)
    return Fun(new, body) if isinstance(term, Fun) else Let(new, term.bound, body)


@operation(Memory, "{0} - {1}")
def hide(memory: Memory, name: str) -> Memory:
    """The memory as a binder of `name` sees it."""
    if name not in memory:
        return memory
    return Memory(
        {x: Num(it) if isinstance(it, int) else it for x, it in memory.items() if x != name}
    )
