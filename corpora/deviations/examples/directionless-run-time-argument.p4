#include <core.p4>

bit<8> same(bit<8> known) { return known; }

control c() {
    action store(bit<8> data) { bit<8> copy = same(data); }
    apply { }
}
