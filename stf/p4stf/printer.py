"""A `Script` to STF text. Parsing the text gives the script back."""

import re
from dataclasses import fields, replace
from decimal import Decimal

from p4stf import commands as stf
from p4stf.commands import Command, Script
from p4stf.parser import PLAIN_FORMS, STRICT

_KEYWORDS = {kind: keyword for keyword, (kind, _) in PLAIN_FORMS.items()}
# p4c's lexer takes these two words as keywords wherever they stand.
_BARE_NAME = re.compile(
    r"(?!(.*\.)?(bytes|packets)\b|all$)[a-z_$][\w$]*(\.[a-z_$][\w$]*)*", re.I | re.A
)
_EXCERPT_BYTES = 32


def render(script: Script) -> str:
    lines = [*[STRICT] * script.strict, *map(render_command, script.commands)]
    return "".join(f"{line}\n" for line in lines)


def render_command(command: Command) -> str:
    return " ".join(filter(None, _words(command)))


def render_entry(entry: stf.Add) -> str:
    """Its priority, keys and action."""
    return " ".join(filter(None, _words(replace(entry, label=""))[2:]))


def render_bytes(data: bytes, wildcard: bytes = b"") -> str:
    """Hex in groups of four bytes, with `*` for the bits of `wildcard`."""
    if not any(wildcard):
        return data.hex(" ", -4).upper()
    texts = [_byte(value, free) for value, free in zip(data, wildcard, strict=True)]
    groups = ("".join(texts[start : start + 4]) for start in range(0, len(texts), 4))
    return " ".join(" ".join(groups).split())


def excerpt_bytes(data: bytes, wildcard: bytes = b"", around: int = 0) -> str:
    """For a message: a short packet whole, and of a long one the part around a byte."""
    if len(data) <= 2 * _EXCERPT_BYTES:
        return render_bytes(data, wildcard)
    start = max(min(around, len(data) - 1) // 4 * 4 - 8, 0)
    end = start + _EXCERPT_BYTES
    parts = (
        f"[{start} bytes]" * bool(start),
        render_bytes(data[start:end], wildcard[start:end]),
        f"[{len(data) - end} more]" * (end < len(data)),
    )
    return " ".join(filter(None, parts))


def _words(command: Command) -> list[str]:
    match command:
        case stf.Packet(port, data):
            return ["packet", str(port), render_bytes(data)]
        case stf.Expect():
            return ["expect", _expected(command)]
        case stf.Allow(packets):
            return ["allow", ", ".join(map(_expected, packets)) or "none"]
        case stf.CheckDigest(None):
            return ["check_digest none"]
        case stf.CheckDigest(values):
            return ["check_digest", *("*" if v is None else hex(v) for v in values or ())]
        case stf.Add(table, keys, action, priority, label):
            entry = _entry(table, priority, keys)
            return ["add", *entry, _action(action), label and f"= {_name(label)}"]
        case stf.SetDefault(table, action):
            return ["setdefault", _name(table), _action(action)]
        case stf.Remove(table, keys, priority):
            return ["remove", *_entry(table, priority, keys)]
        case stf.RemoveAll():
            return ["remove all"]
        case stf.CheckCounter(name, index, unit, comparison, value):
            condition = f"{unit.value} {comparison.value} {value}" if unit else ""
            return ["check_counter", _cell(name, index), condition]
        case stf.CheckRegister(name, index, part, comparison, value):
            return ["check_register", _cell(name, index), part, comparison.value, hex(value)]
        case stf.Selector(profile, group, operation, members):
            return ["selector", _name(profile), str(group), operation, _operand(members)]
        case stf.ShellText(text):
            return [text]
    operands = (getattr(command, f.name) for f in fields(command) if not f.kw_only)
    return [_KEYWORDS[type(command)], *map(_operand, operands)]


def _expected(packet: stf.Expect) -> str:
    bits = (packet.port | packet.port_wildcard).bit_length() if packet.port_wildcard else 0
    port = _match(stf.Number(packet.port, bits, packet.port_wildcard))
    words = port, render_bytes(packet.data, packet.wildcard), "$" * packet.exact
    return " ".join(filter(None, words))


def _operand(operand: object) -> str:
    match operand:
        case str():
            return _name(operand)
        case tuple():
            return " ".join(map(_operand, operand))
        case stf.Rate(rate, burst):
            return f"{Decimal(repr(rate)):f}:{burst}"
    return str(operand)


def _name(name: str) -> str:
    return name if _BARE_NAME.fullmatch(name) else f'"{name}"'


def _cell(name: str, index: int | str) -> str:
    return f"{_name(name)}({_name(f'${index}') if isinstance(index, str) else index})"


def _entry(table: str, priority: int | None, keys: tuple[stf.Key, ...]) -> list[str]:
    matches = (f"{_name(key.name)}:{_match(key.match)}" for key in keys)
    return [_name(table), "" if priority is None else str(priority), *matches]


def _action(call: stf.ActionCall) -> str:
    arguments = ", ".join(f"{_name(a.name)}:{a.value:#x}" for a in call.arguments)
    return f"{_name(call.name)}({arguments})"


def _match(match: stf.Match) -> str:
    match match:
        case stf.Number(value, 0):
            return str(value)
        case stf.Number(value, bits, wildcard):
            digits = _hex_digits(value, wildcard, bits)
            return f"0x{digits}" if digits else f"0b{_binary_digits(value, wildcard, bits)}"
        case stf.Prefix(value, length):
            return f"{value:#x}/{length}"
        case stf.Masked(value, mask):
            return f"{value:#x}&&&{mask:#x}"
        case stf.Range(low, high):
            return f"{low:#x}->{high:#x}"
    raise AssertionError(match)


def _byte(value: int, wildcard: int) -> str:
    return _hex_digits(value, wildcard, 8) or f" .{_binary_digits(value, wildcard, 8)} "


def _hex_digits(value: int, wildcard: int, bits: int) -> str:
    """Empty if the width or a wildcard splits a digit."""
    free = f"{wildcard:0{bits // 4}X}"
    if bits % 4 or set(free) - {"0", "F"}:
        return ""
    return _starred(f"{value:0{bits // 4}X}", free)


def _binary_digits(value: int, wildcard: int, bits: int) -> str:
    return _starred(f"{value:0{bits}b}", f"{wildcard:0{bits}b}")


def _starred(digits: str, free: str) -> str:
    return "".join(d if f == "0" else "*" for d, f in zip(digits, free, strict=True))
