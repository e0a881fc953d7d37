"""STF text to a `Script`."""

import difflib
import re
from codecs import BOM_UTF8
from collections.abc import Callable, Iterator
from math import inf
from os import PathLike
from pathlib import Path
from typing import TypeVar

from charset_normalizer import from_bytes

from p4stf import commands as stf
from p4stf.addresses import address
from p4stf.commands import Command, Script, StfError

MAX_FILE_BYTES = 256 << 20
MAX_PACKET_BYTES = 1 << 20
MAX_NUMBER_DIGITS = 4096
MAX_NUMBER_BITS = 12288
ASIDE = "#p4conform:"
"""What follows is a command here, and a comment to p4c's runner."""
STRICT = f"{ASIDE} strict"

_T = TypeVar("_T")
_CODE_PAGES = ["cp1252", "latin_1"]
_NARROW = ["utf_8", *_CODE_PAGES]
_WIDE = [*_NARROW, "utf_16", "utf_16_le", "utf_16_be", "utf_32"]

_LINE_END = re.compile(r"\r\n?|\n")
_STATEMENT = re.compile(r'(?:[^"#;]+|"[^"]*"|")*')
_NAME = re.compile(r'\s*(?:"([^"]+)"|(\.?[A-Za-z_$](?:[\w$.]|\[\d+(?::\d+)?\])*))', re.ASCII)
_NUMBER = re.compile(r"\s*(-?)(0[xX][0-9a-fA-F*]+|0[bB][01*]+|0[oO][0-7*]+|[0-9]+)(?![\w*])")
_ADDRESS = re.compile(
    r"\s*(\d+(?:\.\d+){3}|[0-9a-fA-F]*(?::[0-9a-fA-F]*){2,7}(?:(?:\.\d+){3})?)(?![\w:])"
)
_RATE = re.compile(r"\s*([0-9]{1,30}(?:\.[0-9]+)?)\s*:")
_COMPARISON = re.compile(r"\s*(==|!=|<=|>=|<|>|=)")
_DATA = re.compile(r"\.([01*]{8})|([0-9a-fA-F*]+)|(\S)")
_OTHER_FORMATS = re.compile(
    r"(?P<cli>table_|act_prof_)|(?P<json>\{)|(?P<p4runtime>updates|device_id)"
)
_BITS_PER_DIGIT = {"x": 4, "o": 3, "b": 1}
_held: dict[int, bytes] = {}


def parse_file(path: str | PathLike[str]) -> Script:
    """Parse a file in any of the encodings that editors save."""
    return parse(read_file(path), str(path))


def hold_pipe(path: str | PathLike[str]) -> None:
    """Read a pipe now, for every later `read_file` of this process and of those that it forks."""
    if Path(path).is_fifo():
        _held[Path(path).stat().st_ino] = read_file(path)


def read_file(path: str | PathLike[str]) -> bytes:
    """All of a script or a capture, in one reading, since a pipe allows no second."""
    try:
        if Path(path).is_fifo() and (inode := Path(path).stat().st_ino) in _held:
            return _held[inode]
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise StfError(f"cannot be read: {error.strerror}", str(path)) from error
    if len(content) > MAX_FILE_BYTES:
        raise StfError(f"is larger than the limit of {MAX_FILE_BYTES >> 20} MiB", str(path))
    return content


def read_lines(path: str | PathLike[str]) -> list[str]:
    return _LINE_END.split(decode(read_file(path)))


def decode(data: bytes) -> str:
    """Outside comments and strings a script is ASCII, so two code pages stand for all."""
    among = _WIDE if b"\0" in data else _NARROW
    readings = from_bytes(
        data.removeprefix(BOM_UTF8), threshold=inf, cp_isolation=among, preemptive_behaviour=False
    )
    return str(min(readings, key=lambda reading: reading.encoding in _CODE_PAGES))


def parse(text: str | bytes, filename: str = "") -> Script:
    """Raises `StfError`, with the line, at the first thing that is not STF."""
    text = decode(text) if isinstance(text, bytes) else text.removeprefix("\ufeff")
    commands: list[Command] = []
    lines = _LINE_END.split(text)
    for number, line in enumerate(lines, 1):
        if line.rstrip() == STRICT:
            continue
        try:
            commands.extend(_command(statement, number) for statement in _statements(line))
        except StfError as error:
            raise error.at(filename, number) from None
    return Script(tuple(commands), filename, STRICT in map(str.rstrip, lines))


