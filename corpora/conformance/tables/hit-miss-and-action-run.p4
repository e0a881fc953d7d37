// A miss runs the default action, and action_run names the action whether it hit or not.
// rule: table.hit
// rule: table.miss
// rule: switch.action-run
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action set(bit<8> v) { h.data.b = v; }
    action other() { }
    table t {
        key = { h.data.a : exact; }
        actions = { set; other; }
        default_action = set(0xDD);
    }
    table u {
        key = { h.data.a : exact; }
        actions = { set; other; }
        const entries = { 1 : set(0x11); }
        default_action = other();
    }
    apply {
        h.data.c = t.apply().miss ? 8w0 : 8w1;
        switch (u.apply().action_run) {
            other: { h.data.d = 0x0E; }
        }
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
