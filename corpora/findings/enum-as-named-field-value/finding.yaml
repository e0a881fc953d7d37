format: 1
key: 'bmv2 rejects-valid in BindTypeVariables: Cannot unify type with; cast'
title: A serializable enum in braces is refused for a field of its underlying type
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(6): [--Werror=type-error] error: ''{ a =
    E.A }'''
  message: |-
    program.p4(6): [--Werror=type-error] error: '{ a = E.A }'
            S s = { E.A };
                  ^^^^^^^
      ---- Actual error:
      program.p4(1): Cannot unify type 'E' with type 'bit<8>'
      enum bit<8> E { A = 1 }
                  ^
      ---- Originating from:
      program.p4(1): Type of initializer 'E' does not match type 'bit<8>' of field 'a' in 'struct S'
      enum bit<8> E { A = 1 }
                  ^
      program.p4(2)
      struct S { bit<8> a; }
                        ^
      program.p4(2)
      struct S { bit<8> a; }
             ^
      ---- Originating from:
      program.p4(6): Initializer type 'unknown struct' does not match expected type 'struct S'
              S s = { E.A };
                    ^^^^^^^
      program.p4(2)
      struct S { bit<8> a; }
             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in BindTypeVariables.
  pass_name: BindTypeVariables
  before: |-
    enum bit<8> E { A = 8w1 }

    struct S { bit<8> a; }

    control c(inout bit<8> x) {
        apply {
            S s = (S){ a = E.A };
            x = s.a;
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: Such an enum is cast to its underlying type implicitly wherever appropriate ("Implicit casts").
origin: generated
