format: 1
key: 'p4c crash: methodInstance.cpp Unexpected constructor call type'
title: A constructor call through a typedef of a control crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Unexpected constructor call <ConstructorCallExpression>(1352);
    type is <P4Control>(41) c/1'
  message: |-
    In file: frontends/p4/methodInstance.cpp:156
    Compiler Bug: Unexpected constructor call <ConstructorCallExpression>(1352); type is <P4Control>(41) c/1
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in DefaultArguments.
  pass_name: DefaultArguments
  before: |-
    control c() { apply { } }

    typedef c T;

    control Block();

    package Top(Block b);

    Top(T()) main;
public_report: none
notes: The table in "Type nesting rules" allows a typedef of a control type, and "typedef" allows on the
  new name every operation of the old.
origin: aimed
