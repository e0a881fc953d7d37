// A label with no block falls through, one with a block does not, and default takes the rest.
// rule: switch.value
// rule: switch.default
// rule: switch.fall-through
// rule: switch.no-case
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        switch (h.data.a) {
            1:
            2: { h.data.b = 0x12; }
            3: { h.data.b = 0x33; }
            default: { h.data.b = 0xDD; }
        }
        switch (h.data.a) {
            3: { h.data.c = 0x33; }
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
