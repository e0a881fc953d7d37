// A loop runs over whichever list a condition chose, even a condition on an unspecified value.
// rule: statement.for-elements
#include "../prelude.h"

bit<8> sum(in bool first, in list<bit<8>> a, in list<bit<8>> b) {
    bit<8> total = 0;
    for (bit<8> each in first ? a : b) { total += each; }
    return total;
}

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bool unset;
        h.data.b = sum(h.data.a == 1, (list<bit<8>>){ 1, 2 }, (list<bit<8>>){ 5 });
        h.data.c = sum(unset, (list<bit<8>>){ 1, 2 }, (list<bit<8>>){ 5 });
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
