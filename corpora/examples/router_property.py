from pathlib import Path

from hypothesis import given
from scapy.utils import checksum

import p4conform

PROGRAM = Path(__file__).with_name("router.p4")
router = p4conform.Switch(PROGRAM, PROGRAM.with_suffix(".stf"))


@given(p4conform.strategies.packets(router))
def test_the_router_lowers_the_ttl_and_mends_the_checksum(packet):
    for sent in router.send(packet):
        assert sent["ipv4.ttl"] == router.parse(packet)["ipv4.ttl"] - 1
        assert checksum(sent.data[14:34]) == 0
