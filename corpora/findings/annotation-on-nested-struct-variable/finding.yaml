format: 1
key: 'p4c crash: nestedStructs.cpp know how handle variable annotations other than'
title: An annotation on a variable that holds a nested struct crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(8): @remark<unparsed> @name("c.s") S s_0/s:
    don''t know how to handle variable annotations other than @name'
  message: |-
    In file: midend/nestedStructs.cpp:54
    Compiler Bug: program.p4(8): @remark<unparsed> @name("c.s") S s_0/s: don't know how to handle variable annotations other than @name
            @remark S s = { { x } };
                      ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
seed: 5
blame:
  explanation: The compiler stops in NestedStructs.
  pass_name: NestedStructs
  before: |-
    struct I { bit<8> a; }

    struct S { I i; }

    control c(inout bit<8> x) {
        @remark @name(".c.s") S s_0;
        apply {
            s_0.i.a = x;
            x = s_0.i.a + 8w1;
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
notes: A variable declaration may have annotations, and a compiler must not fail on one that it does not
  know.
origin: generated
