// The sum starts anew for each packet, and words can be taken out of it.
// rule: psa.internet-checksum
#include "prelude.h"

INGRESS {
    InternetChecksum() sum;
    apply {
        sum.add({ h.data.a, h.data.b, 16w0xF000, 16w0x2000 });
        sum.subtract({ h.data.c, h.data.d });
        bit<16> result = sum.get();
        h.data.c = result[15:8];
        h.data.d = result[7:0];
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS { apply { } }

SWITCH
