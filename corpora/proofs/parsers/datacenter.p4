// Written after the description of parser-gen's Datacenter parser, with about as many states.
#include "protocols.h"

struct headers_t {
    ethernet_t ethernet;
    vlan_t[2] vlan;
    ipv4_t ipv4;
    options_t options;
    ipv6_t ipv6;
    icmp_t icmp;
    tcp_t tcp;
    udp_t udp;
    gre_t[3] gre;
    key_t key;
    vxlan_t vxlan;
    ethernet_t inner_ethernet;
    arp_t arp;
    arp_ipv4_t arp_ipv4;
}

parser Datacenter(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.ethernet);
        transition select(h.ethernet.type) {
            0x8100: vlan;
            0x9100: vlan;
            0x88A8: vlan;
            0x0800: ipv4;
            0x86DD: ipv6;
            0x0806: arp;
            0x8035: arp;
            default: accept;
        }
    }
    state vlan {
        pkt.extract(h.vlan.next);
        transition select(h.vlan.last.type) {
            0x8100: vlan;
            0x9100: vlan;
            0x88A8: vlan;
            0x0800: ipv4;
            0x86DD: ipv6;
            0x0806: arp;
            0x8035: arp;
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
            1: icmp;
            47: gre;
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state ipv6 {
        pkt.extract(h.ipv6);
        transition select(h.ipv6.next) {
            47: gre;
            58: icmp;
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state icmp {
        pkt.extract(h.icmp);
        transition accept;
    }
    state tcp {
        pkt.extract(h.tcp);
        transition accept;
    }
    state udp {
        pkt.extract(h.udp);
        transition select(h.udp.destination) {
            4789: vxlan;
            default: accept;
        }
    }
    state gre {
        pkt.extract(h.gre.next);
        transition select(h.gre.last.has_key, h.gre.last.type) {
            (1, 0x6558): nvgre;
            (0, 0x6559): gre;
            default: accept;
        }
    }
    state nvgre {
        pkt.extract(h.key);
        transition inner_ethernet;
    }
    state vxlan {
        pkt.extract(h.vxlan);
        transition inner_ethernet;
    }
    state inner_ethernet {
        pkt.extract(h.inner_ethernet);
        transition accept;
    }
    state arp {
        pkt.extract(h.arp);
        transition select(h.arp.protocol) {
            0x0800: arp_ipv4;
            default: accept;
        }
    }
    state arp_ipv4 {
        pkt.extract(h.arp_ipv4);
        transition accept;
    }
}
