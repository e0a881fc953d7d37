format: 1
key: 'bmv2 crash in BindTypeVariables: typeMap.cpp Could not find type for; table'
title: A cast to a `type` as an argument in an actions list crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <Type_Newtype>(10610) id_t/62'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <Type_Newtype>(10610) id_t/62
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in BindTypeVariables.
  pass_name: BindTypeVariables
  before: |-
    type bit<8> id_t;

    header H1 { bit<8> a; }

    struct S { H1 data; }

    control In(S hdr) {
        action go(in id_t p) { }
        table t {
            actions = { go((id_t)hdr.data.a); }
            default_action = go((id_t)hdr.data.a);
        }
        apply { }
    }
public_report: none
notes: Parameters with a direction are bound in the `actions` list, to any expression ("Actions").
