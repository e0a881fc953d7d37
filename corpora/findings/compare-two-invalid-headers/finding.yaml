format: 1
key: 'p4c crash in TypeInference: typeMap.cpp Could not find type for; ==, {#}'
title: '{#} == {#} crashes the type checker'
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <Type_Unknown>(384) <Type_Unknown>(384)'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <Type_Unknown>(384) <Type_Unknown>(384)
  rules:
  - type.braces.context
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control c() {
        apply {
            bool b = {#} == {#};
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The program is invalid, since nothing tells the type of either side, but it should get a diagnostic.
