format: 1
key: 'bmv2 crash in BindTypeVariables: typeMap.cpp Could not find type for; table'
title: A cast to a `type` as an argument in an actions list crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <Type_Newtype>(797) id_t/0'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <Type_Newtype>(797) id_t/0
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in BindTypeVariables.
  pass_name: BindTypeVariables
  before: |-
    type bit<8> id_t;

    control c(inout bit<8> x) {
        action go(in id_t p) {
            x = (bit<8>)p;
        }
        table t {
            actions = { go((id_t)x); }
            default_action = go((id_t)x);
        }
        apply {
            t.apply();
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: Parameters with a direction are bound in the `actions` list, to any expression ("Actions").
origin: generated
