#include <v1model.p4>

struct in_t { }
struct s_t { in_t i; }
header H1 { bit a; }
struct S { H1 data; }

action In(S hdr, s_t v1) {
    s_t s = hdr.data.a == 1 ? v1 : { i = {} };
}
