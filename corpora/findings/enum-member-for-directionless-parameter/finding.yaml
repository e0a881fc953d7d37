format: 1
key: 'p4c rejects-valid in Inline: Cannot unify type with; table'
title: An enum member passed to a directionless parameter loses its implicit cast when the control is
  inlined
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(7): [--Werror=type-error] error: ''(bit<1>)E.A'''
  message: |-
    program.p4(7): [--Werror=type-error] error: '(bit<1>)E.A'
            key = { x ^ (bit<1>)p: exact @name("k"); }
                        ^^^^^^^^^
      ---- Actual error:
      program.p4(3): Cannot unify type 'E' with type 'bit<1>'
      enum bit<8> E { A = 1 }
                  ^
      ---- Originating from:
      program.p4(3): Cannot cast from 'E' to 'bit<1>'
      enum bit<8> E { A = 1 }
                  ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in Inline.
  pass_name: Inline
  before: |-
    enum bit<8> E { A = 8w1 }

    control c(in bit<1> x) {
        @name("d.t") table d_t {
            key = { x ^ (bit<1>)E.A: exact @name("k"); }
            actions = { NoAction(); }
            default_action = NoAction();
        }
        apply {
            {
                d_t.apply();
            }
        }
    }

    control Block(in bit<1> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: '"Implicit casts" converts a serializable enum to its underlying type, also for a directionless
  argument. With an action in place of the control, a sum of the parameter gives an internal error after
  inlining.'
