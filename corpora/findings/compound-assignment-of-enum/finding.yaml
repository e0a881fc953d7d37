format: 1
key: 'p4c crash in SimplifyControlFlow: readOnlyTypeInference.cpp this point the compilation typechecking
  should not infer new types anymore but did node changed; enum'
title: x += E.A with a serializable enum crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(6): At this point in the compilation typechecking
    should not infer new types anymore, but it did: node x_0/x + E.A; changed to x_0/x + (bit<8>)E.A;'
  message: |-
    In file: frontends/p4/typeChecking/readOnlyTypeInference.cpp:22
    Compiler Bug: program.p4(6): At this point in the compilation typechecking should not infer new types anymore, but it did: node x_0/x + E.A; changed to x_0/x + (bit<8>)E.A;
            x += E.A;
            ^^^^^^^^
    program.p4(6)
            x += E.A;
            ^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyControlFlow.
  pass_name: SimplifyControlFlow
  before: |-
    enum bit<8> E { A = 8w1 }

    control c() {
        @name("x") bit<8> x_0;
        apply {
            x_0 = x_0 + E.A;
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: '`x += E.A` means `x = x + E.A`, in which the enum is cast implicitly to its underlying type.'
origin: aimed
