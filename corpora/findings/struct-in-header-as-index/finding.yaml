format: 1
key: 'p4c crash: typeMap.cpp Could not find type for ArrayIndex; not minimized'
title: A field of a header that holds a struct, used as a stack index, crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <ArrayIndex>(31109)'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <ArrayIndex>(31109)
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
seed: 311
blame:
  explanation: The compiler stops in FlattenHeaders.
  pass_name: FlattenHeaders
  before: |-
    struct I { bit<8> i; }

    header H { I s; }

    header E { bit<8> a; }

    struct S { H h; E[2] e; }

    control c(inout S x) {
        apply {
            x.e[x.h.s.i].a = 8w1;
        }
    }

    control Block(inout S x);

    package Top(Block b);

    Top(c()) main;
notes: A header may hold a struct of numbers ("Type nesting rules"), and any number may be an index.
origin: generated