def _statements(line: str) -> Iterator[str]:
    line = line.removeprefix(ASIDE)
    if line.lstrip().startswith("$("):
        yield line.strip()
        return
    start = 0
    while found := _STATEMENT.match(line, start):
        if statement := found[0].strip():
            yield statement
        if not line.startswith(";", found.end()):
            return
        start = found.end() + 1


def _command(statement: str, line: int) -> Command:
    if statement.startswith("$("):
        return stf.ShellText(statement, line=line)
    written = statement.split(maxsplit=1)[0]
    keyword = written.lower()
    if keyword not in _FORMS:
        near = difflib.get_close_matches(keyword[:40], _FORMS, n=1)
        hint = f"did you mean `{near[0]}`?" if near else "a comment starts with `#`"
        if other := _OTHER_FORMATS.match(keyword):
            hint = f"give a control plane with --entries and --entries-format {other.lastgroup}"
        raise StfError(f"{_shown(written)} is not an STF command; {hint}")
    usage, build = _FORMS[keyword]
    words = _Words(statement[len(written) :], f"{keyword} {usage}".strip(), line)
    command = build(words)
    if not words.at_end():
        raise words.expected("the end of the line")
    return command


def _shown(text: str) -> str:
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:30])
    return f"`{printable}{'...' if len(text) > 30 else ''}`"


class _Words:
    """What follows the keyword of one command, read from left to right."""

    def __init__(self, text: str, usage: str, line: int) -> None:
        self._text = text
        self._at = 0
        self._usage = usage
        self.line = line

    def at_end(self) -> bool:
        return self._at == len(self._text)

    def rest(self, before: str = "") -> str:
        text = self._text[self._at :]
        text = text.partition(before)[0] if before else text
        self._at += len(text)
        return text

    def expected(self, what: str) -> StfError:
        words = self.rest().split(maxsplit=1)
        found = _shown(words[0]) if words else "the end of the line"
        return StfError(f"expected {what}, found {found}; write `{self._usage}`")

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def skip(self, symbol: str) -> bool:
        return self.take(re.compile(r"\s*" + re.escape(symbol))) is not None

    def need(self, symbol: str) -> None:
        if not self.skip(symbol):
            raise self.expected(f"`{symbol}`")

    def word(self, *choices: str) -> str:
        found = self.take(re.compile(rf"\s*({'|'.join(choices)})(?![\w.$])", re.I | re.A))
        return found[1].lower() if found else ""

    def name(self, what: str = "a name") -> str:
        if found := self.take(_NAME):
            return found[1] or found[2]
        raise self.expected(what)

    def at_number(self) -> bool:
        return _NUMBER.match(self._text, self._at) is not None

    def at_key(self) -> bool:
        start = self._at
        found = self.take(_NAME) is not None and self.skip(":")
        self._at = start
        return found

    def digits(self, what: str) -> stf.Number:
        if found := self.take(_ADDRESS):
            if (number := address(found[1])) is None:
                raise StfError(f"{_shown(found[1])} is not an IPv4, IPv6 or MAC address")
            return number
        found = self.take(_NUMBER)
        if not found:
            raise self.expected(what)
        sign, text = found[1], found[2].lower()
        if len(text) > MAX_NUMBER_DIGITS:
            raise StfError(f"a number has more than the limit of {MAX_NUMBER_DIGITS} digits")
        step = _BITS_PER_DIGIT.get(text[1:2])
        if step is None:
            return stf.Number(int(sign + text))
        value, wildcard = _pattern(text[2:], step)
        if value.bit_length() > MAX_NUMBER_BITS:
            raise StfError(f"a number has more than the limit of {MAX_NUMBER_BITS} bits")
        if sign and wildcard:
            raise StfError(f"{_shown(sign + text)} has both a sign and a `*`")
        return stf.Number(-value) if sign else stf.Number(value, step * len(text[2:]), wildcard)

    def integer(self, what: str = "a number") -> int:
        number = self.digits(what)
        if number.wildcard:
            raise StfError(f"only a key may hold `*`, not {what}")
        return number.value

    def natural(self, what: str = "a number") -> int:
        if (value := self.integer(what)) < 0:
            raise StfError(f"{what} cannot be negative")
        return value

    def many(self, read_one: Callable[[], _T]) -> tuple[_T, ...]:
        items = []
        while not self.at_end():
            items.append(read_one())
        return tuple(items)


def _pattern(digits: str, step: int) -> tuple[int, int]:
    """The value of some digits with `*` read as 0, and the bits that `*` covers."""
    base = 1 << step
    value = int(digits.replace("*", "0"), base)
    return value, value ^ int(digits.replace("*", f"{base - 1:x}"), base)


