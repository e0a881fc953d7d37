"""Small invalid programs for the conditions within a typing rule.

The typing corpus breaks each rule in one way. These break it in the others, each at its boundary.
In a fragment, `|` parts the top level from the locals of a control, and those from its body.
"""

_TABLE = "action za() { } table zt { actions = { za; } "
_PAIR = "struct zS { bit<8> a; bit<8> b; }"
_STACK = "header zH { bit<8> a; }"
_HOOK = "extern zE { zE(); abstract void m(); }"

_FRAGMENTS = (
    # Slices and indices.
    "|| bit<8> z = 1; z = (bit<8>)z[2:3];",
    "|| bit<8> z = 1; z = (bit<8>)z[8:1];",
    "|| bit<8> z = 1; z = (bit<8>)z[-1+:2];",
    "|| bit<8> z = 1; z = (bit<8>)z[7+:2];",
    "|| bit<8> z = 1; z = (bit<8>)(5)[z+:2];",
    "|| tuple<bit<8>, bool> z = { 1, true }; bool y = z[2];",
    "|| tuple<bit<8>> z = { 1 }; bit<8> y = z[-1];",
    f"{_STACK} || zH[2] z; z[2].setValid();",
    f"{_STACK} || zH[2] z; z[-1].setValid();",
    f"{_STACK} || zH[2] z; z.push_front();",
    f"{_STACK} || zH[2] z; z.pop_front(1, 1);",
    f"{_STACK} || zH[2] z; bit<8> y = 1; z.pop_front(y);",
    # Operators and casts.
    "|| bit<8> z = 1; z = z << true;",
    "|| bit<8> z = 1; int<8> y = 1; z = z >> y;",
    "|| bit<8> z = 4 / 0;",
    "|| bit<8> z = 4 % -1;",
    "|| bit<8> z = -4 / 2;",
    "|| bool z = (bool)2;",
    "|| bool z = (bool)-1;",
    "|| int<8> z = 1; z = z / 2;",
    "|| bit<8> z = 1; z = 1 << z;",
    "|| bit<8> z = 1; z = z == 1 ? 1 : true;",
    "|| bit<8> z = 1; int<16> y = (int<16>)z;",
    "|| bit<2> z = 1; bool y = (bool)z;",
    "|| int<1> z = 0; bool y = (bool)z;",
    "|| bool z = true; bit<2> y = (bit<2>)z;",
    "enum zE { A, B } || bit<8> z = (bit<8>)zE.A;",
    "enum zE { A, B } || zE z = zE.A; bool y = z < zE.B;",
    "enum bit<8> zE { A = 1 } || zE z = 8w1;",
    "type bit<8> zT; || zT z = (zT)8w1; z = z + z;",
    "type bit<8> zT; || zT z = (zT)8w1; bit<8> y = z;",
    f"{_STACK} || zH[2] z; zH[3] y = z;",
    f"{_STACK} || zH[2] z; zH[3] y; bool x = z == y;",
    # What is no l-value.
    "void zf(in bit<8> a) { a[1:0] = 1; } || zf(1);",
    f"{_STACK} void zf(in zH a) {{ a.setInvalid(); }} || zH z; zf(z);",
    f"{_STACK} void zf(in zH[2] a) {{ a.pop_front(1); }} || zH[2] z; zf(z);",
    f"{_STACK} || zH[2] z; z.size = 1;",
    f"{_PAIR} const zS z = {{ 1, 2 }}; || z.a = 2;",
    "| action za(bit<8> a) { a += 1; } | za(1);",
    "void zf(out bit<8> a) { a = 1; } || bit<8> z = 1; zf((bit<8>)z);",
    "void zf(inout bit<8> a) { } || zf(_);",
    # What a type may hold.
    "header zH { error a; }",
    "header zH { tuple<bit<8>> a; }",
    "enum zE { A } header zH { zE a; }",
    f"{_STACK} header zG {{ zH a; }}",
    f"{_STACK} struct zS {{ zH a; }} header zG {{ zS a; }}",
    f"{_PAIR} header_union zU {{ zS a; }}",
    "struct zS { int a; }",
    "struct zS { packet_in a; }",
    "const tuple<int, bit<8>> z = { 1, 2 };",
    f"{_STACK} struct zS {{ zH[-1] a; }}",
    "enum bool zE { A = true }",
    "enum bit<2> zE { A = 4 }",
    "enum int<2> zE { A = -3 }",
    # Braces.
    f"{_PAIR} || zS z = {{ 1, 2, 3, ... }};",
    "|| bit<8> z = { a = 1 };",
    "|| bool z = { true };",
    f"{_PAIR} || zS z = {{ a = 1, b = 2, c = 3 }};",
    f"{_PAIR} || zS z = {{ c = 3, ... }};",
    # Calls.
    "void zf(in bit<8> a) { } || zf(1, 2);",
    "void zf(in bit<8> a, in bit<8> b) { } || zf(a = 1, a = 2);",
    "void zf(in bit<8> a) { } || zf(b = 1);",
    f"{_PAIR} || bit<8> z = zS.absent();",
    "control zC(); || zC.apply();",
    "|| static_assert(1 > 2);",
    "bit<8> zg() { return 1; } void zf(in bit<8> a = zg()) { } || zf();",
    "extern void zf(@optional in bit<8> a = 1); || zf();",
    "bit<8> zf() { return; } || bit<8> z = zf();",
    "bit<8> zf(bit<8> a) { return a; } | action za(bit<8> a) { bit<8> z = zf(a); } | za(1);",
    "bit<8> zf(bit<8> a) { return a; } | action za(bit<8> a) { bit<8> z = zf(a); } "
    "table zt { actions = { za; } } | zt.apply();",
    "int zf(in bit<8> a) { return 1; } || bit<8> z = 1; z = zf(z);",
    # Tables.
    "| bit<8> z = 1; action za(bit<8> a) { } table zt { key = { z: exact; } actions = { za; } "
    "const entries = { 1: za(z); } } | zt.apply();",
    f"| bit<8> z = 1; {_TABLE} key = {{ z: exact; }} "
    f"const entries = {{ (1, 2): za(); }} }} | zt.apply();",
    f"| {_TABLE} }} | zt.absent();",
    f"| {_TABLE} }} | zt.apply(1);",
    f"| {_TABLE} }} | bool z = zt.apply().action_run == za;",
    f"| {_TABLE} default_action = 1; }} | zt.apply();",
    f"| bit<8> z = 1; {_TABLE} size = z; }} | zt.apply();",
    "| table zt { actions = { @tableonly NoAction; } } | zt.apply();",
    # Loops.
    "|| for (bit<8> z in 8w1) { }",
    "|| for (bool z in 0 .. 1) { }",
    "|| for (bool z in (list<bit<8>>){ 1 }) { }",
    # Declarations and instances.
    f"{_HOOK} zE() z = {{ void m() {{ }} void n() {{ }} }};",
    f"{_HOOK} zE() z = {{ void m() {{ }} void m() {{ }} }};",
    "control zC() { apply { } } | zC() z = { void m() { } }; | z.apply();",
    "extern zE { zE(); } const zE z = zE();",
    "extern bit<8> zf(); enum bit<8> zE { A = zf() }",
    "struct zS<T> { T a; } typedef zS zT;",
    "parser zP() { state start { transition accept; } state accept { transition reject; } }",
    "parser zP(packet_in p) { state start { bit<8> z; p.extract(z); transition accept; } }",
)


def _program(fragment: str) -> str:
    top, *inside = fragment.split("|")
    control = "control c() {{ {} apply {{ {} }} }}".format(*inside) if inside else ""
    return f"#include <core.p4>\n{top}\n{control}\n"


PROGRAMS = tuple(map(_program, _FRAGMENTS))
