"""Packet captures in and out. A capture has no ports, so the caller names one."""

import logging
import struct
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from p4stf.commands import Packet, Script, StfError
from p4stf.parser import MAX_PACKET_BYTES

_MAGICS = {bytes.fromhex(m) for m in ("a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1", "0a0d0d0a")}
_ETHERNET = 1


def is_pcap(path: str | PathLike[str]) -> bool:
    """Whether the file starts as a pcap or pcapng capture does."""
    try:
        with Path(path).open("rb") as file:
            return file.read(4) in _MAGICS
    except OSError:
        return False


def read_pcap(path: str | PathLike[str], port: int = 0) -> Script:
    """A script that sends each packet of a pcap or pcapng file into `port`."""
    from scapy.error import Scapy_Exception
    from scapy.utils import RawPcapReader

    logging.getLogger("scapy.runtime").setLevel(logging.ERROR)
    packets: list[Packet] = []
    try:
        with Path(path).open("rb") as file:
            reader = RawPcapReader(file)  # type: ignore[arg-type]
            while True:
                try:
                    data, record = reader._read_packet(size=MAX_PACKET_BYTES)
                except EOFError:
                    break
                if len(data) < record.wirelen:
                    raise StfError(
                        f"packet {len(packets) + 1} holds {len(data)} of its {record.wirelen} "
                        "bytes; capture whole packets (tcpdump -s 0)",
                        str(path),
                    )
                packets.append(Packet(port, data))
    except OSError as error:
        raise StfError(f"cannot be read: {error.strerror or error}", str(path)) from error
    except (Scapy_Exception, EOFError, struct.error) as error:
        raise StfError(f"is not a pcap or pcapng capture: {error}", str(path)) from error
    return Script(tuple(packets), str(path))


def write_pcap(path: str | PathLike[str], packets: Iterable[bytes]) -> None:
    """Write Ethernet frames one second apart from time 0, so that equal runs give equal files."""
    with Path(path).open("wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, MAX_PACKET_BYTES, _ETHERNET))
        for second, data in enumerate(packets):
            file.write(struct.pack("<IIII", second, 0, len(data), len(data)) + data)
