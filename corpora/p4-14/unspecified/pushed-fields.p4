// push makes a header valid, and says nothing of its fields.
#include "../prelude.h"

header byte_t tags[3];
parser start { BEGIN return tag; }
parser tag { extract(tags[next]); return select(latest.v) { 0 mask 1 : tag; default : ingress; } }
action test() {
    push(tags, 1);
}
RUN(test)
control ingress { apply(run_test); }
