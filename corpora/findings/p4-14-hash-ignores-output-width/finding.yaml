format: 1
key: 'bmv2 violation in P4_14 conversion: field_list_calculation, modify_field_with_hash_based_offset,
  set_metadata'
title: A P4_14 hash is not cut to its output_width
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '0100'
  allowed:
  - - port: 1
      data: '0101'
  observed:
  - port: 1
    data: 012d
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0x01'
    observed: '0x2d'
    differs: true
  trace:
  - line 4   standard_metadata.egress_spec = 0x1
  - line 5   extract hdr.data = {a = 0x1, b = 0x0}
  - line 13  table t misses
  - line 10  action test
  - line 11  extern hash
  - line 11  extern hash
  - '         sent to port 1'
  rules:
  - p4-14.primitive.hash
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

    struct metadata { }

    struct headers { @name(".data") data_t data; }

    parser ParserImpl(packet_in packet, out headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".start") state start {
            standard_metadata.egress_spec = 9w1;
            packet.extract(hdr.data);
            transition accept;
        }
    }

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            hash(hdr.data.b, HashAlgorithm.crc16, (bit<4>)0, { hdr.data.a }, (bit<8>)100);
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
notes: The offset is the base plus the calculation's value modulo the size, and that value has `output_width`
  bits ("Checksums and Hash-value generators"). Whichever four bits are taken, the result is below 16.
origin: aimed
options:
  std: p4-14
