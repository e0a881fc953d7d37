format: 1
key: 'p4c crash in TypeInference: typeCheckExpr.cpp Null; cast, slice'
title: A value of a serializable enum that is not a member, as the bound or offset of a slice, crashes
  the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: frontends/p4/typeChecking/typeCheckExpr.cpp:1396: Null
    ei'
  message: |-
    In file: frontends/p4/typeChecking/typeCheckExpr.cpp:1396
    Compiler Bug: frontends/p4/typeChecking/typeCheckExpr.cpp:1396: Null ei
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    enum bit<1> E { A = 1 }

    control c(inout bit<1> x) {
        apply {
            x = x[(E)0:0];
        }
    }

    control Block(inout bit<1> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: '"Implicit casts" names the indices of slices among the places where an enum is cast to its underlying
  type. The type checker takes such a value to be a member (frontends/p4/typeChecking/typeCheckExpr.cpp:1396).
  A run-time offset, as in `x[next() +: 1]`, crashes it in the same way at line 1501, and so does a variable
  of the enum as a bound, which is invalid there.'
origin: generated
