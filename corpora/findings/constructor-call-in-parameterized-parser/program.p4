#include <core.p4>
#include <v1model.p4>

header data_t { bit<8> a; bit<8> b; }
struct S { bit<8> f; }
parser Any(inout bit<8> v);

parser Set(inout bit<8> v) {
    state start {
        v = 1;
        transition accept;
    }
}

parser Use(inout bit<8> v)(Any any) {
    state start {
        any.apply(v);
        transition accept;
    }
}

parser Outer(inout bit<8> v)(S k) {
    Use(Set()) use;
    state start {
        use.apply(v);
        v = v + k.f;
        transition accept;
    }
}

struct headers_t { data_t data; }
struct meta_t { }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    Outer((S){ 2 }) outer;
    state start {
        pkt.extract(hdr.data);
        outer.apply(hdr.data.a);
        transition accept;
    }
}

control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }
control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }
control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

control Deparse(packet_out pkt, in headers_t hdr) {
    apply {
        pkt.emit(hdr);
    }
}

V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
