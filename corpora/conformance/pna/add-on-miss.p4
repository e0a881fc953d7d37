// The data plane adds an entry for a key that misses, and later packets hit it.
// rule: pna.add-on-miss
#include "prelude.h"

struct remember_t { bit<8> first; }

MAIN {
    action remember(bit<8> first) { h.data.c = first; }
    action learn() {
        add_entry("remember", (remember_t) { h.data.b }, (ExpireTimeProfileId_t) 8w0);
    }
    table flows {
        key = { h.data.a : exact; }
        actions = { @tableonly remember; @defaultonly learn; }
        const default_action = learn();
        add_on_miss = true;
    }
    apply {
        flows.apply();
        h.data.d = SelectByDirection(PNA_Direction_t.HOST_TO_NET, 8w1, 8w2);
        send_to_port((PortId_t) 32w1);
    }
}

NIC
