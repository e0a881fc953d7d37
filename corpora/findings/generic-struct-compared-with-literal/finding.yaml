format: 1
key: 'p4c crash: typeCheckExpr.cpp expected struct'
title: A specialized generic struct cannot be compared with a structure-valued expression
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(4): <Type_SpecializedCanonical>(336): expected
    a struct'
  message: |-
    In file: frontends/p4/typeChecking/typeCheckExpr.cpp:194
    Compiler Bug: program.p4(4): <Type_SpecializedCanonical>(336): expected a struct
        S<bit> s;
        ^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct S<T> { T f; }

    action c() {
        S<bit<1>> s;
        if (s == { f = 1 }) {
            ;
        }
    }
public_report: none
notes: '"Operations on struct types" allows the comparison, and it compiles if the struct is not generic.'
