// One table that counts some destinations.
#include "../frame.h"

control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    action count() { h.data.count = h.data.count + 1; }
    table all { key = { h.data.destination : exact; } actions = { count; NoAction; } }
    apply {
        if (h.data.isValid()) { all.apply(); }
    }
}

SWITCH(Main);
