format: 1
key: 'bmv2 violation in P4_14 conversion: field_list_calculation, modify_field_with_hash_based_offset,
  select, set_metadata'
title: A P4_14 hash takes in the fields of an invalid header
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '0200'
  allowed:
  - - port: 1
      data: 0281
  observed:
  - port: 1
    data: 02a1
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.data.a
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.b
    allowed: '0x81'
    observed: '0xa1'
    differs: true
  trace:
  - line 6   standard_metadata.egress_spec = 0x1
  - line 7   extract hdr.data = {a = 0x2, b = 0x0}
  - line 19  table t misses
  - line 16  action test
  - line 17  extern hash
  - '         sent to port 1'
  rules:
  - p4-14.calculation.invalid-header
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
    header data_t { bit<8> a; bit<8> b; }

    header sum_t { bit<16> v; }

    struct metadata { }

    struct headers { @name(".data") data_t data; @name(".sum") sum_t sum; }

    parser ParserImpl(packet_in packet, out headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".start") state start {
            standard_metadata.egress_spec = 9w1;
            packet.extract(hdr.data);
            transition accept;
        }
    }

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            hash(hdr.data.b, HashAlgorithm.crc16, (bit<16>)0, { hdr.data.a, hdr.sum.v }, (bit<32>)256);
        }
        @name(".t") table t {
            actions = { test; }
            default_action = test();
        }
        apply {
            t.apply();
        }
    }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control DeparserImpl(packet_out packet, in headers hdr) {
        apply {
            packet.emit(hdr.data);
        }
    }

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply { } }

    control computeChecksum(inout headers hdr, inout metadata meta) { apply { } }

    V1Switch(ParserImpl(), verifyChecksum(), ingress(), egress(), computeChecksum(), DeparserImpl()) main;
public_report: none
notes: Such fields "are left out of the field list" ("Primitive Actions").
origin: aimed
options:
  std: p4-14
