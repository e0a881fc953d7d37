#include <v1model.p4>

control In() {
    action hit() { }
    table t {
        key = { 8w1: ternary; 8w1: ternary; }
        actions = { hit; }
        entries = {
            _: hit;
        }
    }
    apply { }
}
