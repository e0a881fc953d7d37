// Counts the packets of each key, and reports a key at its third.
#include <v1model.p4>

header data_t { bit<8> key; bit<8> count; }
struct headers_t { data_t data; }
struct meta_t { }
struct report_t { bit<8> key; }

parser P(packet_in p, out headers_t h, inout meta_t m, inout standard_metadata_t s) {
    state start { p.extract(h.data); transition accept; }
}

control Count(inout headers_t h, inout meta_t m, inout standard_metadata_t s) {
    register<bit<8>>(4) counts;
    counter(1, CounterType.packets_and_bytes) seen;

    apply {
        s.egress_spec = 1;
        seen.count(0);
        counts.read(h.data.count, (bit<32>) h.data.key[1:0]);
        h.data.count = h.data.count + 1;
        counts.write((bit<32>) h.data.key[1:0], h.data.count);
        if (h.data.count == 3) {
            digest<report_t>(1, { h.data.key });
        }
    }
}

control E(inout headers_t h, inout meta_t m, inout standard_metadata_t s) { apply { } }
control C(inout headers_t h, inout meta_t m) { apply { } }
control D(packet_out p, in headers_t h) { apply { p.emit(h); } }
V1Switch(P(), C(), Count(), E(), C(), D()) main;
