// The copies of a packet meet a register in egress in any order.
// rule: psa.unspecified.copy-order
#include "prelude.h"

INGRESS {
    apply { multicast(ostd, (MulticastGroup_t) 32w1); }
}
EGRESS {
    Register<bit<8>, bit<1>>(1, 0) count;
    apply {
        h.data.a = count.read(0);
        count.write(0, h.data.a + 1);
    }
}

SWITCH
