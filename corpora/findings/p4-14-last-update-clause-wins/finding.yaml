format: 1
key: 'bmv2 violation in P4_14 conversion: ==, calculated field, field_list_calculation, modify_field,
  set_metadata'
title: Of two P4_14 update clauses that apply, the last is taken
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.sum.v
  packet:
    port: 0
    data: '010000'
  allowed:
  - - port: 1
      data: 01feff
  observed:
  - port: 1
    data: '010100'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.sum.v
    allowed: '0xfeff'
    observed: '0x0100'
    differs: true
  trace:
  - line 6   standard_metadata.egress_spec = 0x1
  - line 7   extract hdr.data = {a = 0x1}
  - line 8   extract hdr.sum = {v = 0x0}
  - line 23  then
  - line 23  extern update_checksum
  - '         sent to port 1'
  rules:
  - p4-14.checksum.update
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

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply { } }

    control computeChecksum(inout headers hdr, inout metadata meta) {
        apply {
            update_checksum(hdr.data.a == 8w1, { hdr.data.a }, hdr.sum.v, HashAlgorithm.csum16);
            update_checksum(true, { hdr.data.a }, hdr.sum.v, HashAlgorithm.xor16);
        }
    }

    V1Switch(ParserImpl(), verifyChecksum(), ingress(), egress(), computeChecksum(), DeparserImpl()) main;
public_report: none
notes: '"The first entry with a condition satisfied by the packet (or with no condition specified) determines
  the association" ("Checksums"). The converter runs every clause.'
origin: aimed
options:
  std: p4-14
