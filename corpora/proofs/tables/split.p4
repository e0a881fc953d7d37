// The table of whole.p4, with its entries spread over two.
#include "../frame.h"

control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action count() { h.data.count = h.data.count + 1; }
    table first { key = { h.data.destination : exact; } actions = { count; NoAction; } }
    table second { key = { h.data.destination : exact; } actions = { count; NoAction; } }
    apply {
        if (h.data.isValid()) {
            first.apply();
            second.apply();
        }
    }
}

SWITCH(Main);
