// Registers and counters keep their cells from packet to packet.
#include "../prelude.h"

parser start { BEGIN return ingress; }
register cells { width : 8; instance_count : 2; }
counter seen { type : packets; instance_count : 2; }
action test() {
    register_read(data.c, cells, data.a);
    register_write(cells, data.a, data.b);
    count(seen, data.a);
}
RUN(test)
control ingress { apply(run_test); }
