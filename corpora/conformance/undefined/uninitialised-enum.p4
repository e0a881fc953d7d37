// An uninitialised enum may equal none of its members.
// rule: unspecified.uninitialized
#include "../prelude.h"

enum Side { Left, Right }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        Side never;
        switch (never) {
            Side.Left: { h.data.a = 0x11; }
            Side.Right: { h.data.a = 0x12; }
            default: { h.data.a = 0x13; }
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
