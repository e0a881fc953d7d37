format: 1
key: 'p4c rejects-valid: Field not member structure struct'
title: p4test refuses isValid() of a union that is a field of a struct
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(18): [--Werror=type-error] error: Field u
    is not a member of structure struct S'
  message: |-
    program.p4(18): [--Werror=type-error] error: Field u is not a member of structure struct S
            hdr.data.a = (bit<8>)(bit<1>)hdr.u.isValid();
                                             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'MidEnd_48_FlattenHeaderUnion is the first pass that makes it ill-typed: S has no field
    u.'
  pass_name: FlattenHeaderUnion
  before: |-
    struct S { H data; U u; }

    control D(packet_out pkt, in S hdr) {
        apply {
            pkt.emit<H>(hdr.data);
            pkt.emit<h_t>(hdr.u.h);
        }
    }
  after: |-
    struct S { H data; h_t u_h; }

    control D(packet_out pkt, in S hdr) {
        apply {
            pkt.emit<H>(hdr.data);
            pkt.emit<h_t>(hdr.u_h);
        }
    }
public_report: none
notes: Unions have `isValid()` ("Operations on header unions"). `p4c-bm2-ss` compiles the same call. FlattenHeaderUnion
  expands the call only where it is a whole right side, condition or switch expression (midend/flattenUnions.cpp:73).
  For a union that is a variable, the call is left and is always false.
