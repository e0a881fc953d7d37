format: 1
key: 'bmv2 rejects-valid: Cannot unify type with (tuple-cast-to-generic-struct)'
title: A tuple expression cast to a specialized generic struct is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: ''{ a =
    8w1 }'''
  message: |-
    program.p4(5): [--Werror=type-error] error: '{ a = 8w1 }'
            S<bit<8>> s = (S<bit<8>>){ 1 };
                                     ^^^^^
      ---- Actual error:
      program.p4(1): Cannot unify type 'bit<8>' with type 'T'
      struct S<T> { T a; }
               ^
      ---- Originating from:
      program.p4(1): Type of initializer 'bit<8>' does not match type 'T' of field 'a' in 'struct S'
      struct S<T> { T a; }
               ^
      program.p4(1)
      struct S<T> { T a; }
                      ^
      program.p4(1)
      struct S<T> { T a; }
             ^
      ---- Originating from:
      program.p4(5): Initializer type 'unknown struct' does not match expected type 'struct S'
              S<bit<8>> s = (S<bit<8>>){ 1 };
                                       ^^^^^
      program.p4(1)
      struct S<T> { T a; }
             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_14_TypeInference is the first pass that makes it ill-typed: S takes 1 type arguments,
    not 0.'
  pass_name: TypeInference
  before: |-
    control c(inout bit<8> x) {
        apply {
            S<bit<8>> s = (S<bit<8>>){ 1 };
            x = s.a;
        }
    }
  after: |-
    control c(inout bit<8> x) {
        apply {
            S<bit<8>> s = (S){ a = 8w1 };
            x = s.a;
        }
    }
public_report: none
notes: A tuple expression may be given an explicit struct type ("Operations on tuple expressions"). With
  a struct that is not generic it compiles.
origin: aimed
