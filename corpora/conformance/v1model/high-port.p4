// simple_switch has every port below the drop port. Another target may lack some.
// rule: parser.start
// rule: parser.accept
// rule: packet.extract
// rule: emit.parts
// rule: v1model.send
// rule: v1model.unicast
// rule: v1model.latitude.absent-port
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        sm.egress_spec = (bit<9>) h.data.a;
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
