format: 1
key: 'bmv2 crash: type.def not canonical type use'
title: The default value of an enum whose underlying type is a typedef crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Type_Name is not a canonical type, use getTypeType()?'
  message: |-
    In file: ir/type.def:687
    Compiler Bug: Type_Name is not a canonical type, use getTypeType()?
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in DefaultValues.
  pass_name: DefaultValues
  before: |-
    typedef bit<8> T;

    enum T E { A = 8w1 }

    struct S { E e; }

    control c(out S s) {
        apply {
            s = ...;
        }
    }

    control Block(out S s);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The default value of a serializable enum is 0 ("Default values").
origin: generated
