format: 1
key: 'p4c crash: def_use.cpp argument not positive constant'
title: push_front with a count that is not positive stops with an internal error
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(6): x_0/x.push_front(0); argument is not a
    positive constant'
  message: |-
    In file: midend/def_use.cpp:536
    Compiler Bug: program.p4(6): x_0/x.push_front(0); argument is not a positive constant
            x.push_front(0);
            ^^^^^^^^^^^^^^^
  diagnostic: 'line 6: the count is 0'
  rules:
  - type.method.count
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in ComputeDefUse.
  pass_name: ComputeDefUse
  before: |-
    header H { }

    control c() {
        @name(".c.x") H[1] x_0;
        apply {
            x_0[0].setInvalid();
            x_0.push_front(0);
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The program is invalid, since the count must be positive, but it should get a diagnostic. A negative
  count ends the same way.
origin: aimed
