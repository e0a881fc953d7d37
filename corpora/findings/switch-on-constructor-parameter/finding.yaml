format: 1
key: 'bmv2 crash: simplifySwitch.cpp Unexpected comparison with'
title: A switch on a cast of a constructor parameter crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(6): Unexpected comparison 0 with (bit<2>)k;'
  message: |-
    In file: frontends/p4/simplifySwitch.cpp:25
    Compiler Bug: program.p4(6): Unexpected comparison 0 with (bit<2>)k;
                0: { }
                ^
    program.p4(5)
            switch ((bit<2>)k) {
                    ^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifySwitch.
  pass_name: SimplifySwitch
  before: |-
    control C()(bit<1> k) {
        apply {
            switch ((bit<2>)k) {
                2w0: { }
            }
        }
    }

    struct S { }

    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            transition reject;
        }
    }

    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name("c") C(1w1) c_0;
        apply {
            c_0.apply();
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

    control C1(inout S hdr, inout S meta) { apply { } }

    control C2(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, S>(P(), C1(), In(), Out(), C1(), C2()) main;
public_report: https://github.com/p4lang/p4c/issues/5313
notes: The expression is compile-time known, but has no value yet when the compiler tries to choose the
  case. The public report shows it with a directionless parameter of a function.
