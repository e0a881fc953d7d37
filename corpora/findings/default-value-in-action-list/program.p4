#include <v1model.p4>

struct s_t { bit x; }

control In() {
    action go(in s_t p) { }
    table t {
        actions = { go({ ... }); }
        default_action = go({ ... });
    }
    apply { }
}
