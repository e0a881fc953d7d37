// States, keysets and value sets.
#include <core.p4>

enum bit<8> Kind { Short = 1, Long = 2 }

header H {
    Kind kind;
    bit<8> size;
}

struct Pair {
    bit<8> kind;
    bit<8> size;
}

parser p(packet_in packet, out H h) {
    value_set<Pair>(4) pairs;
    state start {
        packet.extract(h);
        transition select(h.kind, h.size) {
            (Kind.Short, 1 .. 7): accept;
            (Kind.Long, 0x80 &&& 0xc0): more;
            (_, default): silent;
        }
    }
    state more {
        transition select((bit<8>)h.kind, h.size) {
            pairs: accept;
            _: reject;
        }
    }
    state silent {}
}

parser Block(packet_in packet, out H h);
package Top(Block b);
Top(p()) main;
