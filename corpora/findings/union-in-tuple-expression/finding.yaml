format: 1
key: 'p4c rejects-valid: initializer for field'
title: A header union in a tuple expression is refused as an argument
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(9): [--Werror=type-error] error: ''{ f0 =
    u }'''
  message: |-
    program.p4(9): [--Werror=type-error] error: '{ f0 = u }'
            use({ u });
                ^^^^^
      ---- Actual error:
      No initializer for field f0_h
      ---- Originating from:
      program.p4(9): Initializer type 'unknown struct' does not match expected type 'struct tuple_0'
              use({ u });
                  ^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'MidEnd_48_FlattenHeaderUnion is the first pass that makes it ill-typed: tuple_0 has no
    field f0; did you mean f0_h?.'
  pass_name: FlattenHeaderUnion
  before: |-
    struct tuple_0 { U f0; }

    control c() {
        @name(".c.u") U u_0;
        @hidden action program7() {
            u_0.h.setInvalid();
            u_0.h.setValid();
            u_0.h.a = 8w1;
            use<tuple_0>((tuple_0){ f0 = u_0 });
        }
        @hidden table tbl_program7 {
            actions = { program7(); }
            const default_action = program7();
        }
        apply {
            tbl_program7.apply();
        }
    }
  after: |-
    struct tuple_0 { H f0_h; }

    control c() {
        H u_0_h;
        @name(".c.u") U u_0;
        @hidden action program7() {
            u_0_h.setInvalid();
            {
                u_0_h.setValid();
            }
            {
                u_0_h.setValid();
                u_0_h.a = 8w1;
            }
            use<tuple_0>((tuple_0){ f0 = u_0 });
        }
        @hidden table tbl_program7 {
            actions = { program7(); }
            const default_action = program7();
        }
        apply {
            tbl_program7.apply();
        }
    }
public_report: none
notes: A tuple may hold a header union, and the same call with a header is accepted.
