"""What `--assume` and `--property` mean where parsers halt and deparsers pass headers on."""

import pytest

PROGRAM = """#include <core.p4>
#include <v1model.p4>
header byte_t { bit<8> v; }
header half_t { bit<4> v; }
struct inner_t { byte_t ip; }
struct headers_t { byte_t kind; byte_t ip; inner_t inner; byte_t[2] stack; half_t half; }
struct meta_t { bit<8> plain; @field_list(1) bit<8> kept; }
parser P(packet_in p, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        p.extract(h.kind); %(start)s
        transition select(h.kind.v) { %(kind)s: one; 2: two; default: accept; }
    }
    state one { p.extract(h.ip); %(one)s transition accept; }
    state two { p.extract(h.ip); p.extract(h.inner.ip); transition accept; }
}
control C(inout headers_t h, inout meta_t m) { apply { } }
control I(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply { %(ingress)s } }
control E(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply { } }
control Inner(packet_out p, in inner_t h) { apply { p.emit(h.ip); } }
control One(packet_out p, in byte_t h) { apply { p.emit(h); } }
control D(packet_out p, in headers_t hs) { One() one; apply { %(emit)s } }
V1Switch(P(), C(), I(), E(), C(), D()) main;
"""
PLAIN = {"start": "", "one": "", "kind": "1", "ingress": "", "emit": "p.emit(hs);"}


@pytest.fixture
def written(tmp_path):
    def write(name="a", **parts):
        (tmp_path / f"{name}.p4").write_text(PROGRAM % (PLAIN | parts))
        return tmp_path / f"{name}.p4"

    return write


@pytest.mark.parametrize(
    ("parts", "assumption", "status"),
    [
        ({"one": "assert(h.ip.v != 7);"}, "h.ip.isValid()", "refuted"),
        ({"one": "assert(h.ip.v != 7);"}, "h.ip.v == 7 && kind.v == 1", "refuted"),
        ({"one": "assert(h.ip.v != 7);"}, "h.ip.v != 7", "proved"),
        ({"one": "assert(false);"}, "inner.ip.isValid()", "proved"),
        ({"start": "assert(h.kind.v != 2);"}, "inner.ip.isValid()", "refuted"),
        ({"start": "assert(h.kind.v != 1);"}, "inner.ip.isValid()", "proved"),
        ({"one": "assert(h.ip.v != 7); assume(h.ip.v != 7);"}, "h.ip.isValid()", "refuted"),
        ({"one": "assume(h.ip.v != 7); assert(h.ip.v != 7);"}, "h.ip.isValid()", "proved"),
        ({}, "in.port == 511", "inconclusive"),
    ],
)
def test_an_assumption_speaks_of_a_packet_that_halts(parts, assumption, status, prove, written):
    words = ("--check", "assertions", "--assume", assumption)
    assert prove("verify", written(**parts), *words)["status"] == status


@pytest.mark.parametrize(
    ("one", "claim", "status"),
    [
        ("assert(h.ip.v != 7);", "in.h.ip.v != 7 || sent == 1", "refuted"),
        ("assert(h.ip.v != 7);", "in.h.ip.v == 7 || sent == 1", "proved"),
        ("h.half.setValid();", "in.half.v == 0", "refuted"),
        ("", "in.half.v == 0", "proved"),
    ],
)
def test_what_a_property_sees_of_the_parser(one, claim, status, prove, written):
    assert prove("verify", written(one=one), "--property", claim)["status"] == status


@pytest.mark.parametrize(
    "emit",
    [
        "p.emit(hs.kind); p.emit(hs.ip); Inner.apply(p, hs.inner); p.emit(hs.stack);",
        "one.apply(p, hs.kind); one.apply(p, hs.ip); one.apply(p, hs.inner.ip);"
        "for (bit<8> n in 0 .. 1) { one.apply(p, hs.stack[n]); }",
    ],
)
@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("!out.inner.ip.isValid()", "refuted"),
        ("!out.inner.ip.isValid() || out.inner.ip.v == 9", "proved"),
        ("out.h.ip.v == in.h.ip.v", "proved"),
        ("out.stack[1].v == 3 && !out.stack[0].isValid()", "proved"),
        ("out.stack[0].v == 0", "inconclusive"),
    ],
)
def test_a_header_that_is_passed_on_keeps_its_name(emit, claim, status, prove, written):
    path = written(emit=emit, ingress="h.inner.ip.v = 9; h.stack[1] = { 3 };")
    assert prove("verify", path, "--property", claim)["status"] == status


def test_a_copy_of_a_header_may_be_any_like_it(prove, written):
    path = written(emit="inner_t h = hs.inner; p.emit(h.ip);")
    assert prove("verify", path, "--property", "!out.inner.ip.isValid()")["status"] == "unsupported"


def test_the_rest_of_a_last_byte_is_unspecified(prove, written):
    path = written(ingress="h.half = { 1 };")
    assert prove("verify", path, "--check", "determinism")["status"] == "refuted"


@pytest.mark.parametrize(
    ("assumption", "status"), [("h.ip.isValid()", "refuted"), ("kind.v == 2", "proved")]
)
def test_the_first_program_says_which_packets_are_compared(assumption, status, prove, written):
    a, b = written("a", ingress="h.ip.v = 0;"), written("b", ingress="h.ip.v = 0;", kind="3")
    assert prove("equiv", a, b, "--assume", assumption)["status"] == status


@pytest.mark.parametrize(
    ("field", "status"),
    [("m.plain", "proved"), ("m.kept", "refuted"), ("(bit<8>) sm.instance_type", "refuted")],
)
def test_parsers_alone_get_what_a_packet_brings_back(field, status, prove, written):
    other = written("b", one=f"h.ip.v = h.ip.v + {field};")
    assert prove("equiv", written(), other, "--parsers")["status"] == status


def test_each_of_repeated_claims_counts(prove, written):
    claims = ("--property", "sent == 0", "--property", "sent < 2")
    assert prove("verify", written(), *claims)["status"] == "refuted"
    relations = ("--relation", "a.h.kind.v == 1", "--relation", "true")
    assert prove("equiv", written(), written(), *relations)["status"] == "refuted"
