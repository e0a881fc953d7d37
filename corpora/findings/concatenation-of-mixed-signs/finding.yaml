format: 1
key: 'bmv2 rejects-valid: Cannot unify type with (concatenation-of-mixed-signs)'
title: The bmv2 compiler refuses to concatenate a signed and an unsigned value
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(16): [--Werror=type-error] error: ''(int<16>)hdr.data.a'''
  message: |-
    program.p4(16): [--Werror=type-error] error: '(int<16>)hdr.data.a'
            hdr.data.d = 8s1 ++ hdr.data.a;
                                ^^^^^^^^^^
      ---- Actual error:
      Cannot unify type 'bit<8>' with type 'int<16>'
      ---- Originating from:
      Cannot cast from 'bit<8>' to 'int<16>'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
public_report: none
notes: The operands may differ in signedness ("Concatenation"). The back end lowers `++` to a cast that
  changes both sign and width.
origin: aimed
