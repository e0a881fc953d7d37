format: 1
key: 'bmv2 rejects-valid: Cannot unify type with (signed-slice-assignment)'
title: The bmv2 compiler refuses an assignment to a slice of a signed value
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(16): [--Werror=type-error] error: ''(int<8>)2w1'''
  message: |-
    program.p4(16): [--Werror=type-error] error: '(int<8>)2w1'
            hdr.data.a[1:0] = 1;
                              ^
      ---- Actual error:
      Cannot unify type 'bit<2>' with type 'int<8>'
      ---- Originating from:
      Cannot cast from 'bit<2>' to 'int<8>'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: 'SimpleSwitchMidEnd_42_RemoveLeftSlices is the first pass that makes it ill-typed: cannot
    cast bit<2> to int<8> at once.'
  pass_name: RemoveLeftSlices
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a[1:0] = 2w1;
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = hdr.data.a & ~8s0x3 | (int<8>)2w1 << 0 & 8s0x3;
        }
    }
public_report: none
notes: Slices of `int<W>` are l-values like those of `bit<W>` ("Operations on fixed-width signed integers").
  The pass that removes them makes a cast that changes both sign and width.
origin: aimed
