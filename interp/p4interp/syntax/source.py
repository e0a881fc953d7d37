"""Source files as people save them, decoded to text with plain newlines."""

from codecs import BOM_UTF8
from math import inf
from pathlib import Path

from charset_normalizer import from_bytes

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.syntax import limits

_CODE_PAGES = ["cp1252", "latin_1"]
_NARROW = ["utf_8", *_CODE_PAGES]
_WIDE = [*_NARROW, "utf_16", "utf_16_le", "utf_16_be", "utf_32"]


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
    """Outside comments and strings P4 is ASCII, so two code pages stand for all."""
    among = _WIDE if b"\0" in data else _NARROW
    readings = from_bytes(
        data.removeprefix(BOM_UTF8), threshold=inf, cp_isolation=among, preemptive_behaviour=False
    )
    return normalize(str(min(readings, key=lambda reading: reading.encoding in _CODE_PAGES)))


def normalize(text: str) -> str:
    """Drop a byte-order mark and a DOS end-of-file mark, and make every line end in LF."""
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text
