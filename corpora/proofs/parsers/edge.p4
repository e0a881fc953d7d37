// Written after the description of parser-gen's Edge parser, with about as many states.
#include "protocols.h"

struct headers_t {
    ethernet_t ethernet;
    vlan_t outer_vlan;
    vlan_t inner_vlan;
    mpls_t mpls0;
    mpls_t mpls1;
    control_word_t control_word;
    ethernet_t inner_ethernet;
    ipv4_t ipv4;
    options_t options;
    ipv6_t ipv6;
    tcp_t tcp;
    udp_t udp;
}

parser Edge(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.ethernet);
        transition select(h.ethernet.type) {
            0x88A8: outer_vlan;
            0x8100: inner_vlan;
            0x8847: mpls0;
            0x0800: ipv4;
            0x86DD: ipv6;
            default: accept;
        }
    }
    state outer_vlan {
        pkt.extract(h.outer_vlan);
        transition select(h.outer_vlan.type) {
            0x8100: inner_vlan;
        }
    }
    state inner_vlan {
        pkt.extract(h.inner_vlan);
        transition select(h.inner_vlan.type) {
            0x8847: mpls0;
            0x0800: ipv4;
            0x86DD: ipv6;
            default: accept;
        }
    }
    state mpls0 {
        pkt.extract(h.mpls0);
        transition select(h.mpls0.bottom) {
            0: mpls1;
            1: guess;
        }
    }
    state mpls1 {
        pkt.extract(h.mpls1);
        transition select(h.mpls1.bottom) {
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
        transition accept;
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
