format: 1
key: 'p4c crash in TypeInference: typeMap.cpp Could not find type for; ==, {#}'
title: Comparing {#} with what is no header crashes the type checker
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <Type_Boolean>(22) bool'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <Type_Boolean>(22) bool
  diagnostic: 'line 2: this operand must be bool, not an invalid header'
  rules:
  - type.braces.invalid
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(2): [--Wwarn=unused] warning: ''b'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    action c() {
        bool b = true == {#};
    }
public_report: none
notes: The program is invalid, since `{#}` cannot be a `bool`, but it should get a diagnostic.
origin: aimed
