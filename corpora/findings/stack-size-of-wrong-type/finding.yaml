format: 1
key: 'p4c crash: ir.cpp Size not yet known'
title: A header stack whose size is no number crashes the compiler if a function returns it
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(3): true;: Size not yet known'
  message: |-
    In file: ir/ir.cpp:130
    Compiler Bug: program.p4(3): true;: Size not yet known
    H[true] fn(in H[1] v) {
      ^^^^
  diagnostic: 'line 3: the size must be a number, not bool'
  rules:
  - type.array.size
  warnings:
  - 'program.p4(3): [--Werror=type-error] error: header H[?]: Size of header stack type should be a constant'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 1101292
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { }

    H[true] fn(in H[1] v) {
        return v;
    }

    control c(inout H[1] s) {
        apply {
            s = fn(s);
        }
    }

    control Block(inout H[1] s);

    package Top(Block b);

    Top(c()) main;
notes: The size must be a positive integer, so this needs an error.
origin: generated
