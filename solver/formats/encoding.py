"""From text in any usual encoding, with any line ends, to UTF-8 with "\\n"."""

import codecs
import re
from collections.abc import Iterator

from solver.formats._text import is_ascii, unix_lines

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_FEW_BYTES = 1000
_DOS_END = b"\x1a"
_CR = ord("\r")


def encoding_of(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of each ASCII character.
    sample = start[:4096]
    if b"\0" in sample:
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) * 3 > len(sample) and min(even, odd) * 20 < len(sample):
            return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def is_clean(text: bytes) -> bool:
    """Whether a whole file plainly needs no decoding."""
    return is_ascii(text) and not (_CR in text or 0 in text or text.endswith(_DOS_END))


class Decoder:
    def __init__(self, encoding: str) -> None:
        self.legacy = False  # whether some byte was read as Windows-1252
        self._utf8 = encoding == "utf-8"
        errors = "surrogateescape" if self._utf8 else "replace"
        self._decoder = codecs.getincrementaldecoder(encoding)(errors)
        self._midway = False  # through a character

    def text(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """Pieces of clean text. They may end within a line, but never within a character."""
        held = b""
        for piece in pieces:
            data = held + self._recode(piece)
            held = b""
            if data.endswith((b"\r", _DOS_END)):  # what these mean depends on what follows
                cut = len(data) - (2 if data.endswith(b"\r\r") else 1)
                data, held = data[:cut], data[cut:]
            if data:
                yield unix_lines(data)
        if self._midway:
            held += self._recode(b"", final=True)
        if held := held.removesuffix(_DOS_END):
            yield unix_lines(held)

    def _recode(self, piece: bytes, final: bool = False) -> bytes:
        if self._utf8 and not self._midway and is_ascii(piece):
            return piece
        # Files that were joined with `cat` have byte-order marks in the middle too.
        text = self._decoder.decode(piece, final).replace("\ufeff", "")
        self._midway = bool(self._decoder.getstate()[0])
        try:
            return text.encode()
        except UnicodeEncodeError:
            self.legacy = True
            return self._mended(text).encode()

    def _mended(self, text: str) -> str:
        """Each byte that was not UTF-8 is a lone surrogate. If few are, the rest stays UTF-8."""
        raw = text.encode(errors="surrogateescape")
        if len(raw) - len(text.encode(errors="ignore")) <= _FEW_BYTES:
            return re.sub("[\udc80-\udcff]", _from_legacy, text)
        raw += self._decoder.getstate()[0]
        self._decoder, self._midway = codecs.getincrementaldecoder("cp1252")("replace"), False
        return self._decoder.decode(raw)


def _from_legacy(byte: re.Match[str]) -> str:
    return byte[0].encode(errors="surrogateescape").decode("cp1252", "replace")
