"""Source files as people save them, decoded to text with plain newlines."""

import codecs
from pathlib import Path

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.syntax import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_source(path: Path | str) -> str:
    """Read a P4 file. Raises `OSError` if it cannot be read."""
    with open(path, "rb") as file:
        data = file.read(limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise UnsupportedError(
            f"the file is larger than the limit of {limits.FILE_BYTES // 2**20} MiB",
            Position(str(path), 1, 1),
        )
    return decode(data)


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, and anything else as Latin-1.

    Outside comments and strings P4 is ASCII, so the choice of a code page changes no program.
    """
    if encoding := _wide_encoding(data):
        return normalize(data.decode(encoding, errors="replace"))
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return normalize(data.decode("utf-8"))
    except UnicodeDecodeError:
        return normalize(data.decode("latin-1"))


def normalize(text: str) -> str:
    """Drop a byte-order mark and a DOS end-of-file mark, and make every line end in LF."""
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: the high byte of an ASCII character is zero.
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None
