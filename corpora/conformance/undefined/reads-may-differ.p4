// Two reads of an uninitialised variable may differ, but a copy keeps the value that was read.
// rule: unspecified.uninitialized
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bit<8> never;
        bit<8> copy = never;
        h.data.a = never ^ never;
        h.data.b = copy;
        h.data.c = copy;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
