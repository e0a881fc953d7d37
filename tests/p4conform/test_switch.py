import runpy
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st
from scapy.layers.inet import IP, UDP
from scapy.layers.l2 import Ether

import p4conform
from p4conform import Switch, strategies
from p4conform.shipped import corpora_folder

EXAMPLES = corpora_folder() / "examples"
DATA = Path(__file__).parents[1] / "data/entries"
PATIENT = settings(deadline=None, database=None, suppress_health_check=list(HealthCheck))
CLAIM = "out.ipv4.ttl == in.ipv4.ttl - 1 && csum16(out.ipv4) == 0"
SKETCH = DATA / "sketch.p4"


@pytest.fixture(scope="module")
def router():
    return Switch(EXAMPLES / "router.p4", EXAMPLES / "router.stf")


@pytest.mark.parametrize("target", ["reference", "tofino", "bmv2"])
def test_a_switch_keeps_its_state_and_shows_it(target, request):
    if target == "bmv2":
        request.getfixturevalue("bmv2")
    with Switch(SKETCH, target=target) as switch:
        counts = [switch.send(bytes([2, 0]), 3)[0]["data.count"] for _ in range(2)]
        assert counts == [1, 2]
        assert switch.register("counts")[:] == [0, 0, 2, 0]
        assert switch.counter("seen")[0].packets == 2
        switch.reset()
        assert switch.send(b"\2\0") == [p4conform.Frame(1, b"\2\1")]


def test_digests_and_later_entries():
    switch = Switch(SKETCH)
    switch.configure("register_write counts 1 2")
    switch.send(b"\1\0")
    assert [digest.fields["key"] for digest in switch.digests] == [1]
    switch.reset()
    assert switch.digests == [] and not any(switch.register("counts"))
    with pytest.raises(KeyError, match="did you mean"):
        switch.register("count")


def test_bmv2_shows_its_digests(bmv2):
    with Switch(SKETCH, target="bmv2") as switch:
        switch.configure("register_write counts 1 2")
        switch.send(b"\1\0")
        assert [digest.fields for digest in switch.digests] == [{"key": 1}]


def test_scapy_packets_go_in_and_come_out(router):
    addresses = {"src": "02:00:00:00:00:01", "dst": "02:00:00:00:00:02"}
    (sent,) = router.send(Ether(**addresses) / IP(src="1.1.1.1", dst="10.1.0.1", ttl=9) / UDP())
    assert (sent.port, sent["ttl"], sent.scapy()[IP].ttl) == (2, 8, 8)
    assert "ipv4" in sent and "ipv6" not in sent


def test_skipped_lines_of_the_entries_are_warned_of():
    with pytest.warns(UserWarning, match="skipped"):
        Switch(DATA / "gateway.p4", DATA / "gateway.txt")


def test_a_good_share_of_drawn_packets_is_forwarded(router):
    forwarded = []

    @seed(0)
    @PATIENT
    @given(strategies.packets(router))
    def draw(packet):
        forwarded.append(bool(router.send(packet)))

    draw()
    assert len(forwarded) / 5 < sum(forwarded) < len(forwarded)


@seed(0)
@settings(PATIENT, max_examples=25)
@given(data=st.data())
def test_drawn_packets_meet_their_condition(router, data):
    packet = data.draw(strategies.packets(router, "hdr.ipv4.isValid() && hdr.ipv4.ttl == 7"))
    assert router.parse(packet)["ipv4.ttl"] == 7


def test_a_condition_that_no_packet_meets_is_refused(router):
    with pytest.raises(ValueError, match="no packet"):
        strategies.packets(router, "hdr.ipv4.ttl == 1 && hdr.ipv4.ttl == 2")


def example_in(folder):
    names = runpy.run_path(str(folder / "router_property.py"))
    test = names["test_the_router_lowers_the_ttl_and_mends_the_checksum"]
    return names["router"], seed(0)(PATIENT(test))


def test_the_shipped_property_holds_and_is_proved():
    switch, test = example_in(EXAMPLES)
    test()
    assert p4conform.verify(switch, CLAIM).status == "proved"


def test_it_fails_with_a_shrunk_packet_on_a_copy_that_forgets_one_identification(tmp_path):
    copy = shutil.copytree(EXAMPLES, tmp_path / "copy")
    lowering = "hdr.ipv4.ttl = hdr.ipv4.ttl - 1;"
    forgetful = f"if (hdr.ipv4.identification != 0x1f3a) {{ {lowering} }}"
    (copy / "router.p4").write_text((copy / "router.p4").read_text().replace(lowering, forgetful))
    switch, test = example_in(copy)
    with pytest.raises(AssertionError) as caught:
        test()
    fields = switch.parse(caught.traceback[-1].locals["packet"])
    assert (fields["identification"], fields["ipv4.source"], fields["diffserv"]) == (0x1F3A, 0, 0)
    proof = p4conform.verify(switch, CLAIM)
    assert proof.status == "refuted"
    assert switch.parse(proof.counterexample.packets[-1])["identification"] == 0x1F3A


def test_a_proof_is_about_the_entries_that_a_switch_has_now():
    switch = Switch(DATA / "gateway.p4")
    claim, routed = "out.port != 9", "h.data.op == 0"
    assert p4conform.verify(switch, claim, assume=routed).status == "proved"
    switch.configure("add route h.data.ip:0x0a000000/8 forward(mac:1, port:9)")
    assert p4conform.verify(switch, claim, assume=routed).status == "refuted"
