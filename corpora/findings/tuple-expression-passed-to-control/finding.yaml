format: 1
key: 'bmv2 crash: simplifyDefUse.cpp locations known for ListExpression'
title: Indexing a tuple expression, as inlining a control may do, crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: no locations known for <ListExpression>(3468)'
  message: |-
    In file: frontends/p4/simplifyDefUse.cpp:339
    Compiler Bug: no locations known for <ListExpression>(3468)
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    control c(inout bit<8> x) {
        apply {
            x = { x }[0];
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: Def-use analysis does not expect an index on a tuple expression. Inlining leaves such an index
  where a control is passed a tuple expression.
origin: generated
