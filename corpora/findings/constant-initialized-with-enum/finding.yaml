format: 1
key: 'bmv2 crash in StrengthReduction: readOnlyTypeInference.cpp this point the compilation typechecking
  should not infer new types anymore but did node changed; &'
title: A constant number that is initialized with a member of an enum crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(20): At this point in the compilation typechecking
    should not infer new types anymore, but it did: node hdr.h.a & E.V; changed to hdr.h.a & (bit<8>)E.V;'
  message: |-
    In file: frontends/p4/typeChecking/readOnlyTypeInference.cpp:19
    Compiler Bug: program.p4(20): At this point in the compilation typechecking should not infer new types anymore, but it did: node hdr.h.a & E.V; changed to hdr.h.a & (bit<8>)E.V;
            hdr.h.a = hdr.h.a & MASK;
                      ^^^^^^^^^^^^^^
    program.p4(20)
            hdr.h.a = hdr.h.a & MASK;
                      ^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 930573
blame:
  explanation: The compiler stops in StrengthReduction.
  pass_name: StrengthReduction
  before: |-
    header H { bit<8> a; }

    enum bit<8> E { V = 8w1 }

    const bit<8> MASK = E.V;

    struct S { H h; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.h);
            transition accept;
        }
    }

    control C(inout S hdr, inout M meta) { apply { } }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.h.a = hdr.h.a & E.V;
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, M>(P(), C(), In(), Out(), C(), D()) main;
notes: A serializable enum is cast implicitly to its underlying type ("Implicit casts"). The initializer
  of a constant gets no such cast, so ConstantFolding puts the bare member wherever the constant is used
  (frontends/common/constantFolding.cpp:195).
origin: generated
