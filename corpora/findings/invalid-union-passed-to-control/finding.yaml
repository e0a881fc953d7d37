format: 1
key: 'bmv2 crash: simplifyDefUse.cpp locations known for InvalidHeaderUnion'
title: Passing an invalid union to a control or parser crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: no locations known for <InvalidHeaderUnion>(41543)'
  message: |-
    In file: frontends/p4/simplifyDefUse.cpp:339
    Compiler Bug: no locations known for <InvalidHeaderUnion>(41543)
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 920763
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    header H { bit<8> a; }

    header_union U { H x; }

    struct S { H h; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            transition accept;
        }
    }

    control C(inout S hdr, inout M meta) { apply @hidden { } }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            if (((U){#}).x.isValid()) {
                hdr.h.a = 8w1;
            }
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply @hidden { } }

    control D(packet_out pkt, in S hdr) { apply @hidden { } }

    V1Switch<S, M>(P(), C(), In(), Out(), C(), D()) main;
notes: '`{#}` is a value of a header union too ("Operations on header unions"). Inlining puts it in the
  place of the parameter, and def-use analysis then asks for its locations (frontends/p4/simplifyDefUse.cpp:339).
  It has a case for an invalid header, and none for an invalid union.'
origin: generated
