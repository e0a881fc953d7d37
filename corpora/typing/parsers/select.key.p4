// error: type.select.key
#include <core.p4>

struct S { bit<8> f; }

parser p(packet_in packet) {
    state start {
        S s = { 1 };
        transition select(s) {
            default: accept;
        }
    }
}

parser Block(packet_in packet);
package Top(Block b);
Top(p()) main;
