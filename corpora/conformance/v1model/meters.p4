// A meter is green until it is given rates, and may then have any colour.
// rule: v1model.latitude.meter-on-read
// rule: v1model.meter
// rule: v1model.meter.direct
// rule: v1model.unspecified.colour
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    meter(2, MeterType.packets) indexed;
    direct_meter<bit<8>>(MeterType.packets) direct;
    action mark() { direct.read(h.data.c); }
    table t {
        key = { h.data.a : exact; }
        actions = { mark; NoAction; }
        meters = direct;
    }
    apply {
        indexed.execute_meter((bit<32>) h.data.a, h.data.b);
        t.apply();
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
