"""The pictures of a page, with headings and an index where there are several."""

from collections.abc import Sequence
from html import escape
from typing import Final, NamedTuple

from denote.core.syntax.memory import term_of
from denote.render.formats.html.markup import badge, inline, tag
from denote.render.spans import LayOut, Line, clean, plain, prose, spans

_SUBJECT_CHARACTERS: Final = 60


class Section(NamedTuple):
    """One picture. Its `subject` is mostly a program, and a comparison has a `verdict`."""

    body: str
    subject: Line = ()
    verdict: str = ""
    file: str = ""


def subject_of(program: object, lay_out: LayOut) -> Line:
    return spans(term_of(program), _SUBJECT_CHARACTERS, lay_out=lay_out)  # type: ignore[arg-type]


def titled(title: str, body: str) -> Section:
    return Section(tag("h1", "", escape(clean(title))) + body, prose(title))


def page_title(sections: Sequence[Section]) -> str:
    subject = f"{len(sections):,} programs" if sections[1:] else plain(sections[0].subject)
    return escape(subject or "denote")


def body_of(sections: Sequence[Section]) -> str:
    if not sections[1:]:
        return tag("section", "", sections[0].body)
    entries, parts = [], []
    for number, (body, subject, verdict, file) in enumerate(sections, 1):
        source = tag("span", "dn-aside", f" {escape(clean(file))}") if file else ""
        program = tag("span", "dn-term", inline(subject)) if subject else f"Program {number}"
        link = f'<a href="#program-{number}">{program}</a>'
        entries.append(tag("li", "", link, source, f" {badge(verdict)}" if verdict else ""))
        # The card of a comparison opens with its program anyway.
        heading = f"Program {number}" + (f": {program}" if subject and not verdict else "")
        back = '<a class="dn-aside" href="#index">index</a>'
        head = tag("header", "", tag("h2", "", heading, source), back)
        parts.append(f'<section id="program-{number}">{head}{body}</section>')
    index = tag("h1", "", page_title(sections)) + tag("ol", "", *entries)
    return "\n".join([f'<nav id="index" aria-label="Programs">{index}</nav>', *parts])
