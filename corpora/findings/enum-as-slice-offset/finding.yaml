format: 1
key: 'p4c crash in TypeInference: typeCheckExpr.cpp Null; next'
title: A serializable enum as the run-time offset of a slice crashes the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: frontends/p4/typeChecking/typeCheckExpr.cpp:1501: Null
    ei'
  message: |-
    In file: frontends/p4/typeChecking/typeCheckExpr.cpp:1501
    Compiler Bug: frontends/p4/typeChecking/typeCheckExpr.cpp:1501: Null ei
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    enum bit<1> E { A = 1 }

    extern E next();

    action c() {
        bit<1> y = 8w1[next() +: 1];
    }
public_report: none
notes: '"Implicit casts" names the indices of slices among the places where an enum is cast to its underlying
  type.'
