// The order of copies is open however egress reaches its register.
// rule: psa.unspecified.copy-order
#include "prelude.h"

bit<8> take(Register<bit<8>, bit<1>> count) {
    bit<8> before = count.read(0);
    count.write(0, before + 1);
    return before;
}

INGRESS {
    apply { multicast(ostd, (MulticastGroup_t) 32w1); }
}
EGRESS {
    Register<bit<8>, bit<1>>(1, 0) count;
    apply { h.data.a = take(count); }
}

SWITCH
