// Lists are equal if they are as long and their elements are equal, each by the rule of its type.
// rule: equal.header
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        h.x = { 1 };
        h.x.setInvalid();
        bit<8> unset;
        h.data.a = (list<byte_t>){ h.x } == (list<byte_t>){ {#} } ? 8w1 : 8w0;
        h.data.b = (list<bit<8>>){ 1, 2 } == (list<bit<8>>){ 1, h.data.b, 3 } ? 8w1 : 8w0;
        h.data.c = (list<bit<8>>){ unset } == (list<bit<8>>){ 0 } ? 8w1 : 8w0;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
