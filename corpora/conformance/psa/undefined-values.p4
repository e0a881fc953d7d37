// User metadata, times, random numbers, the default hash and the class of service are the target's.
// rule: psa.unspecified.time
// rule: psa.unspecified.class-of-service
// rule: psa.unspecified.hash
// rule: psa.unspecified.metadata
// rule: psa.unspecified.random
#include "prelude.h"

INGRESS {
    Random<bit<8>>(0x10, 0x1F) dice;
    Hash<bit<4>>(PSA_HashAlgorithm_t.TARGET_DEFAULT) own;
    apply {
        h.data.a = m.note;
        h.data.b = (bit<8>) (TimestampUint_t) istd.ingress_timestamp;
        h.data.c = dice.read();
        h.data.d[7:4] = own.get_hash({ h.data.d });
        ostd.class_of_service = (ClassOfService_t) 8w3;
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS {
    apply { h.data.d[3:0] = (bit<4>) (ClassOfServiceUint_t) istd.class_of_service; }
}

SWITCH