def _data(text: str) -> tuple[bytes, bytes]:
    """Bytes and their wildcard bits. `.0101**01` is one byte, bit by bit."""
    runs = []
    for bits, digits, other in _DATA.findall(text):
        if other:
            raise StfError(f"{_shown(other)} is not a hex digit; write bytes such as `00 0a FF`")
        if bits:
            value, wildcard = _pattern(bits, 1)
            runs.append((f"{value:02x}", f"{value | wildcard:02x}"))
        else:
            runs.append((digits.replace("*", "0"), digits.replace("*", "f")))
    low, high = "".join(run[0] for run in runs), "".join(run[1] for run in runs)
    if len(low) % 2:
        raise StfError(f"an odd number of hex digits ({len(low)}); each byte takes two")
    if len(low) > 2 * MAX_PACKET_BYTES:
        raise StfError(f"a packet is longer than the limit of {MAX_PACKET_BYTES} bytes")
    data = bytes.fromhex(low)
    return data, b"" if low == high else (int(low, 16) ^ int(high, 16)).to_bytes(len(data))


def _packet(words: _Words) -> Command:
    port = words.natural("a port")
    if words.at_end():
        raise words.expected("the bytes of the packet")
    data, wildcard = _data(words.rest())
    if wildcard:
        raise StfError("only `expect` may hold `*`; give every digit of a packet")
    return stf.Packet(port, data, line=words.line)


def _expect(words: _Words) -> Command:
    return _expected(stf.Number(words.natural("a port")), words.rest(), words.line)


def _expected(port: stf.Number, text: str, line: int) -> stf.Expect:
    data, wildcard = _data(text.removesuffix("$"))
    return stf.Expect(port.value, data, wildcard, text.endswith("$"), port.wildcard, line=line)


def _allow(words: _Words) -> Command:
    if words.word("none"):
        return stf.Allow(line=words.line)
    packets: list[stf.Expect] = []
    while not packets or words.skip(","):
        if (port := words.digits("a port")).value < 0:
            raise StfError("a port cannot be negative")
        packets.append(_expected(port, words.rest(before=",").rstrip(), words.line))
    return stf.Allow(tuple(packets), line=words.line)


def _check_digest(words: _Words) -> Command:
    def value() -> int | None:
        return None if words.skip("*") else words.natural("a value")

    return stf.CheckDigest(None if words.word("none") else words.many(value), line=words.line)


def _keys(words: _Words) -> tuple[stf.Key, ...]:
    keys = []
    while words.at_key():
        name = words.name()
        words.need(":")
        keys.append(stf.Key(name, _match(words)))
        words.skip(",")
    return tuple(keys)


def _match(words: _Words) -> stf.Match:
    number = words.digits("the value of the key")
    if words.skip("/"):
        return stf.Prefix(number.value, words.natural("a prefix length"))
    if words.skip("&&&"):
        return stf.Masked(number.value, words.integer("a mask") & ~number.wildcard)
    if not number.wildcard and (words.skip("->") or words.skip("..")):
        return stf.Range(number.value, words.integer("the end of the range"))
    return number


def _action(words: _Words) -> stf.ActionCall:
    name = words.name("an action")
    arguments = []
    if words.skip("("):
        while not words.skip(")"):
            parameter = words.name("a parameter or `)`")
            words.need(":")
            arguments.append(stf.Argument(parameter, words.integer("an argument")))
            words.skip(",")
    return stf.ActionCall(name, tuple(arguments))


def _priority(words: _Words) -> int | None:
    return words.natural("a priority") if words.at_number() else None


def _add(words: _Words) -> Command:
    table, priority = words.name("a table"), _priority(words)
    keys, action = _keys(words), _action(words)
    label = words.name("a label").removeprefix("$") if words.skip("=") else ""
    return stf.Add(table, keys, action, priority, label, line=words.line)


def _remove(words: _Words) -> Command:
    if words.word("all"):
        return stf.RemoveAll(line=words.line)
    table, priority = words.name("`all` or a table"), _priority(words)
    return stf.Remove(table, _keys(words), priority, line=words.line)


def _cell(words: _Words) -> tuple[str, int | str]:
    name = words.name()
    words.need("(")
    index = words.natural("an index") if words.at_number() else words.name("an index or a label")
    words.need(")")
    return name, index.removeprefix("$") if isinstance(index, str) else index


def _condition(words: _Words) -> tuple[stf.Comparison, int]:
    found = words.take(_COMPARISON)
    if not found:
        raise words.expected("a comparison such as `==`")
    return stf.Comparison("==" if found[1] == "=" else found[1]), words.integer()


