format: 1
key: 'bmv2 rejects-valid: Cannot unify type with (tuple-cast-to-generic-struct)'
title: A tuple expression cast to a specialized generic struct is refused
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(6): [--Werror=type-error] error: ''{ x =
    8w1 }'''
  message: |-
    program.p4(6): [--Werror=type-error] error: '{ x = 8w1 }'
        S<bit<8>> p = (S<bit<8>>){ 1 };
                                 ^^^^^
      ---- Actual error:
      program.p4(3): Cannot unify type 'bit<8>' with type 'T'
      struct S<T> { T x; }
               ^
      ---- Originating from:
      program.p4(3): Type of initializer 'bit<8>' does not match type 'T' of field 'x' in 'struct S'
      struct S<T> { T x; }
               ^
      program.p4(3)
      struct S<T> { T x; }
                      ^
      program.p4(3)
      struct S<T> { T x; }
             ^
      ---- Originating from:
      program.p4(6): Initializer type 'unknown struct' does not match expected type 'struct S'
          S<bit<8>> p = (S<bit<8>>){ 1 };
                                   ^^^^^
      program.p4(3)
      struct S<T> { T x; }
             ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: 'FrontEnd_14_TypeInference is the first pass that makes it ill-typed: S takes 1 type arguments,
    not 0.'
  pass_name: TypeInference
  before: |-
    action In() {
        S<bit<8>> p = (S<bit<8>>){ 1 };
    }
  after: |-
    action In() {
        S<bit<8>> p = (S){ x = 8w1 };
    }
public_report: none
notes: A tuple expression may be given an explicit struct type ("Operations on tuple expressions"). With
  a struct that is not generic it compiles.
origin: aimed
