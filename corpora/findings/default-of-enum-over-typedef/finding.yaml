format: 1
key: 'bmv2 crash: type.def not canonical type use'
title: The default value of an enum whose underlying type is a typedef crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Type_Name is not a canonical type, use getTypeType()?'
  message: |-
    In file: ir/type.def:687
    Compiler Bug: Type_Name is not a canonical type, use getTypeType()?
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in DefaultValues.
  pass_name: DefaultValues
  before: |-
    typedef bit<1> T1;

    enum T1 e_t { P = 1w1 }

    struct s_t { e_t e; }

    action In() {
        s_t s = ...;
    }
public_report: none
notes: The default value of a serializable enum is 0 ("Default values").
