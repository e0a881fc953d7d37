format: 1
key: 'bmv2 rejects-valid: Field not member structure struct'
title: standard_metadata.parser_status is refused in P4_14
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8): [--Werror=type-error] error: Field parser_status
    is not a member of structure struct standard_metadata'
  message: |-
    program.p4(8): [--Werror=type-error] error: Field parser_status is not a member of structure struct standard_metadata
    action test() { modify_field(data.a, standard_metadata.parser_status); }
                                                           ^^^^^^^^^^^^^
    p4include/v1model.p4(55)
    struct standard_metadata_t {
           ^^^^^^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_0_ParseAnnotationBodies is the first pass that makes it ill-typed: standard_metadata_t
    has no field parser_status.'
  pass_name: ParseAnnotationBodies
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
            hdr.data.a = (bit<8>)standard_metadata.parser_status;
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
notes: Support for the field is mandatory ("Standard Intrinsic Metadata").
options:
  std: p4-14
