format: 1
key: 'bmv2 violation in P4_14 conversion: calculated field, field_list_calculation, set_metadata'
title: A P4_14 packet that fails a verify clause is forwarded
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in packet count
  packet:
    port: 0
    data: '01020000'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.sum.v
    value: '0x0000'
  allowed:
  - []
  observed:
  - port: 1
    data: '01020000'
  fields:
  - name: packet count
    allowed: '0'
    observed: '1'
    differs: true
  trace:
  - '         4 bytes arrive on port 0'
  - line 5   state start
  - line 6   standard_metadata.egress_spec = 0x1
  - line 7   extract hdr.data = {a = 0x1, b = 0x2}
  - line 8   extract hdr.sum = {v = 0x0}
  - line 13  extern verify_checksum
  - '         dropped after ingress'
  rules:
  - p4-14.checksum.verify
  - p4-14.exception.default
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

    header sum_t { bit<16> v; }

    struct metadata { }

    struct headers { @name(".data") data_t data; @name(".sum") sum_t sum; }

    parser ParserImpl(packet_in packet, out headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".start") state start {
            standard_metadata.egress_spec = 9w1;
            packet.extract(hdr.data);
            packet.extract(hdr.sum);
            transition accept;
        }
    }

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control DeparserImpl(packet_out packet, in headers hdr) {
        apply {
            packet.emit(hdr.data);
            packet.emit(hdr.sum);
        }
    }

    control verifyChecksum(inout headers hdr, inout metadata meta) {
        apply {
            verify_checksum(true, { hdr.data }, hdr.sum.v, HashAlgorithm.xor16);
        }
    }

    control computeChecksum(inout headers hdr, inout metadata meta) { apply { } }

    V1Switch(ParserImpl(), verifyChecksum(), ingress(), egress(), computeChecksum(), DeparserImpl()) main;
notes: A mismatch raises `p4_pe_checksum` ("Checksums"), and with no handler the packet is dropped. The
  converter only sets `checksum_error`.
options:
  std: p4-14
