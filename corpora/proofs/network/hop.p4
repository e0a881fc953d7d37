// Forwards by destination, and drops what has run out of time to live.
#include "../frame.h"

control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action forward(bit<9> port) { sm.egress_spec = port; }
    action drop() { mark_to_drop(sm); }
    table route { key = { h.data.destination : exact; } actions = { forward; drop; } default_action = drop; }
    apply {
        if (h.data.isValid() && h.data.ttl > 0) {
            h.data.ttl = h.data.ttl - 1;
            route.apply();
        } else {
            drop();
        }
    }
}

SWITCH(Main);
