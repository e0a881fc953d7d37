// In egress, packet_length may or may not count the headers that ingress added.
// rule: v1model.latitude.length-with-fcs
// rule: v1model.unspecified.packet-length
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.x = { (bit<8>) sm.packet_length }; }
}
control TestEgress(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { h.data.a = (bit<8>) sm.packet_length; }
}

V1Switch(ParseData(), NoChecksum(), Test(), TestEgress(), NoChecksum(), EmitAll()) main;
