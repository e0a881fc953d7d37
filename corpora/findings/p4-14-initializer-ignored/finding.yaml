format: 1
key: 'bmv2 violation in P4_14 conversion: initializer, modify_field, set_metadata'
title: The initializer of P4_14 metadata is ignored
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '00'
  allowed:
  - - port: 1
      data: '07'
  observed:
  - port: 1
    data: '00'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.data.a
    allowed: '0x07'
    observed: '0x00'
    differs: true
  trace:
  - line 5   standard_metadata.egress_spec = 0x1
  - line 6   extract hdr.data = {a = 0x0}
  - line 10  table t misses
  - line 9   action test
  - line 9   hdr.data.a = 0x7
  - '         sent to port 1'
  rules:
  - p4-14.metadata.initializer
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
    @name("data_t") struct data_t_0 { bit<8> a; }

    header data_t { bit<8> a; }

    struct metadata { @name(".m") data_t_0 m; }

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
            hdr.data.a = meta.m.a;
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
notes: '"If an initializer is present, the named fields are initialized to the indicated values" ("Header
  and Metadata Instances").'
origin: aimed
options:
  std: p4-14
