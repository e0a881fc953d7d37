// One table picks the port, and another the time to live.
#include "../frame.h"

control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action forward(bit<9> port) { sm.egress_spec = port; }
    action limit(bit<8> ttl) { h.data.ttl = ttl; }
    table route { key = { h.data.destination : exact; } actions = { forward; } default_action = forward(0); }
    table policy { key = { h.data.class : exact; } actions = { limit; } default_action = limit(64); }
    apply {
        if (h.data.isValid()) {
            route.apply();
            policy.apply();
        }
    }
}

SWITCH(Main);
