// Needs the extern in externs.py.
#include <core.p4>
#include <v1model.p4>

extern Accumulator {
    Accumulator(bit<8> start);
    bit<8> add(in bit<8> amount);
}

header number_t { bit<8> value; }
struct headers_t { number_t number; }
struct meta_t { }

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.number);
        transition accept;
    }
}

control Sum(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Accumulator(0x10) total;
    apply { h.number.value = total.add(h.number.value); }
}

control Pass(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply { } }
control NoChecksum(inout headers_t h, inout meta_t m) { apply { } }
control Emit(packet_out pkt, in headers_t h) { apply { pkt.emit(h); } }

V1Switch(Parse(), NoChecksum(), Sum(), Pass(), NoChecksum(), Emit()) main;
