format: 1
key: 'p4c crash: methodInstance.cpp unexpected expression resolving method instance'
title: A method call on a conditional between two instances crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(12): unexpected expression coin() ? a : b;
    resolving method instance'
  message: |-
    In file: frontends/p4/methodInstance.cpp:77
    Compiler Bug: program.p4(12): unexpected expression coin() ? a : b; resolving method instance
            bool x = (coin() ? a : b).f();
                     ^^^^^^^^^^^^^^^^
  diagnostic: 'line 12: cannot choose between two of type E'
  rules:
  - type.conditional.branches
  warnings:
  - 'program.p4(8): [--Wwarn=unused] warning: control ''c'' is unused'
  - 'program.p4(12): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    extern E {
        E();
        bool f();
    }

    extern bool coin();

    control c() {
        E() a;
        E() b;
        apply {
            bool x = (coin() ? a : b).f();
        }
    }
public_report: none
notes: The program is invalid, since an extern can only be instantiated and have its methods called, but
  it should get a diagnostic. Two controls end the same way.
origin: aimed
