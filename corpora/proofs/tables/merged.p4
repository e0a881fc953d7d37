// The two tables of separate.p4 as their product.
#include "../frame.h"

control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action both(bit<9> port, bit<8> ttl) {
        sm.egress_spec = port;
        h.data.ttl = ttl;
    }
    table product {
        key = { h.data.destination : exact; h.data.class : exact; }
        actions = { both; }
        default_action = both(0, 64);
    }
    apply {
        if (h.data.isValid()) { product.apply(); }
    }
}

SWITCH(Main);
