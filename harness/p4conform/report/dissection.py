"""A packet as Scapy reads it, where it is made of protocols that Scapy knows."""

import logging
from typing import Any

_ETHER_TYPES = {0x0800, 0x0806, 0x8100, 0x86DD, 0x88A8}


def dissect(data: bytes) -> list[tuple[str, str]]:
    """Each layer's name and fields. Empty unless the packet is a plausible Ethernet frame."""
    if len(data) < 18 or int.from_bytes(data[12:14]) not in _ETHER_TYPES:
        return []
    logging.getLogger("scapy").setLevel(logging.ERROR)
    import scapy.layers.inet
    import scapy.layers.inet6  # noqa: F401 - importing a layer teaches it to `Ether`
    from scapy.layers.l2 import Ether

    layers = []
    layer: Any = Ether(data)
    while layer:
        fields = (
            f"{field.name}={field.i2repr(layer, layer.fields[field.name])}"
            for field in layer.fields_desc
            if layer.fields.get(field.name) not in (None, [], b"")
        )
        layers.append((layer.name, " ".join(fields)))
        layer = layer.payload
    return layers
