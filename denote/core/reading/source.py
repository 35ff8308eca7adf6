"""Users' text: decoding it, finding its comments, and pointing at places in it."""

import codecs
import re
import unicodedata
from bisect import bisect_right
from typing import Self

from denote.core.base import limits
from denote.core.base.errors import (
    ArgumentTypeError,
    DenoteError,
    LimitError,
    ParseError,
    printable,
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r+\n|[\r\x85\u2028\u2029]")
_INVISIBLE = re.compile(r"[\ufeff\u200b-\u200f\u2060\xad]|\x1a\s*\Z")
_LIGATURE = re.compile(r"[\ufb00-\ufb04]")  # Text from a PDF has one in each `fi`.
_LOOK_ALIKES = {"’": "'", "′": "'", "\u3008": "⟨", "\u3009": "⟩"}
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_COMMENT_START = re.compile(r"/\*|//|\*/")
_COMMENT_BRACKET = re.compile(r"/\*|\*/")
_BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
_NOT_NEWLINE = re.compile(r"[^\n]")


def decode(data: bytes, name: str) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252."""
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"{printable(name)}: too large: the limit is {limits.FILE_BYTES:,} bytes")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if not _BINARY.search(text):
            return text
    raise DenoteError(f"{printable(name)}: this is a binary file, not text: it holds control bytes")


def read_path(path: str, hint: str = "") -> str:
    """The text of a file. `hint` is added to the message for one that is missing."""
    try:
        with open(path, "rb") as file:
            # One byte past the limit shows that a file is too large, even an endless one.
            return decode(file.read(limits.FILE_BYTES + 1), path)
    except FileNotFoundError:
        raise DenoteError(f"{path}: there is no such file{hint}") from None
    except IsADirectoryError:
        raise DenoteError(f"{path}: this is a folder, not a file") from None
    except OSError as error:
        raise DenoteError(f"{path[:200]}: cannot be read: {error.strerror}") from None


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    # Without a mark, UTF-16 shows in the zero byte that each ASCII character has.
    odd, even = data[1:1000:2], data[:1000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros) and others.count(0) * 4 < len(others):
            return [encoding]
    # Latin-1 takes any bytes, so a comment in another code page does not spoil a file.
    return ["utf-8", "cp1252", "latin-1"]


def _in_letters(ligature: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", ligature[0])


class Source:
    """A stretch of a user's text, from `start` to `end`. `code` has spaces for the comments."""

    def __init__(self, text: str, name: str = "<text>") -> None:
        if not isinstance(text, str):
            raise ArgumentTypeError(f"the text must be a str, not {type(text).__name__}")
        if len(text) > limits.FILE_BYTES:
            raise LimitError(
                f"{printable(name)}: too large: the limit is {limits.FILE_BYTES:,} characters"
            )
        text = _INVISIBLE.sub("", _LINE_END.sub("\n", text))
        self.text = unicodedata.normalize("NFC", _LIGATURE.sub(_in_letters, text))
        self.name = name
        self._line_starts: list[int] = []  # Filled on first use, for all parts of the text.
        self.start, self.end = 0, len(self.text)
        self.line_comments: list[tuple[int, int]] = []
        self.code = self._without_comments()
        for pasted, meant in _LOOK_ALIKES.items():
            self.code = self.code.replace(pasted, meant)

    def _without_comments(self) -> str:
        text, at = self.text, 0
        kept: list[str] = []
        while found := _COMMENT_START.search(text, at):
            if found[0] == "*/":
                raise self.error(found.start(), "this `*/` closes no comment")
            end = self._comment_end(found)
            if found[0] == "//":
                self.line_comments.append((found.start(), end))
            kept += text[at : found.start()], _NOT_NEWLINE.sub(" ", text[found.start() : end])
            at = end
        return "".join([*kept, text[at:]])

    def _comment_end(self, opening: re.Match[str]) -> int:
        if opening[0] == "//":
            newline = self.text.find("\n", opening.end())
            return newline if newline >= 0 else len(self.text)
        depth = 1
        for bracket in _COMMENT_BRACKET.finditer(self.text, opening.end()):
            depth += 1 if bracket[0] == "/*" else -1
            if depth == 0:
                return bracket.end()
        raise self.error(opening.start(), "this comment is never closed with `*/`")

    def __str__(self) -> str:
        return self.code[self.start : self.end]

    def part(self, start: int, end: int) -> Self:
        """The stretch between two offsets into the whole text, less the space around it."""
        stretch = self.code[start:end]
        part = object.__new__(type(self))
        vars(part).update(vars(self))
        part.start = start + len(stretch) - len(stretch.lstrip()) if stretch.strip() else start
        part.end = part.start + len(stretch.strip())
        return part

    def before(self, offset: int) -> Self:
        return self.part(self.start, offset)

    def after(self, offset: int) -> Self:
        return self.part(offset, self.end)

    def rstripped(self, characters: str) -> Self:
        return self.before(self.start + len(str(self).rstrip(characters)))

    def match(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        """A match at the start of this stretch. Its offsets are into the whole text."""
        return re.compile(pattern).match(self.code, self.start, self.end)

    def lines(self) -> list[Self]:
        """Each line that holds more than space and comments."""
        spans = re.compile(r"\S[^\n]*").finditer(self.code, self.start, self.end)
        return [self.part(*found.span()) for found in spans]

    def line_number(self, offset: int) -> int:
        if not self._line_starts:
            self._line_starts += [0, *(found.end() for found in re.finditer("\n", self.text))]
        return bisect_right(self._line_starts, offset)

    def line_start(self, offset: int) -> int:
        return self._line_starts[self.line_number(offset) - 1]

    def follows_blank_line(self, *, is_strict: bool = False) -> bool:
        """Whether a line with no code stands before this. If `is_strict`, it has no comment."""
        start = self.start
        while start and self.code[start - 1].isspace():
            start -= 1
        return bool(_BLANK_LINE.search(self.text if is_strict else self.code, start, self.start))

    def error(self, offset: int, message: str, reached: int = 0) -> ParseError:
        """An error at an offset into the whole text, from a reading that `reached` so far."""
        start, end = self.line_start(offset), self.text.find("\n", offset)
        line = self.text[start : end if end >= 0 else None]
        place = self.name, self.line_number(offset), offset - start + 1
        error = ParseError(printable(message), *place, line)
        error._reached = reached
        return error

    def error_here(self, message: str, reached: int = 0) -> ParseError:
        """An error that points at the start of this stretch."""
        return self.error(self.start, message, reached)
