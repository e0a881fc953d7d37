format: 1
key: 'bmv2 crash: syntacticEquivalence.cpp Unexpected expression'
title: An argument with ... in both the actions list and the default action crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(8): ...: Unexpected expression'
  message: |-
    In file: frontends/p4/typeChecking/syntacticEquivalence.cpp:93
    Compiler Bug: program.p4(8): ...: Unexpected expression
            actions = { go({ ... }); }
                             ^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct s_t { bit<1> x; }

    control In() {
        action go(in s_t p) { }
        table t {
            actions = { go({ ... }); }
            default_action = go({ ... });
        }
        apply { }
    }
public_report: none
notes: 'The check that the two expressions are identical does not know `...`. It does not know `{#}` either:
  https://github.com/p4lang/p4c/issues/5494.'
