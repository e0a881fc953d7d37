format: 1
key: 'p4c crash in TypeInference: typeChecker.cpp Null; coin'
title: A conditional whose branches are both structure-valued expressions crashes the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: frontends/p4/typeChecking/typeChecker.cpp:631: Null si'
  message: |-
    In file: frontends/p4/typeChecking/typeChecker.cpp:631
    Compiler Bug: frontends/p4/typeChecking/typeChecker.cpp:631: Null si
  warnings:
  - 'program.p4(4): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(5): [--Wwarn=unused] warning: ''s'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct S { bit<1> f; }

    extern bool coin();

    action c() {
        S s = coin() ? { f = 1 } : { f = 1 };
    }
public_report: none
notes: Both branches take their type from the variable that they initialize. With tuple expressions as
  branches the program compiles.
origin: aimed
