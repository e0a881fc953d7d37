format: 1
key: 'bmv2 violation in P4_14 conversion: ==, modify_field, set_metadata'
title: A P4_14 constant is cut to the width of the field that it is compared with
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '0000'
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  - name: hdr.data.b
    value: '0x00'
  allowed:
  - - port: 1
      data: '0000'
  observed:
  - port: 1
    data: '0001'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.data.a
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.data.b
    allowed: '0x00'
    observed: '0x01'
    differs: true
  trace:
  - '         2 bytes arrive on port 0'
  - line 3   state start
  - line 4   standard_metadata.egress_spec = 0x1
  - line 5   extract hdr.data = {a = 0x0, b = 0x0}
  - line 10  else
  - '         sent to port 1'
  rules:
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
            transition accept;
        }
    }

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            hdr.data.b = 8w1;
        }
        @name(".t") table t {
            actions = { @defaultonly test; }
            default_action = test();
        }
        apply {
            if (hdr.data.a == 8w0) {
                t.apply();
            }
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
public_report: https://github.com/p4lang/p4c/issues/2023
notes: All values of an expression are converted to the largest width ("Field Value Conversions"), so
  no byte equals 256. The public report, which is closed, shows it in a subtraction.
options:
  std: p4-14
