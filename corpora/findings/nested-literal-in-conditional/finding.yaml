format: 1
key: 'bmv2 rejects-valid: could not infer type for expression please specify explicitly'
title: A literal nested in a typed struct literal is refused within a conditional
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(6): [--Werror=type-error] error: { a = 8w1
    }: could not infer a type for expression; please specify it explicitly'
  message: |-
    program.p4(6): [--Werror=type-error] error: { a = 8w1 }: could not infer a type for expression; please specify it explicitly
            s = keep ? s : { i = { a = 1 } };
                                 ^^^^^^^^^
    program.p4(6): [--Werror=type-error] error: { i = { a = 8w1 } }: could not infer a type for expression; please specify it explicitly
            s = keep ? s : { i = { a = 1 } };
                           ^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SpecializeGenericTypes.
  pass_name: SpecializeGenericTypes
  before: |-
    struct I { bit<8> a; }

    struct S { I i; }

    control c(in bool keep, inout S s) {
        apply {
            s = keep ? s : { i = { a = 8w1 } };
        }
    }

    control Block(in bool keep, inout S s);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The type of the inner literal follows from the field that it initialises ("Operations on structure-valued
  expressions").
origin: aimed
