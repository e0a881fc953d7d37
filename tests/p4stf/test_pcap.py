import gzip
import struct

import pytest
from scapy.layers.l2 import Ether
from scapy.utils import wrpcap, wrpcapng

import p4stf
from p4stf import Clock, Packet, StfError, read_pcap, write_pcap
from p4stf.pcap import capture_of_outputs, read_packets

PACKETS = [b"\x01", bytes(range(256)) * 200]
FRAMES = [bytes(range(20)), bytes(range(1, 31))]


def saved(path, form):
    frames = [Ether(frame) for frame in FRAMES]
    frames[0].time, frames[1].time = 7, 10.5
    (wrpcapng if "ng" in form else wrpcap)(str(path), frames)
    if "gz" in form:
        path.write_bytes(gzip.compress(path.read_bytes()))
    return path


def test_what_is_written_is_read_back(tmp_path):
    write_pcap(tmp_path / "a", PACKETS)
    assert read_packets(tmp_path / "a", port=3).packets == tuple(Packet(3, p) for p in PACKETS)


@pytest.mark.parametrize("form", ["pcap", "pcapng", "pcap.gz", "pcapng.gz"])
def test_the_times_of_a_capture_set_the_clock(tmp_path, form):
    assert read_packets(saved(tmp_path / "a", form)).commands == (
        Clock(7_000_000_000),
        Packet(0, FRAMES[0]),
        Clock(10_500_000_000),
        Packet(0, FRAMES[1]),
    )


@pytest.mark.parametrize("form", ["pcap", "pcapng", "pcap.gz"])
def test_a_capture_is_refused_wherever_it_is_cut_inside_a_record(tmp_path, form):
    path = saved(tmp_path / "a", form)
    whole, read = path.read_bytes(), []
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        try:
            read.append(len(read_pcap(path).packets))
        except StfError as error:
            assert str(path) in str(error)
    # Only a cut between two records leaves a capture.
    assert read == {"pcap": [0, 1], "pcapng": [0, 0, 1], "pcap.gz": []}[form]


def test_a_packet_that_scapy_skips_is_not_lost(tmp_path):
    content = bytearray(saved(tmp_path / "a", "pcapng").read_bytes())
    struct.pack_into("<I", content, content.rindex(FRAMES[1]) - 20, 9)  # No such interface.
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(StfError, match="damaged; 1 of its packets"):
        read_pcap(tmp_path / "a")


def test_a_capture_of_another_link_type_is_refused(tmp_path):
    wrpcap(str(tmp_path / "a"), FRAMES, linktype=113)
    with pytest.raises(StfError, match=r"link type 113 \(Linux cooked"):
        read_pcap(tmp_path / "a")


@pytest.mark.parametrize("name", ["a.pcap", "a.pcap.gz"])
def test_a_written_capture_keeps_the_times(tmp_path, name):
    script = p4stf.parse("clock 5000000001\npacket 0 00\nexpect 1 01\nexpect 2 02")
    (tmp_path / name).write_bytes(capture_of_outputs(script, name))
    assert read_pcap(tmp_path / name).commands == (
        Clock(5_000_000_001),
        Packet(0, b"\1"),
        Packet(0, b"\2"),
    )


@pytest.mark.parametrize("content", [b"", b"packet 0 00\n", b"\xd4\xc3\xb2\xa1\0"])
def test_what_is_no_capture_is_refused(tmp_path, content):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(StfError, match="is not a pcap"):
        read_pcap(tmp_path / "a")
