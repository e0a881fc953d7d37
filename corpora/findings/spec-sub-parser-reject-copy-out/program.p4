#include <v1model.p4>

header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; data_t second; }
struct meta_t { }

parser Sub(packet_in pkt, out data_t d) {
    state start {
        pkt.extract(d);
        verify(d.a != 0, error.NoMatch);
        transition accept;
    }
}

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    Sub() sub;
    state start {
        sub.apply(pkt, hdr.data);
        sub.apply(pkt, hdr.second);
        transition accept;
    }
}

control Main(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    apply {
        sm.egress_spec = 1;
    }
}

control Idle(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
control NoSum(inout headers_t hdr, inout meta_t meta) { apply { } }
control Emit(packet_out pkt, in headers_t hdr) { apply { pkt.emit(hdr); } }

V1Switch(Parse(), NoSum(), Main(), Idle(), NoSum(), Emit()) main;
