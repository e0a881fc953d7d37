"""A proof takes a program as the reference does, and a condition as its writer means it."""

import pytest

from p4conform.cli import main

PARSER = """parser Other(packet_in pkt, out headers_t h, inout meta_t m,
    inout standard_metadata_t sm) { %s }"""
NESTED = """control Inner(packet_out pkt, in data_t d) { apply { %s } }
control Other(packet_out pkt, in headers_t h) { apply { Inner.apply(pkt, h.data); } }"""


def with_other(path, block):
    path.write_text(path.read_text().replace(f"{block}()", "Other()"))
    return path


def test_set_valid_on_a_valid_header_loses_its_fields(prove, program):
    again = program("if (h.data.isValid()) { h.data.setValid(); }", name="again")
    assert prove("verify", again, "--check", "determinism")["status"] == "refuted"
    assert prove("equiv", again, program(""))["status"] == "refuted"
    assert prove("equiv", again, program(""), "--refines")["status"] == "proved"


def test_so_it_does_in_a_parser(prove, program):
    start = "state start { pkt.extract(h.data); h.data.setValid(); transition accept; }"
    again = with_other(program("", name="again", shared=PARSER % start), "Parse")
    assert prove("equiv", again, program(""), "--parsers")["status"] == "refuted"


def test_a_failed_extract_may_make_a_header_invalid(prove, program):
    start = """state start {
        pkt.extract(h.data); sm.egress_spec = 1; pkt.extract(h.data); transition accept; }"""
    path = program("if (sm.egress_spec == 1) { h.data.ttl = 1; }", shared=PARSER % start)
    record = prove("verify", with_other(path, "Parse"), "--check", "header-validity")
    assert record["status"] == "refuted"


def test_value_sets_of_two_widths(prove, program):
    start = """value_set<bit<W>>(4) s; state start { pkt.extract(h.data);
        transition select((bit<W>) h.data.ttl) { s: accept; default: reject; } }"""
    a, b = (
        with_other(program("", name=f"w{w}", shared=PARSER % start.replace("W", w)), "Parse")
        for w in ("8", "16")
    )
    assert prove("equiv", a, a)["status"] == "proved"
    assert "value set Other.s" in prove("equiv", a, b)["message"]


@pytest.mark.parametrize(
    ("emit", "claim", "status"),
    [
        ("pkt.emit(d);", "out.data.ttl != 7", "refuted"),
        ("pkt.emit(d);", "out.data.ttl == in.data.ttl", "proved"),
        ("", "out.data.ttl != 7", "inconclusive"),
        ("", "!out.data.isValid()", "proved"),
    ],
)
def test_a_header_that_is_emitted_under_another_name(emit, claim, status, prove, program):
    path = with_other(program("", shared=NESTED % emit), "Emit")
    assert prove("verify", path, "--property", claim)["status"] == status


@pytest.mark.parametrize(("call", "status"), [("assert", "refuted"), ("assume", "proved")])
def test_nothing_leaves_a_switch_that_halts(call, status, prove, program):
    path = program(f"{call}(sm.ingress_port != 1);")
    assert prove("verify", path, "--property", "sent == 1")["status"] == status


@pytest.mark.parametrize(
    ("claim", "error"),
    [
        ("out.data.ttl != 256", "256 does not fit a bit<8>"),
        ("out.sm.egress_spec == 0", "is in no header"),
    ],
)
def test_a_condition_that_cannot_mean_what_it_says(claim, error, program, capsys):
    assert main(["verify", str(program("")), "--property", claim]) == 2
    assert error in capsys.readouterr().err
