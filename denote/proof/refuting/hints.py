"""What Z3's models of open cases say about where a counterexample may be."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from denote.core.syntax.patterns import Meta
from denote.core.syntax.terms import Node
from denote.proof.kernel.data_meanings import MEANING
from denote.proof.kernel.encoding import TERM
from denote.proof.kernel.theory import Hint, Theory
from denote.proof.refuting.leads import Leads, ModelRow
from denote.proof.refuting.replay import Replay
from denote.proof.smt.formulas import Expr
from denote.proof.smt.solver import Datum


def leads(theory: Theory, replay: Replay, metas: Sequence[Meta] | None = None) -> Leads:
    terms = []
    for hint in theory.hints:
        for by_meaning in (False, True):
            for subject in hint.subjects:
                with suppress(Exception):  # A model need not be made of real terms.
                    terms.append(_realized(theory, replay if by_meaning else None, hint, subject))
    firsts = (subject for hint in theory.hints for subject in hint.subjects[:1])
    data = (datum for hint in theory.hints for datum in hint.model.values())
    return Leads(
        [term for term in dict.fromkeys(terms) if isinstance(term, Node)],
        [theory.encoding.classes[each.head] for each in firsts if each.constructed],
        list(dict.fromkeys(n for datum in data for n in _integers(datum))),
        [] if metas is None else [*_rows(theory, replay, metas)],
    )


def _rows(theory: Theory, replay: Replay, metas: Sequence[Meta]) -> Iterator[ModelRow]:
    if modelled := getattr(theory, "modelled", None):  # The theory of laws with a memory has it.
        for cells, given in modelled():
            yield (
                {m: _element(*given[m]) for m in metas if m in given},
                {name: _element(*it) for name, it in cells.items()},
            )
        return
    for hint, by_meaning in product(theory.hints, (replay, None)):
        with suppress(Exception):
            terms = [_realized(theory, by_meaning, hint, subject) for subject in hint.subjects]
            yield dict(zip(metas, terms, strict=True)), {}


def _element(cls: type, value: object) -> object:
    return value if cls in (int, bool) else cls


def _realized(
    theory: Theory, replay: Replay | None, hint: Hint, expr: Expr, cls: type = Node
) -> object:
    encoding = theory.encoding
    if expr in encoding.named:
        return encoding.named[expr]
    if expr.constructed and expr.sort != TERM:
        return encoding.literal(expr)
    if known := encoding.view(expr):
        pairs = zip(known[1], known[0]._fields, strict=True)
        return known[0](*(_realized(theory, replay, hint, p, f.sort) for p, f in pairs))
    # Z3 knows `⟦·⟧` only near the surface, so its term need not have the meaning that it chose.
    for asked, datum in hint.model.items():
        if replay and asked.sort == MEANING and asked.args == (expr,):
            for value in replay.values_meaning(theory.meaning.decode(datum), search=True):
                return value
    return encoding.decode(hint.model[expr], cls)


def _integers(datum: Datum) -> Iterator[int]:
    if isinstance(datum, tuple):
        yield from (n for part in datum[1] for n in _integers(part))
    elif type(datum) is int:
        yield datum
