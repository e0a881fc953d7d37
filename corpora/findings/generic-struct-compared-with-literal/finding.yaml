format: 1
key: 'p4c crash: typeCheckExpr.cpp expected struct'
title: A specialized generic struct cannot be compared with a structure-valued expression
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(5): <Type_SpecializedCanonical>(695): expected
    a struct'
  message: |-
    In file: frontends/p4/typeChecking/typeCheckExpr.cpp:194
    Compiler Bug: program.p4(5): <Type_SpecializedCanonical>(695): expected a struct
            S<bit<8>> s = { x };
            ^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct S<T> { T f; }

    control c(inout bit<8> x) {
        apply {
            S<bit<8>> s = { x };
            if (s == { f = 1 }) {
                x = 2;
            }
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: '"Operations on struct types" allows the comparison, and it compiles if the struct is not generic.'
