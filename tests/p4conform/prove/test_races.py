"""Copies that interleave, which the oracle allows, count in a proof."""

import pytest

from p4conform.cli import main

GROUP = "mc_mgrp_create 1\nmc_node_create 0 1 2\nmc_node_associate 1 0\n"
OWN = "(bit<8>) sm.egress_port"
ECHO = f"r.write(0, {OWN}); r.read(v, 0);"
COUNT = "r.read(v, 0); r.write(0, v + 1);"


@pytest.fixture
def flood(program, tmp_path):
    """A program whose egress two copies run, with its entries beside it."""

    def write(egress, name="program"):
        (tmp_path / "group.stf").write_text(GROUP)
        body = "if (h.data.isValid()) { sm.mcast_grp = 1; } else { mark_to_drop(sm); }"
        shared = "register<bit<8>>(4) r; register<bit<8>>(1) fixed;"
        return program(body, name=name, egress=f"bit<8> v; {egress}", shared=shared)

    return write


@pytest.mark.parametrize(
    ("egress", "claim", "status"),
    [
        (f"{ECHO} assert(v == {OWN});", "--check assertions", "refuted"),
        (f"@atomic {{ {ECHO} }} assert(v == {OWN});", "--check assertions", "proved"),
        (f"{COUNT} fixed.read(v, 0); assert(v == 0);", "--check assertions", "proved"),
        (COUNT, "--check determinism", "refuted"),
        (f"@atomic {{ {COUNT} }}", "--check determinism", "proved"),
        (COUNT.replace("0", "(bit<32>) sm.egress_port"), "--check determinism", "proved"),
        (f"{ECHO} h.data.ttl = v;", "--property (bit<32>)out.ttl==out.port", "refuted"),
        (COUNT, "--property out.ttl==in.ttl", "proved"),
        (COUNT + COUNT.replace("0", "1"), "--check bounds --invariant r[0]==r[1]", "refuted"),
    ],
)
def test_one_program(egress, claim, status, prove, flood, tmp_path):
    words = (flood(egress), "--entries", tmp_path / "group.stf", *claim.split())
    assert prove("verify", *words)["status"] == status


@pytest.mark.parametrize(
    ("first", "second", "flags", "status"),
    [
        (COUNT, f"@atomic {{ {COUNT} }}", (), "refuted"),
        (f"@atomic {{ {COUNT} }}", COUNT, ("--refines",), "refuted"),
        (COUNT, f"@atomic {{ {COUNT} }}", ("--refines",), "proved"),
        (COUNT, "r.read(v, 0); v = v - 255; r.write(0, v);", (), "proved"),
        (f"{ECHO} h.data.ttl = v;", f"{ECHO} h.data.ttl = {OWN};", (), "refuted"),
    ],
)
def test_two_programs(first, second, flags, status, prove, flood, tmp_path):
    pair = flood(first, "a"), flood(second, "b")
    record = prove("equiv", *pair, "--entries", tmp_path / "group.stf", *flags)
    assert record["status"] == status
    for script in record["counterexamples"]:
        for path in pair:
            path.with_suffix(".stf").write_text(script)
        assert {main(["test", str(path.with_suffix(".stf"))]) for path in pair} == {0, 1}


@pytest.mark.parametrize(("port", "status"), [(2, "refuted"), (3, "proved")])
def test_a_port_that_only_a_race_gets_to(port, status, prove, flood, tmp_path):
    flood(f"{ECHO} if (v == {OWN}) {{ mark_to_drop(sm); }}")
    (tmp_path / "net.yaml").write_text("switches: {s: {program: program.p4, entries: group.stf}}")
    record = prove("network", tmp_path / "net.yaml", "--isolated", "s:0", f"s:{port}")
    assert record["status"] == status
