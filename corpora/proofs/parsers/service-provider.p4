// Written after the description of parser-gen's Service Provider parser, with about as many states.
#include "protocols.h"

struct headers_t {
    ethernet_t ethernet;
    mpls_t[5] mpls;
    control_word_t control_word;
    ethernet_t inner_ethernet;
    ipv4_t ipv4;
    options_t options;
    ipv6_t ipv6;
    tcp_t tcp;
    udp_t udp;
}

parser ServiceProvider(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.ethernet);
        transition select(h.ethernet.type) {
            0x8847: mpls;
            0x8848: mpls;
            0x0800: ipv4;
            0x86DD: ipv6;
            default: accept;
        }
    }
    state mpls {
        pkt.extract(h.mpls.next);
        transition select(h.mpls.last.bottom) {
            0: mpls;
            1: guess;
        }
    }
    state guess {
        transition select(pkt.lookahead<bit<4>>()) {
            0: control_word;
            4: ipv4;
            6: ipv6;
        }
    }
    state control_word {
        pkt.extract(h.control_word);
        transition inner_ethernet;
    }
    state inner_ethernet {
        pkt.extract(h.inner_ethernet);
        transition select(h.inner_ethernet.type) {
            0x0800: ipv4;
            0x86DD: ipv6;
            default: accept;
        }
    }
    state ipv4 {
        pkt.extract(h.ipv4);
        transition select(h.ipv4.ihl) {
            5: after_ipv4;
            6 .. 8: options;
        }
    }
    state options {
        pkt.extract(h.options, (bit<32>) (h.ipv4.ihl - 5) * 32);
        transition after_ipv4;
    }
    state after_ipv4 {
        transition select(h.ipv4.protocol) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state ipv6 {
        pkt.extract(h.ipv6);
        transition select(h.ipv6.next) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state tcp {
        pkt.extract(h.tcp);
        transition accept;
    }
    state udp {
        pkt.extract(h.udp);
        transition accept;
    }
}
