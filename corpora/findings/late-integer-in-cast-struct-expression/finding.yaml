format: 1
key: 'bmv2 crash in StrengthReduction: readOnlyTypeInference.cpp this point the compilation typechecking
  should not infer new types anymore but did; cast'
title: An `int` that is no literal crashes the compiler as a field of a struct expression with a cast
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(17): At this point in the compilation typechecking
    should not infer new types anymore, but it did: node {'
  message: |-
    In file: frontends/p4/typeChecking/readOnlyTypeInference.cpp:19
    Compiler Bug: program.p4(17): At this point in the compilation typechecking should not infer new types anymore, but it did: node {
      b:1; } changed to {
      b:1; }
            hdr.h = (H){ b = (int){ 1 }[0] };
                       ^^^^^^^^^^^^^^^^^^^^^
    program.p4(17)
            hdr.h = (H){ b = (int){ 1 }[0] };
                       ^^^^^^^^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 930659
blame:
  explanation: The compiler stops in StrengthReduction.
  pass_name: StrengthReduction
  before: |-
    header H { bit<8> b; }

    struct S { H h; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            transition accept;
        }
    }

    control C(inout S hdr, inout M meta) { apply { } }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.h = (H){ b = 1 };
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, M>(P(), C(), In(), Out(), C(), D()) main;
notes: An `int` is cast implicitly to the type of the field that it initializes ("Implicit casts"), and
  the same braces compile without `(H)`. With it, the value gets no cast (frontends/p4/typeChecking/typeCheckExpr.cpp:1212).
  A later pass folds it to a literal, which a read-only type check then has to change.
origin: generated
