// A packet passes unless its last mark is a drop, and passes unchanged if the parser rejects it.
// rule: ubpf.pass
// rule: ubpf.register
// rule: ubpf.reject
// rule: ubpf.truncate
// rule: ubpf.unspecified.host
// rule: ubpf.unspecified.register
#include <ubpf_model.p4>

header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; }
struct meta_t { bit<8> note; }

parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata std) {
    state start {
        pkt.extract(h.data);
        transition accept;
    }
}
control Test(inout headers_t h, inout meta_t m, inout standard_metadata std) {
    Register<bit<8>, bit<32>>(1) last;
    apply {
        h.data.b = last.read(0);
        last.write(0, h.data.a);
        mark_to_drop();
        if (h.data.a != 2) { mark_to_pass(); }
        if (h.data.a == 3) { truncate(14); }
        if (h.data.a == 4) { h.data.b = m.note; }
    }
}
control Deparse(packet_out pkt, in headers_t h) { apply { pkt.emit(h.data); } }

ubpf(Parse(), Test(), Deparse()) main;
