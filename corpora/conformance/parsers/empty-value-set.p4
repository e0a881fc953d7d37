// A value set matches nothing until the control plane fills it.
// rule: parser.value-set
#include "../prelude.h"

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    value_set<bit<8>>(2) ports;
    state start {
        pkt.extract(h.data);
        transition select(h.data.a) { ports: member; default: accept; }
    }
    state member { h.data.d = 1; transition accept; }
}

V1Switch(Parse(), NoChecksum(), ReportError(), Pass(), NoChecksum(), EmitAll()) main;
