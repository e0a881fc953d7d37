// A table that holds as many entries as its size may or may not learn another. It keeps those it has.
// rule: pna.unspecified.full-table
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
        size = 1;
    }
    apply {
        flows.apply();
        send_to_port((PortId_t) 32w1);
    }
}

NIC
