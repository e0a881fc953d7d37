format: 1
key: 'p4c crash: sideEffects.cpp create temps'
title: A call as the bound of a loop's range crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Can''t create don''t-care temps'
  message: |-
    In file: frontends/p4/sideEffects.cpp:20
    Compiler Bug: Can't create don't-care temps
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SideEffectOrdering.
  pass_name: SideEffectOrdering
  before: |-
    extern bit<8> next();

    control c() {
        @name("i") bit<8> i_0;
        apply {
            for (@name("i") bit<8> i_0 in 8w0 .. next()) {
                ;
            }
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The range is evaluated once, before the first iteration, and "For statement" provides for side
  effects in it.
