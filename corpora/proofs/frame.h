// What the example programs of the provers share.
#include <core.p4>
#include <v1model.p4>

header data_t { bit<8> destination; bit<8> class; bit<8> count; bit<8> ttl; }
struct headers_t { data_t data; }
struct meta_t { }

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.data);
        transition accept;
    }
}
control Pass(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply { } }
control NoChecksum(inout headers_t h, inout meta_t m) { apply { } }
control Emit(packet_out pkt, in headers_t h) { apply { pkt.emit(h); } }

#define SWITCH(ingress) V1Switch(Parse(), NoChecksum(), ingress(), Pass(), NoChecksum(), Emit()) main
