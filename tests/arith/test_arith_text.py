import pickle

import pytest
from hypothesis import given

from denote import DenoteError, ParseError, arith, testing
from denote.arith import FALSE, TRUE, ZERO, If, IsZero, Pred, Succ, parse
from denote.arith.dialect import ArithDialect
from denote.core.reading.source import Source, decode

ONE = Succ(ZERO)


def parse_file(text):
    return arith.language()._definition.reader.programs(Source(text, "a.f"))


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("2", Succ(ONE)),
        ("002;", Succ(ONE)),
        ("succ succ 0", Succ(ONE)),
        ("succ(0)", ONE),
        ("succ if true then z else ZERO", Succ(If(TRUE, ZERO, ZERO))),
        ("Zero? PRED 0", IsZero(Pred(ZERO))),
        ("IF False THEN 0 ELSE\u00a01", If(FALSE, ZERO, ONE)),
        ("/* a /* nested */ comment */ 0 // more", ZERO),
        ("// /* no comment opens here\n0", ZERO),
        ("\ufeffsucc\r\n0", ONE),
    ],
)
def test_what_people_write(text, term):
    assert parse(text) == term


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("", 0),
        ("0; 0;", 2),
        ("0;0", 2),
        ("0\nsucc\n0\n(0)\n", 3),
        ("0 /* a\n */ 0", 2),
        ("0\n;0", 2),
    ],
)
def test_a_file_is_a_list_of_terms(text, count):
    assert len(parse_file(text)) == count


@given(testing.terms(arith.language()))
def test_printed_terms_read_back(term):
    assert parse(str(term)) == term == parse(ArithDialect().printed(term))


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("succ (succ 1)", "3"),
        ("succ true", "(succ true)"),
        ("succ succ true", "(succ (succ true))"),
        ("pred iszero true", "(pred (iszero true))"),
        ("if 0 then succ true else pred true", "(if 0 then (succ true) else pred true)"),
        (
            "if 1 then true else if true then 3 else 4",
            "(if 1 then true else if true then 3 else 4)",
        ),
        ("iszero if 0 then 0 else 0", "(iszero (if 0 then 0 else 0))"),
    ],
)
def test_results_are_printed_as_the_books_checker_does(text, printed):
    assert ArithDialect().printed(parse(text)) == printed


@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        ("suc 0", 1, 1, "expected a term, but found `suc`; did you mean `succ`?"),
        ("0;\r\nif true then 0", 2, 15, "expected `else`, but the text ends"),
        ("0 0", 1, 3, "expected `;` or the end of the text, but found `0`"),
        ("succ (0;", 1, 8, "expected `)`, but found `;`"),
        ("\tpred -1", 1, 7, "expected a term, but found `-`"),
        ("0;\n/* a /* b */\n", 2, 1, "this comment is never closed with `*/`"),
        ("0 */", 1, 3, "this `*/` closes no comment"),
        ("pred " + "9" * 5000, 1, 6, "this numeral is too large to build: the limit is 2,000,000"),
    ],
    ids=range(8),
)
def test_errors_name_the_place_and_the_cause(text, line, column, message):
    with pytest.raises(ParseError) as caught:
        parse_file(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column, error.message) == (line, column, message)
    first, excerpt, caret = str(error).split("\n")
    assert first.startswith(f"a.f:{line}:{column}: ") and len(excerpt) < 120
    assert caret == " " * (3 + column) + "^"


def test_errors_do_not_pass_control_characters_to_the_terminal():
    with pytest.raises(ParseError) as caught:
        parse("succ \x1b[31m")
    assert "\x1b" not in str(caught.value)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_as_people_save_them(encoding, ending):
    data = "// café – “ok”\nsucc\u00a00\npred 0\n".replace("\n", ending).encode(encoding)
    assert parse_file(decode(data, "a.f")) == [ONE, Pred(ZERO)]


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"\0" * 64, b"PK\x03\x04\x14"])
def test_binary_files_are_refused(data):
    with pytest.raises(DenoteError, match="binary"):
        decode(data, "a.f")
