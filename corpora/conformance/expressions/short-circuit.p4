// &&, || and ?: evaluate only the operands that they need.
// rule: operator.and
// rule: operator.or
// rule: operator.not
// rule: expression.conditional
#include "../prelude.h"

bool note(inout bit<8> count, in bool result) { count = count + 1; return result; }

control Test(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    apply {
        bool first = h.data.a == 1;
        bool both = first && note(h.data.b, true);
        bool either = first || note(h.data.c, false);
        bool chosen = first ? note(h.data.d, both) : !either;
        h.data.a = (bit<8>) ((bit<1>) both ++ (bit<1>) either ++ (bit<1>) chosen);
    }
}

V1Switch(ParseData(), NoChecksum(), Test(), Pass(), NoChecksum(), EmitAll()) main;
