"""Packet captures in and out. A capture has no ports, so the caller names one."""

import gzip
import io
import logging
import struct
import zlib
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from p4stf.commands import Clock, Command, Expect, Packet, Script, StfError
from p4stf.parser import MAX_FILE_BYTES, MAX_PACKET_BYTES, parse, read_file

_SUFFIXES = (".pcap", ".pcapng", ".cap")
_PCAP = tuple(map(bytes.fromhex, ("a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1")))
_PCAPNG = b"\n\r\r\n"
_GZIP = b"\x1f\x8b"
_PACKET_BLOCKS = (2, 3, 6)
_ETHERNET = 1
_FAMILIES = [bytes([family]) for family in (2, 24, 28, 30)]
_LINK_TYPES = {
    0: "BSD loopback",
    101: "raw IP",
    105: "802.11",
    113: "Linux cooked, as from `tcpdump -i any`",
    127: "802.11 radiotap",
    276: "Linux cooked, as from `tcpdump -i any`",
}
_LONGEST_FRAME = 65535
"""Where Scapy's reader stops."""
_SECOND = 10**9


def names_capture(path: str | PathLike[str]) -> bool:
    return str(path).lower().removesuffix(".gz").endswith(_SUFFIXES)


def read_packets(path: str | PathLike[str], port: int | None = None) -> Script:
    """An STF file, or a capture whose packets enter at `port`."""
    content = read_file(path)
    if content.startswith((*_PCAP, _PCAPNG, _GZIP)) or names_capture(path):
        return _parse_capture(content, str(path), port or 0)
    if port is not None:
        raise StfError("--port is for a capture; here each packet names its own", str(path))
    return parse(content, str(path))


def read_pcap(path: str | PathLike[str], port: int = 0) -> Script:
    """A script that sends each packet of a pcap or pcapng file into `port`, at its time."""
    return _parse_capture(read_file(path), str(path), port)


def write_pcap(path: str | PathLike[str], packets: Iterable[bytes]) -> None:
    """Write Ethernet frames one second apart from time 0, so that equal runs give equal files."""
    frames = [(second * _SECOND, data) for second, data in enumerate(packets)]
    Path(path).write_bytes(_capture(frames, str(path)))


def capture_of_outputs(script: Script, filename: str) -> bytes:
    """What a script expects, each frame at the time of its cause, or else a second apart."""
    frames: list[tuple[int, bytes]] = []
    clock = None
    for command in script.commands:
        if isinstance(command, Clock):
            clock = command.nanoseconds
        elif isinstance(command, Expect):
            frames.append((len(frames) * _SECOND if clock is None else clock, command.data))
    return _capture(frames, filename)


def _capture(frames: list[tuple[int, bytes]], filename: str) -> bytes:
    is_fine = any(time % 1000 for time, _ in frames)
    magic, unit = (0xA1B23C4D, 1) if is_fine else (0xA1B2C3D4, 1000)
    parts = [struct.pack("<IHHiIII", magic, 2, 4, 0, 0, MAX_PACKET_BYTES, _ETHERNET)]
    for time, data in frames:
        seconds, rest = divmod(time, _SECOND)
        if seconds >> 32:
            raise StfError(f"a capture cannot hold the time {time}", filename)
        parts += struct.pack("<IIII", seconds, rest // unit, len(data), len(data)), data
    content = b"".join(parts)
    return gzip.compress(content, mtime=0) if filename.lower().endswith(".gz") else content


def _parse_capture(content: bytes, filename: str, port: int) -> Script:
    commands: list[Command] = []
    clock = None
    try:
        for time, data in _frames(_unzipped(content)):
            if time not in (clock, None):
                commands.append(Clock(clock := time))
            commands.append(Packet(port, data))
    except StfError as error:
        raise error.at(filename, 0) from None
    return Script(tuple(commands), filename)


def _unzipped(content: bytes) -> bytes:
    """Scapy would do this too, but takes a damaged archive for a short one."""
    if not content.startswith(_GZIP):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_FILE_BYTES + 1)
    except (EOFError, OSError, zlib.error) as error:
        raise StfError(f"is cut short or damaged: {error}") from None
    if len(content) > MAX_FILE_BYTES:
        raise StfError(f"unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return content


def _frames(content: bytes) -> Iterator[tuple[Any, bytes]]:
    """Each with its time in nanoseconds, or None if it has none."""
    from scapy.error import Scapy_Exception
    from scapy.utils import RawPcapReader

    logging.getLogger("scapy.runtime").setLevel(logging.ERROR)
    try:
        reader: Any = RawPcapReader(io.BytesIO(content))  # type: ignore[arg-type]
        records = list(reader)
    except (Scapy_Exception, EOFError, struct.error) as error:
        raise StfError(f"is not a pcap or pcapng capture: {error}") from None
    is_next_generation = content.startswith(_PCAPNG)
    for number, (data, record) in enumerate(records, 1):
        if is_next_generation:
            link = record.linktype
            ticks = None if record.tshigh is None else (record.tshigh << 32) + record.tslow
            time = ticks and ticks * _SECOND // record.tsresol
        else:
            link = reader.linktype & 0xFFFF
            time = record.sec * _SECOND + record.usec * (1 if reader.nano else 1000)
        _check_frame(number, data, record.wirelen, link)
        yield time, data
    if is_next_generation:
        is_whole = _packet_blocks(content) == len(records)
    else:
        is_whole = len(content) == 24 + sum(16 + record.caplen for _, record in records)
    if not is_whole:
        raise StfError(f"is cut short or damaged; {len(records)} of its packets can be read")


def _check_frame(number: int, data: bytes, length: int, link: int) -> None:
    # bmv2 gives its Ethernet frames the type 0. A real loopback frame is a family, and then IP.
    is_loopback = data[:4].strip(b"\0") in _FAMILIES and data[4:5].hex()[:1] in ("4", "6")
    if link != _ETHERNET and (link or is_loopback):
        name = f" ({_LINK_TYPES[link]})" if link in _LINK_TYPES else ""
        raise StfError(
            f"packet {number} has link type {link}{name}, not Ethernet; "
            "capture on one Ethernet interface"
        )
    if length > _LONGEST_FRAME:
        raise StfError(f"packet {number} has {length} bytes, past the limit of {_LONGEST_FRAME}")
    if len(data) < length:
        raise StfError(
            f"packet {number} holds {len(data)} of its {length} bytes; the file is cut short, or "
            "was not captured whole (tcpdump -s 0)"
        )


def _packet_blocks(content: bytes) -> int | None:
    """How many a pcapng file has, if its blocks end where it does."""
    place = count = 0
    order = "<"
    while place + 12 <= len(content):
        if content.startswith(_PCAPNG, place):
            order = ">" if content[place + 8] == 0x1A else "<"
        kind, length = struct.unpack_from(f"{order}II", content, place)
        count += kind in _PACKET_BLOCKS
        place += max(12, length + -length % 4)
    return count if place == len(content) else None
