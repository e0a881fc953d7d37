// The last state branches on the VLAN tag, which a packet need not have. Comparing the parser with
// itself shows that nothing depends on an uninitialized header.
#include <core.p4>

header ethernet_t { bit<112> bits; }
header vlan_t { bit<32> bits; }
header ip_t { bit<160> bits; }
header udp_t { bit<64> bits; }
struct headers_t { ethernet_t ethernet; vlan_t vlan; ip_t ip; udp_t udp; }

parser OptionalVlan(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.ethernet);
        transition select(h.ethernet.bits[111:111]) {
            0: untagged;
            1: tagged;
        }
    }
    state untagged {
        h.vlan = { 0 };
        pkt.extract(h.ip);
        transition udp;
    }
    state tagged {
        pkt.extract(h.vlan);
        transition ip;
    }
    state ip {
        pkt.extract(h.ip);
        transition udp;
    }
    state udp {
        pkt.extract(h.udp);
        transition select(h.vlan.bits[31:28]) {
            15: reject;
            default: accept;
        }
    }
}
