#include <v1model.p4>
header H { bit<8> a; bit<8> b; bit<16> c; bit<8> d; }
struct S { H h; }
struct M {}
parser P(packet_in p, out S h, inout M m, inout standard_metadata_t s) { state start { p.extract(h.h); transition accept; } }
control V(inout S h, inout M m) { apply {} }
control I(inout S h, inout M m, inout standard_metadata_t s) {
    register<bit<8>>(4) r;
    direct_counter(CounterType.packets) seen;
    action_selector(HashAlgorithm.identity, 16, 8) chooser;
    action put(bit<8> v) { h.h.d = h.h.d + v; }
    table ranged { key = { h.h.a: range; h.h.c[11:4]: ternary; } actions = { put; } counters = seen; }
    table prefixed { key = { h.h.c: lpm; h.h.isValid(): exact; } actions = { put; } }
    table chosen { key = { h.h.a: exact; h.h.b: selector; } actions = { put; } implementation = chooser; }
    apply { ranged.apply(); prefixed.apply(); chosen.apply(); r.read(h.h.b, 1); s.mcast_grp = 1; }
}
control E(inout S h, inout M m, inout standard_metadata_t s) { apply {} }
control D(packet_out p, in S h) { apply { p.emit(h.h); } }
V1Switch(P(), V(), I(), E(), V(), D()) main;
