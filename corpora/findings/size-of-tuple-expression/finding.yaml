format: 1
key: 'p4c crash in TypeInference: typeMap.cpp Could not find type for; minSizeInBits'
title: minSizeInBits() of a tuple expression crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <Type_List>(192)'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <Type_List>(192)
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(2): [--Wwarn=unused] warning: ''SIZE'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    action c() {
        const int SIZE = {}.minSizeInBits();
    }
public_report: https://github.com/p4lang/p4c/issues/3238
notes: A tuple has a size, the sum of those of its elements, so the constant is 0. `true.minSizeInBits()`
  ends the same way. A comment on the public report, which is closed, gives this case.
origin: aimed
