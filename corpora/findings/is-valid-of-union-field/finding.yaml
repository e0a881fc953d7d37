format: 1
key: 'p4c rejects-valid: Field not member structure struct'
title: p4test refuses isValid() of a union that is a field of a struct
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(13): [--Werror=type-error] error: Field u
    is not a member of structure struct S'
  message: |-
    program.p4(13): [--Werror=type-error] error: Field u is not a member of structure struct S
            hdr.data.d = (bit<8>)(bit)hdr.u.isValid();
                                          ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'MidEnd_48_FlattenHeaderUnion is the first pass that makes it ill-typed: S has no field
    u.'
  pass_name: FlattenHeaderUnion
  before: struct S { H1 data; u_t u; }
  after: struct S { H1 data; }
public_report: none
notes: Unions have `isValid()` ("Operations on header unions"). p4c-bm2-ss compiles the same call.
