format: 1
key: 'bmv2 rejects-valid in RemoveLeftSlices: Cannot unify type with; modify_field, set_metadata, signed'
title: modify_field with a mask is refused on a signed P4_14 field
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8): [--Werror=type-error] error: ''(int<8>)2w1'''
  message: |-
    program.p4(8): [--Werror=type-error] error: '(int<8>)2w1'
    action test() { modify_field(data.a, 1, 3); }
                                         ^
      ---- Actual error:
      Cannot unify type 'bit<2>' with type 'int<8>'
      ---- Originating from:
      Cannot cast from 'bit<2>' to 'int<8>'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: 'SimpleSwitchMidEnd_42_RemoveLeftSlices is the first pass that makes it ill-typed: cannot
    cast bit<2> to int<8> at once.'
  pass_name: RemoveLeftSlices
  before: |-
    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            hdr.data.a[1:0] = 2w1;
        }
        @name(".t") table t_0 {
            actions = { test(); }
            default_action = test();
        }
        apply {
            t_0.apply();
        }
    }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply @hidden { } }

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply @hidden { } }

    control computeChecksum(inout headers hdr, inout metadata meta) { apply @hidden { } }
  after: |-
    control ingress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) {
        @name(".test") action test() {
            hdr.data.a = hdr.data.a & ~8s0x3 | (int<8>)2w1 << 0 & 8s0x3;
        }
        @name(".t") table t_0 {
            actions = { test(); }
            default_action = test();
        }
        apply {
            t_0.apply();
        }
    }

    control egress(inout headers hdr, inout metadata meta, inout standard_metadata_t standard_metadata) { apply { } }

    control verifyChecksum(inout headers hdr, inout metadata meta) { apply { } }

    control computeChecksum(inout headers hdr, inout metadata meta) { apply { } }
notes: The mask applies to any field ("Primitive Actions"). The converter writes a slice assignment, which
  a later pass cannot type.
options:
  std: p4-14
