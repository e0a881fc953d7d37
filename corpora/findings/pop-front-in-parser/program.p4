#include <v1model.p4>

header H { }
struct S { H[1] s; }

parser P(out S hdr) {
    state start {
        hdr.s.pop_front(1);
        transition accept;
    }
}
