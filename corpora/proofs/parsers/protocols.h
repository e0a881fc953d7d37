// Headers with only the fields that parsers branch on spelled out.
#include <core.p4>

header ethernet_t { bit<96> addresses; bit<16> type; }
header vlan_t { bit<16> tag; bit<16> type; }
header mpls_t { bit<23> label; bit<1> bottom; bit<8> ttl; }
header control_word_t { bit<32> bits; }
header ipv4_t { bit<4> version; bit<4> ihl; bit<64> middle; bit<8> protocol; bit<80> rest; }
header options_t { varbit<320> bits; }
header ipv6_t { bit<48> start; bit<8> next; bit<264> rest; }
header tcp_t { bit<160> bits; }
header udp_t { bit<16> source; bit<16> destination; bit<32> rest; }
header icmp_t { bit<32> bits; }
header gre_t { bit<2> flags; bit<1> has_key; bit<13> more; bit<16> type; }
header key_t { bit<32> bits; }
header vxlan_t { bit<64> bits; }
header arp_t { bit<16> hardware; bit<16> protocol; bit<32> rest; }
header arp_ipv4_t { bit<160> bits; }
