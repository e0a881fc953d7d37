format: 1
key: 'bmv2 violation in P4_14 conversion: select, set_metadata'
title: A P4_14 parser exception neither drops the packet nor runs its handler
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in packet count
  packet:
    port: 0
    data: '0100'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x00'
  allowed:
  - []
  observed:
  - port: 1
    data: '0100'
  fields:
  - name: packet count
    allowed: '0'
    observed: '1'
    differs: true
  trace:
  - '         2 bytes arrive on port 0'
  - line 3   state start
  - line 4   standard_metadata.egress_spec = 0x1
  - line 5   extract hdr.data = {a = 0x1, b = 0x0}
  - line 6   reject with error.NoMatch
  - '         dropped after ingress'
  rules:
  - p4-14.exception.default
  - p4-14.parser.select
  - p4-14.parser.set-metadata
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: p4c's conversion from P4_14 changes the result.
  pass_name: P4_14 conversion
  after: |-
    header data_t { bit<8> a; bit<8> b; }

    struct metadata { }

    struct headers { @name(".data") data_t data; }

    parser ParserImpl(packet_in packet, out headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".start") state start {
            standard_metadata.egress_spec = 9w1;
            packet.extract(hdr.data);
            transition select(hdr.data.a) {
                8w0: accept;
            }
        }
    }

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control DeparserImpl(packet_out packet, in headers hdr) {
        apply {
            packet.emit(hdr.data);
        }
    }

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply { } }

    control computeChecksum(inout headers hdr, inout metadata meta) { apply { } }

    V1Switch(ParserImpl(), verifyChecksum(), ingress(), egress(), computeChecksum(), DeparserImpl()) main;
notes: With no handler "the packet is dropped by the parser" ("Default Exception Handling"). The converter
  leaves the packet to ingress with `parser_error` set. It gives no warning.
options:
  std: p4-14
