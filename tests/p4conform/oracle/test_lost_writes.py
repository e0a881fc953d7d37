"""What a reject may lose of a parser's writes. The lawful answers are those that bmv2 gave."""

import pytest

import p4stf
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.shipped import corpora_folder
from p4conform.targets.protocol import Ran, Response

SOURCE = f"""#define META bit<8> x; byte_t[2] s;
#include "{corpora_folder() / "conformance" / "prelude.h"}"
void set(inout bit<8> x) {{ x = 5; }}
bit<8> setting(inout bit<8> x) {{ x = 5; return 3; }}
void keep(inout bit<8> x) {{ if (x == 9) {{ return; }} x = 5; }}
parser Sub(packet_in pkt, inout headers_t h, inout bit<8> x) {{
    state start {{ INNER transition accept; }}
}}
parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
    state start {{ pkt.extract(h.data); OUTER }}
    state end {{ m.x = 9; transition accept; }}
}}
control Show(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
    apply {{ h.data.a = m.x; }}
}}
V1Switch(Parse(), NoChecksum(), Show(), Pass(), NoChecksum(), EmitAll()) main;
"""
FAIL, SUB = "verify(h.data.a != 0, error.NoMatch);", "Sub.apply(pkt, h, m.x);"
ACCEPT, END = "transition accept;", "transition end;"
LOOP = "transition loop; } state loop { pkt.extract(m.s.next); m.x = m.s.last.v;"
AGAIN = "transition select(m.s.last.v) { 0: end; default: loop; }"


@pytest.mark.parametrize(
    ("outer", "inner", "allowed"),
    [
        (f"m.x = 1; {SUB} {ACCEPT}", f"{FAIL} x = 2;", {0, 1}),
        (f"m.x = 1; {SUB} {ACCEPT}", FAIL, {1}),
        (f"{SUB} {END}", f"x = 1; {FAIL}", {0, 1}),
        (f"{SUB} {FAIL} {END}", "x = 1; h.data.b = x - 1; x = 2;", {0, 1, 2}),
        (f"{SUB} {FAIL} {ACCEPT}", "x = 1;", {1}),
        (f"m.x = 1; {FAIL} set(m.x); {ACCEPT}", "", {0, 1}),
        (f"m.x = 1; {FAIL} h.data.b = setting(m.x); {ACCEPT}", "", {0, 1}),
        (f"bit<8> v = setting(m.x); {FAIL} {END}", "", {0, 5}),
        (f"bit<8> v = setting(m.x); {FAIL} {ACCEPT}", "", {5}),
        (f"if (setting(m.x) == 3) {{ {FAIL} }} {END}", "", {0, 5}),
        (f"verify(setting(m.x) == 3, error.NoMatch); {FAIL} {END}", "", {0, 5}),
        (f"transition select(setting(m.x)) {{ _: on; }} }} state on {{ {FAIL} {END}", "", {0, 5}),
        (f"m.x = 1; {FAIL} bool v = h.data.b == 1 && setting(m.x) == 3; {ACCEPT}", "", {1}),
        (f"m.x = 1; {FAIL} bool v = setting(m.x) == 3 && h.data.b == 1; {ACCEPT}", "", {0, 1}),
        (f"m.x = 1; {FAIL} h.data.b = h.data.c == 1 ? setting(m.x) : 2; {ACCEPT}", "", {1}),
        (f"m.x = 1; {FAIL} keep(m.x); {ACCEPT}", "", {1}),
        (f"m.x[1:0] = 1; {FAIL} m.x[1:0] = 2; {ACCEPT}", "", {0, 1}),
        (f"m.x[1:0] = 1; {FAIL} m.x[3:1] = 2; {ACCEPT}", "", {1}),
        (f"m.x = 1; {FAIL} transition select(8w1) {{ 1: end; 2: accept; }}", "", {0, 1}),
        (f"m.x = 1; {FAIL} transition select(h.data.b) {{ 1: end; 2: accept; }}", "", {1}),
        (f"{LOOP} {AGAIN}", "", {0, 2}),
        (f"{LOOP} m.x = m.x + 1; {AGAIN}", "", {0, 2, 3}),
    ],
)
def test_only_a_write_that_would_be_overwritten_is_lost(outer, inner, allowed):
    source = SOURCE.replace("INNER", inner).replace("OUTER", outer)
    payload = b"" if "loop" in outer else b"\1\2"
    case = Case("case", source, p4stf.parse("packet 0 00000000 0102"))

    def is_allowed(x):
        sent = p4stf.Sent(0, bytes([x, 0, 0, 0]) + payload)
        return judge(case, Ran((Response(0, (sent,)),))).verdict is not Verdict.VIOLATION

    assert set(filter(is_allowed, range(6))) == allowed
