// departure: type.entry.suits-key
#include <core.p4>

control c(in bit<8> x) {
    table t {
        key = { x : exact; }
        actions = { NoAction; }
        const entries = { 0x10 &&& 0xFE : NoAction; }
    }
    apply { t.apply(); }
}
