// The last session given to a slot makes a copy, whatever becomes of the packet.
// rule: pna.mirror
// rule: pna.unspecified.mirror-contents
#include "prelude.h"

MAIN {
    apply {
        h.data.a[3:0] = 0xA;
        mirror_packet((MirrorSlotId_t) 8w1, (MirrorSessionId_t) 16w4);
        mirror_packet((MirrorSlotId_t) 8w1, (MirrorSessionId_t) 16w5);
        drop_packet();
    }
}

NIC
