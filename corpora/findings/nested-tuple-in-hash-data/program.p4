#include <v1model.p4>

header o_t { bit<8> w; }
struct H { o_t o; }

parser P(packet_in p, out H h, inout H m, inout standard_metadata_t s) {
    state start {
        transition accept;
    }
}

control V(inout H h, inout H m) { apply { } }

control I(inout H h, inout H m, inout standard_metadata_t s) {
    apply {
        hash(h.o.w, HashAlgorithm.crc32, 8w0, { { 8w1 } }, 8w64);
    }
}

control E(inout H h, inout H m, inout standard_metadata_t s) { apply { } }
control D(packet_out p, in H h) { apply { } }
V1Switch(P(), V(), I(), E(), V(), D()) main;
