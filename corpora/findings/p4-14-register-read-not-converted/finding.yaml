format: 1
key: 'bmv2 rejects-valid in ParseAnnotationBodies: Cannot unify type with; register, register_read, set_metadata,
  signed'
title: register_read into a P4_14 field of another signedness or width is refused
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: ''r.read(hdr.data.a,
    32w0)'''
  message: |-
    program.p4(5): [--Werror=type-error] error: 'r.read(hdr.data.a, 32w0)'
    action test() { register_read(data.a, r, 0); }
                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^
      ---- Actual error:
      Cannot unify type 'int<8>' with type 'bit<8>'
      ---- Originating from:
      program.p4(5): Type of argument 'hdr.data.a' (int<8>) does not match type of parameter 'result' (bit<8>)
      action test() { register_read(data.a, r, 0); }
                                    ^^^^^^
      p4include/v1model.p4(313)
          void read(out T result, in I index);
                          ^^^^^^
      ---- Originating from:
      p4include/v1model.p4(313): Function type 'read' does not match invocation type '<Method call>'
          void read(out T result, in I index);
               ^^^^
      program.p4(5)
      action test() { register_read(data.a, r, 0); }
                      ^^^^^^^^^^^^^^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_0_ParseAnnotationBodies is the first pass that makes it ill-typed: argument result
    of read must be bit<8>, not int<8>.'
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

    @name(".r") register<bit<8>, bit<32>>(32w1) r;

    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            r.read(hdr.data.a, (bit<32>)32w0);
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
notes: A value is converted when it is assigned to a field ("Field Value Conversions").
origin: aimed
options:
  std: p4-14
