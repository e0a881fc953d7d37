#include <core.p4>
#include <v1model.p4>

header data_t { bit<8> a; bit<8> b; }
enum kind_t { A, B }
struct headers_t { data_t data; }
struct meta_t { kind_t kind; }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        meta.kind = kind_t.A;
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

@command_line("--loopsUnroll") V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
