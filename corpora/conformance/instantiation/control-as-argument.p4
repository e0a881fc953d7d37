// A control may be given another one when it is instantiated.
// rule: call.control
#include "../prelude.h"

control Step(inout bit<8> v);
control Add(inout bit<8> v)(bit<8> amount) { apply { v = v + amount; } }
control Twice(inout bit<8> v)(Step step) { apply { step.apply(v); step.apply(v); } }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    Twice(Add(3)) six;
    apply { six.apply(h.data.a); }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
