#include <core.p4>
#include <v1model.p4>

header h_t { bit<8> f; }
header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
struct headers_t { data_t data; h_t[2] s; }
struct meta_t { }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        pkt.extract(hdr.s.next);
        pkt.extract(hdr.s.next);
        transition accept;
    }
}

control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    action go(inout bit<8> r) {
        r = 7;
        hdr.data.a = 0;
    }
    table t {
        actions = { go(hdr.s[hdr.data.a].f); }
        default_action = go(hdr.s[hdr.data.a].f);
    }
    apply {
        t.apply();
    }
}

control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }
control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

control Deparse(packet_out pkt, in headers_t hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
