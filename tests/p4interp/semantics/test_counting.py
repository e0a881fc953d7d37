"""A rule is counted wherever it applies, and not only in the form that its own test has."""

import pytest

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference
from p4conform.shipped import corpora_folder
from p4interp.semantics.observers import Coverage

PRELUDE = corpora_folder() / "conformance" / "prelude.h"
TOP = """
header_union either_t { byte_t x; byte_t y; }
header blob_t { varbit<16> v; }
void fill(out bit<8> x) { x = 1; }
void bump(inout bit<4> x) { x = x + 1; }
byte_t made() { return { 1 }; }
parser Sub(packet_in pkt, out byte_t b) { state start { pkt.extract(b); transition accept; } }
control Inner(out bit<8> x) { apply { x = 1; } }
"""
TABLE = "action a({}) {{ {} }} table t {{ key = {{ h.data.a: {}; }} actions = {{ {}; }} {} }}"


def table(kind="exact", rest="", parameter="", body="", listed="a"):
    return TABLE.format(parameter, body, kind, listed, rest)


def parsing(body):
    return {"parser": body}


def applying(body="t.apply();", local=""):
    return {"body": body, "local": local}


WAYS = [
    ("call.dont-care", parsing("pkt.extract<byte_t>(_);")),
    ("call.dont-care", parsing("pkt.extract<blob_t>(_, 8);")),
    ("call.dont-care", parsing("Sub.apply(pkt, _);")),
    ("call.dont-care", applying("fill(_);")),
    ("call.dont-care", applying("Inner.apply(_);")),
    ("call.dont-care", applying("r.read(_, 0);", "register<bit<8>>(1) r;")),
    ("call.out-parameter", applying("fill(_);")),
    ("call.out-parameter", applying("Inner.apply(h.data.a);")),
    (
        "call.out-parameter",
        applying(
            local=table(
                "exact", "default_action = a(h.data.b);", "out bit<8> x", "x = 1;", "a(h.data.b)"
            )
        ),
    ),
    ("call.copy-out", applying("random(h.data.a, 0, 1);")),
    ("slice.write", applying("bump(h.data.a[3:0]);")),
    ("slice.write", applying("h.data.a[3:0] += 1;")),
    ("slice.read", applying("bump(h.data.a[3:0]);")),
    ("slice.read", applying("h.data.a[3:0] += 1;")),
    ("operator.add", applying("h.data.a += 1;")),
    ("statement.assign-compound-value", applying("data_t copy = h.data;")),
    ("union.assign-member", parsing("either_t u; pkt.extract(u.x);")),
    ("union.assign-member", parsing("either_t u; Sub.apply(pkt, u.x);")),
    ("header.write-invalid", applying("fill(h.x.v);")),
    ("header.write-invalid", applying("h.x.v[3:0] = 1;")),
    ("unspecified.invalid-header", applying("h.data.a[3:0] = h.x.v[3:0];")),
    ("unspecified.invalid-header", applying("h.x.v += 1;")),
    ("expression.header", applying("h.x = made();")),
    ("packet.extract-next", parsing("blob_t[2] s; pkt.extract(s.next, 8);")),
    ("packet.extract-next", parsing("either_t[2] s; pkt.extract(s.next.x);")),
    ("stack.next", parsing("either_t[2] s; pkt.extract(s.next.x);")),
    ("stack.out-of-bounds", parsing("byte_t[2] s; h.x = s.last;")),
    ("packet.too-short", parsing("pkt.advance(800);")),
    ("packet.too-short", parsing("bit<800> x = pkt.lookahead<bit<800>>();")),
    ("packet.too-short", parsing("blob_t b; pkt.extract(b, 800);")),
    ("keyset.mask", applying(local=table("ternary", "const entries = { 1 &&& 1: a(); }"))),
    ("keyset.range", applying(local=table("range", "const entries = { 1 .. 2: a(); }"))),
    ("equal.header", applying("if (h == h) { h.data.a = 0; }")),
    ("statement.exit", applying(local=table(rest="default_action = a();", body="exit;"))),
]


@pytest.mark.parametrize(("rule", "parts"), WAYS)
def test_a_rule_is_counted(rule, parts):
    source = f"""#include "{PRELUDE}"\n{TOP}
    parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
        state start {{ pkt.extract(h.data); {parts.get("parser", "")} transition accept; }}
    }}
    control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
        {parts.get("local", "")} apply {{ {parts.get("body", "")} }}
    }}
    V1Switch(Parse(), NoChecksum(), Main(), Pass(), NoChecksum(), EmitAll()) main;
    """
    coverage = Coverage()
    case = Case("case", source, p4stf.parse("packet 0 01020304 05060708"))
    list(Reference(case, observer=coverage).steps())
    assert rule in coverage.rules
