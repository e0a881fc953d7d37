// A register starts with its initial value if it has one. Otherwise, and out of range, it is undefined.
// rule: psa.register
// rule: psa.unspecified.register
#include "prelude.h"

INGRESS {
    Register<bit<8>, bit<8>>(2, 0x55) given;
    Register<bit<8>, bit<8>>(2) bare;
    apply {
        h.data.c = given.read(h.data.a);
        h.data.d = bare.read(h.data.a);
        given.write(h.data.a, h.data.b);
        bare.write(h.data.a, h.data.b);
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS { apply { } }

SWITCH
