format: 1
key: 'bmv2 crash: crash.cpp Exiting with SIGSEGV; not minimized'
title: A constructor argument of a new type crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Exiting with SIGSEGV'
  message: |-
    In file: lib/crash.cpp:288
    Compiler Bug: Exiting with SIGSEGV
  warnings:
  - 'program.p4(20): [--Werror=not-found] error: id_t: declaration not found'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2001021
blame:
  explanation: The compiler stops in EvaluatorPass.
  pass_name: EvaluatorPass
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    type bit<8> id_t;

    control Sub()(id_t id) { apply @hidden { } }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply @hidden { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("sub") Sub((id_t)8w1) sub_0;
        apply {
            sub_0.apply();
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply @hidden { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: The declaration of the type is removed while the cast in the argument still names it. The same
  value is accepted as an argument of `apply`.
origin: generated
