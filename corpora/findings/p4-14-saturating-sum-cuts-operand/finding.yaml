format: 1
key: 'bmv2 violation in P4_14 conversion: add_to_field, saturating, set_metadata'
title: A saturating P4_14 sum first cuts a wider operand
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '000100'
  allowed:
  - - port: 1
      data: ff0100
  observed:
  - port: 1
    data: '000100'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.data.a
    allowed: '0xff'
    observed: '0x00'
    differs: true
  - name: hdr.data.b
    allowed: '0x0100'
    observed: '0x0100'
    differs: false
  trace:
  - line 4   standard_metadata.egress_spec = 0x1
  - line 5   extract hdr.data = {a = 0x0, b = 0x100}
  - line 9   table t misses
  - line 8   action test
  - line 8   hdr.data.a = 0xff
  - '         sent to port 1'
  rules:
  - p4-14.primitive.saturate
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
    header data_t { @saturating bit<8> a; bit<16> b; }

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
            hdr.data.a = hdr.data.a |+| (bit<8>)hdr.data.b;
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
notes: The sum is taken of the values and then stopped at the bounds of the field ("Field Assignment and
  Saturation Attributes"). The converter casts the operand to the width of the field first, so adding
  256 adds nothing.
options:
  std: p4-14
