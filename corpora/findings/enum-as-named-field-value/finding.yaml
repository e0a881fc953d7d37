format: 1
key: 'bmv2 rejects-valid in BindTypeVariables: Cannot unify type with; cast'
title: A serializable enum in braces is refused for a field of its underlying type
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(7): [--Werror=type-error] error: ''{ x =
    e_t.P }'''
  message: |-
    program.p4(7): [--Werror=type-error] error: '{ x = e_t.P }'
        s_t s = { e_t.P };
                ^^^^^^^^^
      ---- Actual error:
      program.p4(3): Cannot unify type 'e_t' with type 'bit<8>'
      enum bit<8> e_t { P = 1 }
                  ^^^
      ---- Originating from:
      program.p4(3): Type of initializer 'e_t' does not match type 'bit<8>' of field 'x' in 'struct s_t'
      enum bit<8> e_t { P = 1 }
                  ^^^
      program.p4(4)
      struct s_t { bit<8> x; }
                          ^
      program.p4(4)
      struct s_t { bit<8> x; }
             ^^^
      ---- Originating from:
      program.p4(7): Initializer type 'unknown struct' does not match expected type 'struct s_t'
          s_t s = { e_t.P };
                  ^^^^^^^^^
      program.p4(4)
      struct s_t { bit<8> x; }
             ^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in BindTypeVariables.
  pass_name: BindTypeVariables
  before: |-
    enum bit<8> e_t { P = 8w1 }

    struct s_t { bit<8> x; }

    action In() {
        s_t s = (s_t){ x = e_t.P };
    }
public_report: none
notes: Such an enum is cast to its underlying type implicitly wherever appropriate ("Implicit casts").
