format: 1
key: 'bmv2 rejects-valid in ParseAnnotationBodies: Cannot unify type with; register, register_write, set_metadata,
  signed'
title: register_write of a signed P4_14 field of another width is refused
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: ''(bit<16>)hdr.data.a'''
  message: |-
    program.p4(5): [--Werror=type-error] error: '(bit<16>)hdr.data.a'
    action test() { register_write(r, 0, data.a); }
                                         ^^^^^^
      ---- Actual error:
      Cannot unify type 'int<8>' with type 'bit<16>'
      ---- Originating from:
      Cannot cast from 'int<8>' to 'bit<16>'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_0_ParseAnnotationBodies is the first pass that makes it ill-typed: cannot cast
    int<8> to bit<16> at once.'
  pass_name: ParseAnnotationBodies
  after: |-
    header data_t { int<8> a; }

    struct metadata { }

    struct headers { @name(".data") data_t data; }

    parser ParserImpl(packet_in packet, out headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".start") state start {
            transition accept;
        }
    }

    @name(".r") register<bit<16>, bit<32>>(32w1) r;

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            r.write((bit<32>)32w0, (bit<16>)hdr.data.a);
        }
        @name(".t") table t {
            actions = { test; }
        }
        apply {
            t.apply();
        }
    }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control DeparserImpl(packet_out packet, in headers hdr) { apply { } }

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply { } }

    control computeChecksum(inout headers hdr, inout metadata meta) { apply { } }

    V1Switch(ParserImpl(), verifyChecksum(), ingress(), egress(), computeChecksum(), DeparserImpl()) main;
public_report: none
notes: A value is converted to the width of its destination ("Field Value Conversions").
options:
  std: p4-14
