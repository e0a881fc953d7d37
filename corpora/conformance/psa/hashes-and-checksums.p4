// The CRC-16 of "123456789" is 0xBB3D, whether it is hashed at once or in parts.
// rule: psa.hash
// rule: psa.checksum
#include "prelude.h"

INGRESS {
    Hash<bit<16>>(PSA_HashAlgorithm_t.CRC16) whole;
    Checksum<bit<16>>(PSA_HashAlgorithm_t.CRC16) parts;
    apply {
        h.data.a = (bit<8>) whole.get_hash({ 72w0x313233343536373839 });
        h.data.b = (bit<8>) whole.get_hash(16w0x10, { 72w0x313233343536373839 }, 16w16);
        parts.update(32w0x31323334);
        parts.update(40w0x3536373839);
        h.data.c = parts.get()[15:8];
        send_to_port(ostd, (PortId_t) 32w1);
    }
}
EGRESS { apply { } }

SWITCH
