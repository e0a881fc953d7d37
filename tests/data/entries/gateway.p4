// One of each thing that a control plane can set. `op` picks which of them a packet meets.
#include <v1model.p4>

header data_t { bit<8> op; bit<32> ip; bit<48> mac; bit<16> word; bit<8> result; }
struct headers_t { data_t data; }
struct meta_t { }

parser P(packet_in p, out headers_t h, inout meta_t m, inout standard_metadata_t s) {
    state start { p.extract(h.data); transition accept; }
}

control Gateway(inout headers_t h, inout meta_t m, inout standard_metadata_t s) {
    register<bit<8>>(4) levels;
    counter(4, CounterType.packets_and_bytes) seen;
    direct_counter(CounterType.packets_and_bytes) routed;
    action_selector(HashAlgorithm.identity, 16, 8) hops;

    action mark(bit<8> value) { h.data.result = value; }
    action forward(bit<48> mac, bit<9> port) { h.data.mac = mac; s.egress_spec = port; }
    action drop() { mark_to_drop(s); }

    table route {
        key = { h.data.ip: lpm; }
        actions = { forward; drop; }
        counters = routed;
    }
    table acl {
        key = { h.data.ip: ternary; h.data.word: range; s.ingress_port: optional; }
        actions = { mark; drop; }
    }
    table station {
        key = { h.data.mac: exact; h.data.isValid(): exact; }
        actions = { mark; }
    }
    table spread {
        key = { h.data.word: exact; h.data.result: selector; }
        actions = { forward; }
        implementation = hops;
    }

    apply {
        s.egress_spec = 1;
        seen.count(0);
        switch (h.data.op) {
            0: { route.apply(); }
            1: { acl.apply(); }
            2: { station.apply(); }
            3: { spread.apply(); }
            4: { s.mcast_grp = h.data.word; }
            5: { clone(CloneType.I2E, (bit<32>) h.data.word); }
            6: { levels.read(h.data.result, (bit<32>) h.data.word[1:0]); }
        }
    }
}

control E(inout headers_t h, inout meta_t m, inout standard_metadata_t s) {
    apply { if (h.data.op == 4) { h.data.word = s.egress_rid; } }
}
control C(inout headers_t h, inout meta_t m) { apply { } }
control D(packet_out p, in headers_t h) { apply { p.emit(h); } }
V1Switch(P(), C(), Gateway(), E(), C(), D()) main;
