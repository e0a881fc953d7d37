#include <v1model.p4>

enum bit<8> e_t { P = 1 }
struct s_t { bit<8> x; }

action In() {
    s_t s = { e_t.P };
}
