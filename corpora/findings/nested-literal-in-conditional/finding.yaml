format: 1
key: 'bmv2 rejects-valid: could not infer type for expression please specify explicitly'
title: A literal nested in a typed struct literal is refused within a conditional
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(9): [--Werror=type-error] error: { i = {}
    }: could not infer a type for expression; please specify it explicitly'
  message: |-
    program.p4(9): [--Werror=type-error] error: { i = {} }: could not infer a type for expression; please specify it explicitly
        s_t s = hdr.data.a == 1 ? v1 : { i = {} };
                                       ^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SpecializeGenericTypes.
  pass_name: SpecializeGenericTypes
  before: |-
    struct in_t { }

    struct s_t { in_t i; }

    header H1 { bit<1> a; }

    struct S { H1 data; }

    action In(S hdr, s_t v1) {
        s_t s = hdr.data.a == 1w1 ? v1 : { i = {} };
    }
public_report: none
notes: The type of the inner literal follows from the field that it initialises ("Operations on structure-valued
  expressions").
origin: aimed
