// A recirculated packet keeps its changes, and its passes are counted.
// rule: pna.recirculate
#include "prelude.h"

MAIN {
    apply {
        h.data.a = h.data.a + 0x10;
        h.data.b = (bit<8>) (PassNumberUint_t) istd.pass;
        if (h.data.b < 2) { recirculate(); } else { send_to_port((PortId_t) 32w1); }
    }
}

NIC
