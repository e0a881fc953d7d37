format: 1
key: 'bmv2 rejects-valid: and for stacks cannot used parser'
title: push_front and pop_front are refused in a parser
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(9): [--Werror=type-error] error: hdr.s.pop_front:
    ''push_front'' and ''pop_front'' for stacks cannot be used in a parser'
  message: |-
    program.p4(9): [--Werror=type-error] error: hdr.s.pop_front: 'push_front' and 'pop_front' for stacks cannot be used in a parser
            hdr.s.pop_front(1);
            ^^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 800166
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { }

    struct S { H[1] s; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            hdr.s.pop_front(1);
            transition accept;
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M m) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch(P(), C(), In(), In(), C(), D()) main;
notes: '"Operations on header stacks" keeps only `next`, `last` and `lastIndex` to one kind of block,
  and its pseudocode for these two methods moves `nextIndex`, which only a parser can observe. The refusal
  is deliberate (frontends/p4/typeChecking/typeCheckExpr.cpp:1783), and is given as a type error and not
  as a limit of the target, so either the compiler or the text should change.'
origin: generated
