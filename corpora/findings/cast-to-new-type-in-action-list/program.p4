#include <v1model.p4>

type bit<8> id_t;
header H1 { bit<8> a; }
struct S { H1 data; }

control In(S hdr) {
    action go(in id_t p) { }
    table t {
        actions = { go((id_t)hdr.data.a); }
        default_action = go((id_t)hdr.data.a);
    }
    apply { }
}
