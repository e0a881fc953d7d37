format: 1
key: 'bmv2 violation in P4_14 conversion: calculated field, field_list_calculation, modify_field, set_metadata'
title: payload in a P4_14 field list leaves out the headers that were parsed
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.sum.v
  packet:
    port: 0
    data: ffff01
  allowed:
  - - port: 1
      data: feff01
  observed:
  - port: 1
    data: ffff01
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.sum.v
    allowed: '0xfeff'
    observed: '0xffff'
    differs: true
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  trace:
  - line 6   standard_metadata.egress_spec = 0x1
  - line 7   extract hdr.sum = {v = 0xffff}
  - line 8   extract hdr.data = {a = 0x1}
  - line 17  extern update_checksum_with_payload
  - '         sent to port 1'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: p4c's conversion from P4_14 changes the result.
  pass_name: P4_14 conversion
  after: |-
    header data_t { bit<8> a; }

    header sum_t { bit<16> v; }

    struct metadata { }

    struct headers { @name(".data") data_t data; @name(".sum") sum_t sum; }

    parser ParserImpl(packet_in packet, out headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".start") state start {
            standard_metadata.egress_spec = 9w1;
            packet.extract(hdr.sum);
            packet.extract(hdr.data);
            transition accept;
        }
    }

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control DeparserImpl(packet_out packet, in headers hdr) {
        apply {
            packet.emit(hdr.sum);
            packet.emit(hdr.data);
        }
    }

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply { } }

    control computeChecksum(inout headers hdr, inout metadata meta) {
        apply {
            update_checksum_with_payload(true, { hdr.sum.v }, hdr.sum.v, HashAlgorithm.xor16);
        }
    }

    V1Switch(ParserImpl(), verifyChecksum(), ingress(), egress(), computeChecksum(), DeparserImpl()) main;
public_report: none
notes: '`payload` is "the contents of the packet following the header of the previously mentioned field"
  ("Field Lists"). The converter takes only what the parser did not extract.'
origin: aimed
options:
  std: p4-14
