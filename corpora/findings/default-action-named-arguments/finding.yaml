format: 1
key: 'p4c rejects-valid in RemoveActionParameters: parameter named; table'
title: A default action is refused when its named arguments come in another order
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(1): [--Werror=type-error] error: data: No
    parameter named x'
  message: |-
    program.p4(1): [--Werror=type-error] error: data: No parameter named x
    action a(in bit x, bit data) { }
             ^^^^^^^^^^^^^^^^^^
    program.p4(6)
            default_action = a(data = 1, x = 1);
                                         ^
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''x'' is unused'
  - 'program.p4(1): [--Wwarn=unused] warning: ''data'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_59_RemoveActionParameters is the first pass that makes it ill-typed: a has no
    parameter x.'
  pass_name: RemoveActionParameters
  before: |-
    control c() {
        @name(".a") action a(@name("x") in bit<1> x, @name("data") bit<1> data) { }
        @name("t") table t {
            actions = { a(1w1); }
            default_action = a(data = 1w1, x = 1w1);
        }
        apply {
            t.apply();
        }
    }
  after: |-
    control c() {
        @name("x") bit<1> x;
        @name(".a") action a(@name("data") bit<1> data) {
            x = 1w1;
        }
        @name("t") table t {
            actions = { a(); }
            default_action = a(x = 1w1);
        }
        apply {
            t.apply();
        }
    }
public_report: none
notes: Named arguments may come in any order, and `x` is bound to the same expression in both places.
origin: aimed
