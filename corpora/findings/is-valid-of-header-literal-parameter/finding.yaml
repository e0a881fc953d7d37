format: 1
key: 'bmv2 crash in Inline: readOnlyTypeInference.cpp this point the compilation typechecking should not
  infer new types anymore but did node changed; is-valid-of-header-literal-parameter'
title: A control that is passed `{#}` crashes the compiler if it calls isValid
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(7): At this point in the compilation typechecking
    should not infer new types anymore, but it did: node (H){#}.isValid(); changed to false;'
  message: |-
    In file: frontends/p4/typeChecking/readOnlyTypeInference.cpp:19
    Compiler Bug: program.p4(7): At this point in the compilation typechecking should not infer new types anymore, but it did: node (H){#}.isValid(); changed to false;
            if (p.isValid()) h.a = 1;
                ^^^^^^^^^^^
    program.p4(7)
            if (p.isValid()) h.a = 1;
                ^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 930896
blame:
  explanation: The compiler stops in Inline.
  pass_name: Inline
  before: |-
    header H { bit<8> a; }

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
            {
                if (((H){#}).isValid()) {
                    hdr.h.a = 8w1;
                }
            }
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, M>(P(), C(), In(), Out(), C(), D()) main;
notes: '`{#}` is a header, and may be an `in` argument. Inlining puts it in the place of the parameter.
  The type checker folds `isValid()` of a literal (frontends/p4/typeChecking/typeCheckExpr.cpp:2043),
  which it may no longer do by then.'
origin: generated
