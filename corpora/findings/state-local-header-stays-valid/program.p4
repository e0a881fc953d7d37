#include <core.p4>
#include <v1model.p4>

header h_t { bit<8> f; }
header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
struct headers_t { data_t data; }
struct meta_t { }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition again;
    }
    state again {
        h_t h;
        if (h.isValid()) {
            hdr.data.d = 0xEE;
        }
        pkt.extract(h);
        transition select(h.f) {
            1: again;
            default: accept;
        }
    }
}

control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }
control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

control Deparse(packet_out pkt, in headers_t hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
