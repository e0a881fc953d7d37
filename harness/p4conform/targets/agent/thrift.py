"""Thrift's binary protocol, as far as bmv2's control plane needs it.

Fields are numbered by position from 1, as they all are in bmv2's interface.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

_BOOL, _BYTE, _DOUBLE, _I16, _I32, _I64, _STRING, _STRUCT, _LIST = 2, 3, 4, 6, 8, 10, 11, 12, 15
_SCALARS = {_BOOL: ">?", _BYTE: ">b", _DOUBLE: ">d", _I16: ">h", _I32: ">i", _I64: ">q"}
_CALL, _EXCEPTION = 0x80010001, 3


class Value(NamedTuple):
    kind: int
    encoded: bytes


def boolean(value: bool) -> Value:
    return Value(_BOOL, bytes([value]))


def double(value: float) -> Value:
    return Value(_DOUBLE, struct.pack(">d", value))


def i32(value: int) -> Value:
    """Raises `OverflowError` past 32 bits. bmv2 reads ports and handles as unsigned."""
    return Value(_I32, value.to_bytes(4, "big", signed=value < 0))


def i64(value: int) -> Value:
    return Value(_I64, value.to_bytes(8, "big", signed=value < 0))


def string(value: str | bytes) -> Value:
    data = value.encode() if isinstance(value, str) else value
    return Value(_STRING, struct.pack(">i", len(data)) + data)


def record(*fields: Value | None) -> Value:
    """A struct. None leaves an optional field out."""
    parts = [struct.pack(">bh", f.kind, n) + f.encoded for n, f in enumerate(fields, 1) if f]
    return Value(_STRUCT, b"".join(parts) + b"\0")


def sequence(items: Sequence[Value]) -> Value:
    header = struct.pack(">bi", items[0].kind if items else _STRING, len(items))
    return Value(_LIST, header + b"".join(item.encoded for item in items))


def request(service: str, method: str, *arguments: Value) -> bytes:
    name = string(f"{service}:{method}").encoded
    return struct.pack(">I", _CALL) + name + bytes(4) + record(*arguments).encoded


def read_reply(take: Callable[[int], bytes]) -> dict[str, Any]:
    """Fields by number: "0" is the result, "1" a declared exception; else "fault" is set."""
    kind = take(4)[3]
    _read(_STRING, take)
    take(4)
    fields: dict[str, Any] = _read(_STRUCT, take)
    return {"fault": fields.get("1", "")} if kind == _EXCEPTION else fields


def _read(kind: int, take: Callable[[int], bytes]) -> Any:
    if kind == _STRING:
        return take(_read(_I32, take)).decode(errors="replace")
    if kind == _LIST:
        element = take(1)[0]
        return [_read(element, take) for _ in range(_read(_I32, take))]
    if kind == _STRUCT:
        fields = {}
        while field := take(1)[0]:
            number = _read(_I16, take)
            fields[str(number)] = _read(field, take)
        return fields
    return struct.unpack(_SCALARS[kind], take(struct.calcsize(_SCALARS[kind])))[0]
