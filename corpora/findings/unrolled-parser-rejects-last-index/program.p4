#include <core.p4>
#include <v1model.p4>

header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; data_t[2] stack; }
struct meta_t { bit<32> index; }

parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    state start {
        pkt.extract(hdr.data);
        transition select(hdr.data.a) {
            1: count;
            default: accept;
        }
    }
    state count {
        meta.index = hdr.stack.lastIndex;
        transition accept;
    }
}

control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
    apply {
        if (sm.parser_error == error.StackOutOfBounds) {
            hdr.data.b = 0xEE;
        }
    }
}

control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

control Deparse(packet_out pkt, in headers_t hdr) {
    apply {
        pkt.emit(hdr);
    }
}

@command_line("--loopsUnroll") V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
