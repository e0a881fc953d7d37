#include <core.p4>
#include <v1model.p4>

header data_t { bit<8> a; bit<8> b; }
enum kind_t { A, B }
struct headers_t { data_t data; }
struct meta_t { kind_t kind; }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition accept;
    }
}

control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    action set(bit<8> v) {
        hdr.data.b = v;
    }
    table t {
        key = { meta.kind: ternary; }
        actions = { set; }
        const entries = {
            kind_t.A: set(1);
            kind_t.B: set(2);
        }
    }
    apply {
        meta.kind = kind_t.B;
        t.apply();
    }
}

control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

control Deparse(packet_out pkt, in headers_t hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
