// Primitives run one after another, and a field is passed to an action by reference.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action bump(field, by) { add_to_field(field, by); }
action test() {
    modify_field(data.a, 1);
    modify_field(data.b, data.a);
    bump(data.c, 2);
    bump(data.c, data.b);
}
RUN(test)
control ingress { apply(run_test); }
