// MPLS labels and then UDP. `Speculative` takes two labels at a time, and where it has gone one too
// far it reads the second as the start of UDP.
#include <core.p4>

header word_t { bit<32> bits; }
header udp_t { bit<64> bits; }
struct one_t { word_t label; udp_t udp; }
struct two_t { word_t first; word_t second; udp_t udp; }

parser OneByOne(packet_in pkt, out one_t h) {
    state start {
        pkt.extract(h.label);
        transition select(h.label.bits[8:8]) {
            0: start;
            1: udp;
        }
    }
    state udp {
        pkt.extract(h.udp);
        transition accept;
    }
}

parser Speculative(packet_in pkt, out two_t h) {
    state start {
        pkt.extract(h.first);
        pkt.extract(h.second);
        transition select(h.first.bits[8:8], h.second.bits[8:8]) {
            (0, 0): start;
            (0, 1): udp;
            (1, _): overshot;
        }
    }
    state udp {
        pkt.extract(h.udp);
        transition accept;
    }
    state overshot {
        word_t rest;
        pkt.extract(rest);
        h.udp = { h.second.bits ++ rest.bits };
        transition accept;
    }
}