def _check_counter(words: _Words) -> Command:
    name, index = _cell(words)
    if words.at_end():
        return stf.CheckCounter(name, index, line=words.line)
    unit = words.word("packets", "bytes")
    if not unit:
        raise words.expected("`packets` or `bytes`")
    return stf.CheckCounter(name, index, stf.Unit(unit), *_condition(words), line=words.line)


def _check_register(words: _Words) -> Command:
    name, index = _cell(words)
    part = words.word("lo", "hi")
    return stf.CheckRegister(name, index, part, *_condition(words), line=words.line)


def _rates(words: _Words) -> tuple[stf.Rate, ...]:
    def rate() -> stf.Rate:
        found = words.take(_RATE)
        if not found:
            raise words.expected("a rate and a burst size")
        return stf.Rate(float(found[1]), words.natural("a burst size"))

    return (rate(), *words.many(rate))


def _selector(words: _Words) -> Command:
    profile, group = words.name(), words.natural("a group")
    operation = words.word("add", "remove")
    if not operation:
        raise words.expected("`add` or `remove`")
    return stf.Selector(profile, group, operation, words.many(words.natural), line=words.line)


_OPERANDS: dict[str, Callable[[_Words], object]] = {
    "NAME": _Words.name,
    "VALUE": _Words.integer,
    "PORT...": lambda words: words.many(words.natural),
    "RATE:BURST...": _rates,
}


def _plain(kind: Callable[..., Command], usage: str) -> tuple[str, Callable[[_Words], Command]]:
    """A command whose operands simply follow one another, as its usage lists them."""
    readers = [_OPERANDS.get(operand, _Words.natural) for operand in usage.split()]
    return usage, lambda words: kind(*(read(words) for read in readers), line=words.line)


PLAIN_FORMS: dict[str, tuple[type[Command], str]] = {
    "no_packet": (stf.NoPacket, ""),
    "wait": (stf.Wait, ""),
    "clock": (stf.Clock, "NANOSECONDS"),
    "counter_read": (stf.CounterRead, "NAME INDEX"),
    "counter_write": (stf.CounterWrite, "NAME INDEX PACKETS BYTES"),
    "register_read": (stf.RegisterRead, "NAME INDEX"),
    "register_write": (stf.RegisterWrite, "NAME INDEX VALUE"),
    "register_reset": (stf.RegisterReset, "NAME"),
    "meter_get_rates": (stf.MeterGetRates, "NAME INDEX"),
    "meter_set_rates": (stf.MeterSetRates, "NAME INDEX RATE:BURST..."),
    "meter_array_set_rates": (stf.MeterArraySetRates, "NAME RATE:BURST..."),
    "mc_mgrp_create": (stf.McGroupCreate, "GROUP"),
    "mc_node_create": (stf.McNodeCreate, "RID PORT..."),
    "mc_node_update": (stf.McNodeUpdate, "NODE PORT..."),
    "mc_node_associate": (stf.McNodeAssociate, "GROUP NODE"),
    "mirroring_add": (stf.MirroringAdd, "SESSION PORT"),
    "mirroring_add_mc": (stf.MirroringAddMc, "SESSION GROUP"),
    "mirroring_delete": (stf.MirroringDelete, "SESSION"),
    "mirroring_get": (stf.MirroringGet, "SESSION"),
}

_FORMS: dict[str, tuple[str, Callable[[_Words], Command]]] = {
    "packet": ("PORT BYTES", _packet),
    "expect": ("PORT [BYTES] [$]", _expect),
    "allow": ("none | PORT [BYTES] [$], ...", _allow),
    "check_digest": ("none | VALUE...", _check_digest),
    "add": ("TABLE [PRIORITY] KEY:VALUE... ACTION(NAME:VALUE, ...) [= LABEL]", _add),
    "setdefault": (
        "TABLE ACTION(NAME:VALUE, ...)",
        lambda words: stf.SetDefault(words.name("a table"), _action(words), line=words.line),
    ),
    "remove": ("all | TABLE [PRIORITY] [KEY:VALUE...]", _remove),
    "check_counter": ("NAME(INDEX) packets|bytes == COUNT", _check_counter),
    "check_register": ("NAME(INDEX) [lo|hi] == VALUE", _check_register),
    "selector": ("PROFILE GROUP add|remove MEMBER...", _selector),
    **{keyword: _plain(*form) for keyword, form in PLAIN_FORMS.items()},
}
