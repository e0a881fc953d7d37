import pytest

from p4stf import Packet, StfError, read_pcap, write_pcap
from p4stf.pcap import is_pcap

PACKETS = [b"\x01", bytes(range(256)) * 300]


def test_what_is_written_is_read_back(tmp_path):
    write_pcap(tmp_path / "a", PACKETS)
    assert is_pcap(tmp_path / "a")
    assert read_pcap(tmp_path / "a", port=3).commands == tuple(Packet(3, p) for p in PACKETS)


def test_pcapng(tmp_path):
    from scapy.layers.l2 import Ether
    from scapy.utils import wrpcapng

    frame = bytes(range(20))
    wrpcapng(str(tmp_path / "a"), [Ether(frame)])
    assert read_pcap(tmp_path / "a").commands == (Packet(0, frame),)


def test_a_capture_that_is_cut_short_is_refused(tmp_path):
    path = tmp_path / "a"
    write_pcap(path, PACKETS)
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(StfError, match="packet 2 holds 76799 of its 76800 bytes"):
        read_pcap(path)


@pytest.mark.parametrize("content", [b"", b"packet 0 00\n", b"\xd4\xc3\xb2\xa1\0"])
def test_what_is_no_capture_is_refused(tmp_path, content):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(StfError, match="is not a pcap"):
        read_pcap(tmp_path / "a")
