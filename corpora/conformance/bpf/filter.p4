// The filter passes a packet unchanged, and what the parser rejects is dropped.
// rule: ebpf.counter
// rule: ebpf.filter
// rule: ebpf.reject
#include <ebpf_model.p4>

header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; }

parser Parse(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.data);
        transition accept;
    }
}
control Test(inout headers_t h, out bool pass) {
    CounterArray(4, false) seen;
    apply {
        seen.increment(1);
        seen.add(1, (bit<32>) h.data.b);
        pass = h.data.a == 1;
        h.data.b = 0xEE;
    }
}

ebpfFilter(Parse(), Test()) main;
