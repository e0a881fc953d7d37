format: 1
key: 'bmv2 crash: syntacticEquivalence.cpp Unexpected expression'
title: An argument with ... in both the actions list and the default action crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(8): ...: Unexpected expression'
  message: |-
    In file: frontends/p4/typeChecking/syntacticEquivalence.cpp:93
    Compiler Bug: program.p4(8): ...: Unexpected expression
            actions = { go({ ... }); }
                             ^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct S { bit<8> a; }

    control c(inout bit<8> x) {
        action go(in S p) {
            x = p.a;
        }
        table t {
            actions = { go({ ... }); }
            default_action = go({ ... });
        }
        apply {
            t.apply();
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: 'The check that the two expressions are identical does not know `...`. It does not know `{#}` either:
  https://github.com/p4lang/p4c/issues/5494.'
origin: generated
