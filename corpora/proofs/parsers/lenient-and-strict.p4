// `Lenient` takes whatever is not IPv4 for IPv6, and `Strict` rejects other types.
#include <core.p4>

header ethernet_t { bit<96> addresses; bit<16> type; }
header ipv4_t { bit<160> bits; }
header ipv6_t { bit<320> bits; }
struct lenient_t { ethernet_t ethernet; ipv4_t ipv4; ipv6_t ipv6; }
struct strict_t { ethernet_t link; ipv4_t short; ipv6_t long; }

parser Lenient(packet_in pkt, out lenient_t h) {
    state start {
        pkt.extract(h.ethernet);
        transition select(h.ethernet.type) {
            0x0800: ipv4;
            default: ipv6;
        }
    }
    state ipv4 {
        pkt.extract(h.ipv4);
        transition accept;
    }
    state ipv6 {
        pkt.extract(h.ipv6);
        transition accept;
    }
}

parser Strict(packet_in pkt, out strict_t h) {
    state start {
        pkt.extract(h.link);
        transition select(h.link.type) {
            0x0800: ipv4;
            0x86DD: ipv6;
            default: reject;
        }
    }
    state ipv4 {
        pkt.extract(h.short);
        transition accept;
    }
    state ipv6 {
        pkt.extract(h.long);
        transition accept;
    }
}
