"""The packet that a handler sees, and the probe header in which a checked program reports."""

from collections.abc import Mapping
from dataclasses import dataclass

from p4conform import bitfields
from p4conform.nap.tree import WORD, Home, Program, Variable

IPV4, TCP, UDP, DATA_PORT = 0x0800, 6, 17, 8888

HEADERS = {
    "ethernet": {"dst": 48, "src": 48, "type": 16},
    "ip": {
        "version": 4, "ihl": 4, "tos": 8, "len": 16, "id": 16, "flags": 3, "frag": 13,
        "ttl": 8, "protocol": 8, "checksum": 16, "src": 32, "dst": 32,
    },
    "tcp": {
        "sport": 16, "dport": 16, "seq": 32, "ack": 32, "offset": 4, "reserved": 4, "flags": 8,
        "window": 16, "checksum": 16, "urgent": 16,
    },
    "udp": {"sport": 16, "dport": 16, "len": 16, "checksum": 16},
    "data": {"type": 8, "key": 32, "val": 32},
}  # fmt: skip
VERDICTS = {"egress_port": 9, "drop_ctl": 3, "monitor": 8}
"""What a handler decides."""
WIDTHS = {
    "ingress_port": 9,
    **VERDICTS,
    **{f"{header}.{name}": w for header, fields in HEADERS.items() for name, w in fields.items()},
}
FIELDS = {name: Variable(Home.PACKET, name, width) for name, width in WIDTHS.items()}
WRITABLE = (*VERDICTS, "ethernet.dst", "ethernet.src", "data.type", "data.key", "data.val")

_GROUPS = (
    "hdr", "ctrl_md", "ig_intr_md", "ig_intr_dprsr_md", "ig_dprsr_md", "ig_intr_tm_md", "ig_tm_md",
)  # fmt: skip
_ALIASES = {
    "eth": "ethernet", "ipv4": "ip", "ether_type": "type", "total_len": "len", "length": "len",
    "src_addr": "src", "dst_addr": "dst", "src_port": "sport", "dst_port": "dport",
    "seq_no": "seq", "ack_no": "ack", "ucast_egress_port": "egress_port",
}  # fmt: skip


def field_name(path: list[str]) -> str:
    """The thesis writes both `p.ip.src` and `p.hdr.ip.src`."""
    return ".".join(_ALIASES.get(part, part) for part in path[path[0] in _GROUPS :])


def probe_fields(program: Program) -> dict[str, int]:
    """The time at which a frame arrives, and what the program says of it as it leaves."""
    fields = {"time": 48, "egress_port": 16, "drop_ctl": 8, "monitor": 8}
    for each in program.dictionaries:
        fields |= {f"found_{each.name}": 8, f"value_{each.name}": WORD}
    return fields


def packed(widths: Mapping[str, int], values: Mapping[str, int]) -> bytes:
    return bitfields.packed((width, values.get(name, 0)) for name, width in widths.items())


def unpacked(widths: Mapping[str, int], data: bytes) -> dict[str, int]:
    number, values = int.from_bytes(data), {}
    for name, width in reversed(list(widths.items())):
        number, values[name] = divmod(number, 1 << width)
    return values


@dataclass(frozen=True, slots=True)
class Arrival:
    time: int
    """In nanoseconds."""
    fields: Mapping[str, int]
    """`ingress_port`, and fields of any headers. Only those that the parser reaches count."""

    def layout(self) -> dict[str, int]:
        """The fields that the frame has."""
        field = self.fields.get
        headers = ["ethernet"]
        if field("ethernet.type") == IPV4:
            headers.append("ip")
            protocol = field("ip.protocol") if field("ip.ihl") == 5 and not field("ip.frag") else 0
            if protocol == TCP:
                headers.append("tcp")
            elif protocol == UDP:
                has_data = DATA_PORT in (field("udp.sport"), field("udp.dport"))
                headers += ["udp", "data"] if has_data else ["udp"]
        return {f"{h}.{name}": width for h in headers for name, width in HEADERS[h].items()}

    def values(self) -> dict[Variable, int]:
        """What the handler starts with."""
        port = self.fields["ingress_port"]
        given = {name: self.fields.get(name, 0) for name in self.layout()}
        given |= {"ingress_port": port, "egress_port": port ^ 1}
        return {field: given.get(name, 0) for name, field in FIELDS.items()}
