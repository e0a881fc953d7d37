// A group makes one copy for each port of each node, and takes the place of the unicast port.
// rule: v1model.multicast
// rule: v1model.latitude.unicast-with-multicast
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { sm.egress_spec = 7; sm.mcast_grp = (bit<16>) h.data.a; }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.data.b = (bit<8>) sm.egress_port;
        h.data.c = (bit<8>) sm.egress_rid;
        h.data.d = (bit<8>) sm.instance_type;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
