// The parser of edge.p4 in the form that a hardware compiler gives it: states merged and split, keys
// packed into masks, speculative lookahead, and a state for each length. It stands in for the output
// of parser-gen's compiler, which the thesis shows only in part.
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

parser EdgeRows(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.ethernet);
        transition select(h.ethernet.type) {
            0x88A8: two_vlans;
            0x8100: one_vlan;
            0x8847: labels;
            0x0800: ipv4;
            0x86DD: ipv6;
            default: accept;
        }
    }
    state two_vlans {
        pkt.extract(h.outer_vlan);
        pkt.extract(h.inner_vlan);
        transition select(h.outer_vlan.type ++ h.inner_vlan.type) {
            0x81008847: labels;
            0x81000800: ipv4;
            0x810086DD: ipv6;
            0x81000000 &&& 0xFFFF0000: accept;
        }
    }
    state one_vlan {
        pkt.extract(h.inner_vlan);
        transition select(h.inner_vlan.type) {
            0x8847: labels;
            0x0800: ipv4;
            0x86DD: ipv6;
            default: accept;
        }
    }
    state labels {
        pkt.extract(h.mpls0);
        transition select(h.mpls0.bottom ++ pkt.lookahead<bit<4>>()) {
            0x00 &&& 0x10: second_label;
            0x10: pseudowire;
            0x14: ipv4;
            0x16: ipv6;
        }
    }
    state second_label {
        pkt.extract(h.mpls1);
        transition select(h.mpls1.bottom ++ pkt.lookahead<bit<4>>()) {
            0x10: pseudowire;
            0x14: ipv4;
            0x16: ipv6;
        }
    }
    state pseudowire {
        pkt.extract(h.control_word);
        pkt.extract(h.inner_ethernet);
        transition accept;
    }
    state ipv4 {
        pkt.extract(h.ipv4);
        transition select(h.ipv4.ihl, h.ipv4.protocol) {
            (5, 6): tcp;
            (5, 17): udp;
            (5, _): accept;
            (6, _): options_4;
            (7, _): options_8;
            (8, _): options_12;
        }
    }
    state options_4 {
        pkt.extract(h.options, 32);
        transition select(h.ipv4.protocol) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state options_8 {
        pkt.extract(h.options, 64);
        transition select(h.ipv4.protocol) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state options_12 {
        pkt.extract(h.options, 96);
        transition select(h.ipv4.protocol) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state ipv6 {
        transition select(pkt.lookahead<bit<56>>()[7:0]) {
            6: ipv6_tcp;
            17: ipv6_udp;
            default: ipv6_only;
        }
    }
    state ipv6_tcp {
        pkt.extract(h.ipv6);
        pkt.extract(h.tcp);
        transition accept;
    }
    state ipv6_udp {
        pkt.extract(h.ipv6);
        pkt.extract(h.udp);
        transition accept;
    }
    state ipv6_only {
        pkt.extract(h.ipv6);
        transition accept;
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
