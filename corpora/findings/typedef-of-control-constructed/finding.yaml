format: 1
key: 'p4c crash: methodInstance.cpp Unexpected constructor call type'
title: A constructor call through a typedef of a control crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Unexpected constructor call <ConstructorCallExpression>(4380);
    type is <P4Control>(392) c/8'
  message: |-
    In file: frontends/p4/methodInstance.cpp:156
    Compiler Bug: Unexpected constructor call <ConstructorCallExpression>(4380); type is <P4Control>(392) c/8
  rules:
  - type.typedef.base
  - type.instance.constructor
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in DefaultArguments.
  pass_name: DefaultArguments
  before: |-
    control c() { apply { } }

    typedef c Alias;

    control Block();

    package Top(Block b);

    Top(Alias()) main;
public_report: none
notes: The table in "Type nesting rules" allows a typedef of a control type, and "typedef" allows on the
  new name every operation of the old.
