"""IPv4, IPv6 and MAC addresses as numbers."""

import re
from ipaddress import IPv6Address

from p4stf.commands import Number

_IPV4 = re.compile(r"\d{1,3}(\.\d{1,3}){3}", re.ASCII)
_MAC = re.compile(r"[0-9a-fA-F]{1,2}(:[0-9a-fA-F]{1,2}){5}")


def address(text: str) -> Number | None:
    """Its `bits` are 32, 48 or 128. None if the text is no address."""
    if _IPV4.fullmatch(text):
        octets = [int(part) for part in text.split(".")]
        return Number(int.from_bytes(bytes(octets)), 32) if max(octets) < 256 else None
    if _MAC.fullmatch(text):
        return Number(int.from_bytes(bytes(int(part, 16) for part in text.split(":"))), 48)
    try:
        return Number(int(IPv6Address(text)), 128) if ":" in text and "%" not in text else None
    except ValueError:
        return None
