// The time of arrival is the test's clock, in microseconds.
// rule: v1model.unspecified.time
#include "../prelude.h"

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply { sm.egress_spec = sm.ingress_global_timestamp > 100 ? 9w1 : 9w2; }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
