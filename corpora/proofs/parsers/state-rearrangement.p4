// `Combined` takes the four bytes that UDP and TCP share before it branches.
#include <core.p4>

header word_t { bit<32> bits; }
header wide_t { bit<64> bits; }
struct plain_t { wide_t ip; word_t udp; wide_t tcp; }
struct combined_t { wide_t ip; word_t prefix; word_t suffix; }

parser Plain(packet_in pkt, out plain_t h) {
    state start {
        pkt.extract(h.ip);
        transition select(h.ip.bits[23:20]) {
            1: udp;
            0: tcp;
        }
    }
    state udp {
        pkt.extract(h.udp);
        transition accept;
    }
    state tcp {
        pkt.extract(h.tcp);
        transition accept;
    }
}

parser Combined(packet_in pkt, out combined_t h) {
    state start {
        pkt.extract(h.ip);
        pkt.extract(h.prefix);
        transition select(h.ip.bits[23:20]) {
            1: accept;
            0: suffix;
        }
    }
    state suffix {
        pkt.extract(h.suffix);
        transition accept;
    }
}
