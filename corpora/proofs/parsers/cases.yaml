# The case studies of Leapfrog (Doenges's thesis, table 4.2), and one more. `p4conform equiv A B`
# proves each with its options. `change` is a one-bit change to B's text that must be refuted.
version: 1
cases:
  state-rearrangement:
    files: [state-rearrangement.p4, state-rearrangement.p4]
    options: [--parser-a, Plain, --parser-b, Combined]
    change: ["0: suffix", "2: suffix"]
  variable-length:
    files: [variable-length.p4, variable-length.p4]
    options: [--parser-a, Generic, --parser-b, Timestamps]
    change: ["(0x44, 6): stamp1", "(0x44, 7): stamp1"]
  header-initialization:
    files: [header-initialization.p4, header-initialization.p4]
    change: ["15: reject", "14: reject"]
  speculative-loop:
    files: [speculative-loop.p4, speculative-loop.p4]
    options: [--parser-a, OneByOne, --parser-b, Speculative]
    change: ["(0, 1): udp", "(1, 1): udp"]
  relational:
    files: [lenient-and-strict.p4, lenient-and-strict.p4]
    options:
      - --parser-a=Lenient
      - --parser-b=Strict
      - --filter-a=a.h.ethernet.type == 0x0800 || a.h.ethernet.type == 0x86DD
      - >-
        --relation=a.h.ethernet.addresses == b.h.link.addresses &&
        (a.h.ipv4.isValid() ? a.h.ipv4.bits == b.h.short.bits : a.h.ipv6.bits == b.h.long.bits)
    change: ["0x86DD: ipv6", "0x86DC: ipv6"]
  external-filtering:
    files: [lenient-and-strict.p4, lenient-and-strict.p4]
    options:
      - --parser-a=Lenient
      - --parser-b=Strict
      - --filter-a=a.h.ethernet.type == 0x0800 || a.h.ethernet.type == 0x86DD
      - --relation=true
    change: ["0x86DD: ipv6", "0x86DF: ipv6"]
  edge:
    files: [edge.p4, edge.p4]
    change: ["0x88A8: outer_vlan", "0x88A9: outer_vlan"]
  service-provider:
    files: [service-provider.p4, service-provider.p4]
    change: ["0x8848: mpls", "0x8849: mpls"]
  datacenter:
    files: [datacenter.p4, datacenter.p4]
    change: ["(0, 0x6559): gre", "(1, 0x6559): gre"]
  enterprise:
    files: [enterprise.p4, enterprise.p4]
    change: ["58: icmp", "59: icmp"]
  translation-validation:
    files: [edge.p4, edge-hardware.p4]
    change: ["0x810086DD: ipv6", "0x810086DC: ipv6"]
  sub-parser:
    files: [sub-parser.p4, sub-parser.p4]
    options: [--parser-a, Flat, --parser-b, Nested]
    change: ["{ 0: last; default: skipped; }", "{ 1: last; default: skipped; }"]
