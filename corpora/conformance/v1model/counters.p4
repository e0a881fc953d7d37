// An indexed counter counts when it is called, and a direct one at each hit.
// rule: v1model.counter
// rule: v1model.counter.direct
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    counter(4, CounterType.packets_and_bytes) seen;
    direct_counter(CounterType.packets) hits;
    action nothing() { }
    table t {
        key = { h.data.a : exact; }
        actions = { nothing; }
        default_action = nothing();
        counters = hits;
    }
    apply {
        seen.count((bit<32>) h.data.b);
        t.apply();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
