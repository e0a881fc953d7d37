// departure: type.table.key-type
#include <core.p4>

control c(in bool flag) {
    table t {
        key = { flag : lpm; }
        actions = { NoAction; }
    }
    apply { t.apply(); }
}
